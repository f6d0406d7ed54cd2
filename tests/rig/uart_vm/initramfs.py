"""The guest's root file system: busybox, kernel modules and the programs in guest/."""
import os
import shlex
import shutil
from pathlib import Path

from .common import PORTS, run

GUEST = Path(__file__).resolve().parent.parent / "guest"


def build_initramfs(tmp, cache, modules, shares, command):
    root = tmp / "root"
    (root / "rig/bin").mkdir(parents=True)
    shutil.copy(shutil.which("busybox") or "/bin/busybox", root / "rig/busybox")
    version = next(cache.glob("root/lib/modules/*")).name
    plan = run("/sbin/modprobe", "-C", "/dev/null", "-d", cache / "root", "-S", version,
               "--show-depends", "-a", *modules, text=True)
    files = dict.fromkeys(l[7:].strip() for l in plan.splitlines() if l.startswith("insmod "))
    for n, path in enumerate(files):
        shutil.copy(path, root / f"rig/{n:02}-{Path(path).name}")
    mounts = [f"$B mkdir -p {shlex.quote(path)}; $B mount -t 9p -o trans=virtio,msize=512000,"
              f"{'cache=mmap' if writable else 'ro,cache=loose'} share{n} {shlex.quote(path)}"
              for n, (path, writable) in enumerate(shares)]
    init = (GUEST / "init").read_text()
    for word, value in (("PORTS", " ".join(PORTS)), ("MOUNTS", "\n".join(mounts)),
                        ("CWD", shlex.quote(os.getcwd())), ("COMMAND", shlex.join(command))):
        init = init.replace(f"@{word}@", value)
    (root / "init").write_text(init)
    (root / "init").chmod(0o755)
    for name in ("rig", "fake-ftdi"):
        shutil.copy(GUEST / name, root / "rig/bin")
    listing = "\n".join(str(p.relative_to(root)) for p in sorted(root.rglob("*")))
    (tmp / "initrd").write_bytes(
        run("cpio", "--quiet", "-o", "-H", "newc", cwd=root, input=listing.encode()))
