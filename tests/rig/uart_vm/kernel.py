"""The guest's kernel."""
import fcntl
import lzma
import shutil
import tempfile
from pathlib import Path

from .common import run


def prepare_kernel(cache):
    """Unpack (never install) Debian's kernel package into the cache, once."""
    cache.mkdir(parents=True, exist_ok=True)
    with open(cache / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if (cache / "vmlinux").exists():
            return
        words = run("apt-cache", "depends", "linux-image-amd64", text=True).split()
        names = [w for w in words if w.startswith("linux-image-") and w[12].isdigit()]
        if not names:
            raise RuntimeError("no kernel package known: run apt-get update")
        with tempfile.TemporaryDirectory() as tmp:
            run("apt-get", "-qq", "download", names[0], cwd=tmp)
            shutil.rmtree(cache / "root", ignore_errors=True)
            run("dpkg", "-x", next(Path(tmp).glob("*.deb")), cache / "root")
        image = next(cache.glob("root/boot/vmlinuz-*"))
        run("/sbin/depmod", "-b", cache / "root", image.name[len("vmlinuz-"):])
        # Booting the uncompressed kernel saves unpacking it under emulation.
        data = image.read_bytes()
        elf = lzma.LZMADecompressor().decompress(data[data.index(b"\xfd7zXZ\0"):])
        (cache / "vmlinux.new").write_bytes(elf)
        (cache / "vmlinux.new").rename(cache / "vmlinux")
