"""QEMU, and the far ends of its serial cables."""
import json
import os
import select
import socket
import subprocess
import sys
import termios
import time
import tty
from pathlib import Path

from .common import PORTS, run

INPUTS = {"cts": termios.TIOCM_CTS, "dsr": termios.TIOCM_DSR,
          "dcd": termios.TIOCM_CD, "ri": termios.TIOCM_RI}
FTDI = {"driver": "usb-serial", "id": "ftdi", "chardev": "ttyUSB0", "serial": "RIG1"}
SHIM = Path(__file__).resolve().parent / "modem_lines.c"


class Machine:
    def __init__(self, tmp, cache, shares, memory):
        self.tmp, self.masters, self.stems, self.channels, self.seen = tmp, {}, {}, {}, {}
        run("cc", "-O", "-shared", "-fPIC", "-o", tmp / "shim.so", SHIM)
        argv = ["qemu-system-x86_64", "-accel", "tcg", "-cpu", "max", "-m", str(memory),
                "-nodefaults", "-no-user-config", "-nic", "none", "-display", "none", "-no-reboot",
                "-kernel", f"{cache}/vmlinux", "-initrd", f"{tmp}/initrd",
                "-append", "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests",
                "-serial", f"file:{tmp}/console", "-D", f"{tmp}/trace",
                "-trace", "serial_update_parameters", "-trace", "usb_serial_set_baud",
                "-trace", "usb_serial_set_data", "-device", "virtio-serial", "-device", "qemu-xhci"]
        for port in PORTS:
            master, slave = os.openpty()
            tty.setraw(slave)
            self.masters[port], self.stems[port] = master, f"{tmp}/{os.fstat(slave).st_rdev}"
            self.set_lines(port, [])
            argv += ["-chardev", f"serial,id={port},path={os.ttyname(slave)}"]
        argv += ["-serial", "chardev:ttyS1", "-device", "pci-serial,chardev=ttyS2",
                 "-device", json.dumps(FTDI)]
        inherited = []
        for name in ["qmp", "ctl", "stdout", "stderr", *PORTS]:
            self.channels[name], theirs = socket.socketpair()
            inherited.append(theirs)
            argv += ["-chardev", f"socket,id=c-{name},fd={theirs.fileno()}"]
            argv += (["-mon", "c-qmp,mode=control"] if name == "qmp" else
                     ["-device", f"virtserialport,chardev=c-{name},name={name}"])
        for n, (path, writable) in enumerate(shares):
            argv += ["-virtfs", f"local,path={path.replace(',', ',,')},mount_tag=share{n},"
                     f"security_model=none,multidevs=remap,readonly={'off' if writable else 'on'}"]
        env = dict(os.environ, LD_PRELOAD=f"{tmp}/shim.so", UART_VM_STATE=str(tmp))
        self.qemu = subprocess.Popen(argv, env=env, stdin=subprocess.DEVNULL,
                                     pass_fds=[s.fileno() for s in inherited])
        for s in inherited:
            s.close()
        self.monitor = self.channels.pop("qmp").makefile("rw")

    def qmp(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor, flush=True)
        for line in self.monitor:
            reply = json.loads(line)
            if "error" in reply:
                raise ValueError(reply["error"]["desc"])
            if "return" in reply:
                return
        raise RuntimeError("QEMU ended")

    def set_lines(self, port, names):
        new = Path(self.stems[port] + ".new")
        new.write_text(str(sum(INPUTS[n] for n in set(names))))
        new.rename(self.stems[port] + ".in")

    def unread(self, path):
        """Lines added to a log since the last call, without immediate repeats."""
        lines = Path(path).read_text().splitlines() if Path(path).exists() else []
        fresh, self.seen[path] = lines[self.seen.get(path, 0):], len(lines)
        return "; ".join(l for n, l in enumerate(fresh) if n == 0 or l != fresh[n - 1])

    def control(self, words):
        match words:
            case ["break", port] if port in PORTS:
                self.qmp("chardev-send-break", id=port)
            case ["lines", port, *names] if port in PORTS and set(names) <= set(INPUTS):
                self.set_lines(port, names)
            case ["outputs", port] if port in PORTS:
                return self.unread(self.stems[port] + ".log")
            case ["trace"]:
                return self.unread(f"{self.tmp}/trace")
            case ["unplug"]:
                self.qmp("device_del", id="ftdi")
            case ["plug"]:
                self.qmp("device_add", **FTDI)
            case _:
                raise ValueError("usage: rig break PORT | lines PORT [cts dsr dcd ri]"
                                 " | outputs PORT | trace | unplug | plug")
        return ""

    def serve(self, timeout):
        """Relay data and answer `rig` until the program ends; return its status."""
        self.qmp("qmp_capabilities")
        fd = {name: s.fileno() for name, s in self.channels.items()}
        route = {fd["stdout"]: 1, fd["stderr"]: 2}
        for port, master in self.masters.items():
            route.update({fd[port]: master, master: fd[port]})
            os.set_blocking(master, False)
            os.set_blocking(fd[port], False)
        pending = dict.fromkeys(route.values(), b"")
        deadline, request, status = time.monotonic() + timeout, b"", None
        while time.monotonic() < deadline:
            sources = [fd["ctl"]] + [s for s, d in route.items() if len(pending[d]) < 1 << 20]
            readable, writable, _ = select.select(sources, [d for d in pending if pending[d]], [], 0.05)
            if status is not None and not (pending[1] or pending[2]
                                           or {fd["stdout"], fd["stderr"]} & set(readable)):
                return status
            for d in writable:
                try:
                    pending[d] = pending[d][os.write(d, pending[d][:4096]):]
                except BlockingIOError:
                    pass
            for s in readable:
                data = os.read(s, 65536)
                if not data:
                    raise RuntimeError("the guest stopped before the program ended")
                if s in route:
                    pending[route[s]] += data
                elif (request := request + data).endswith(b"\n"):
                    words, request = request.decode().split(), b""
                    if len(words) == 2 and words[0] == "exit":
                        status = int(words[1])
                        continue
                    try:
                        answer = "0 " + self.control(words)
                    except ValueError as error:
                        answer = f"1 {error}"
                    os.write(s, answer.encode() + b"\n")
        print(f"uart-vm: timed out after {timeout:g} s", file=sys.stderr)
        return 124
