"""Live capture under load."""
import os
import random
import signal
import subprocess
import time

from programs import LINETAP, peak_memory

SECONDS = 60
BYTES_PER_SECOND = 300_000  # 3 Mbit/s at 8N1
SIDES = ("host", "terminal")


def feed(links, payloads):
    """Writes what is due every millisecond. Returns how far it ever fell behind, in seconds."""
    files = [os.open(link, os.O_WRONLY | os.O_NOCTTY) for link in links]
    start, sent, behind = time.monotonic(), 0, 0
    while sent < len(payloads[0]):
        time.sleep(0.001)
        due = int((time.monotonic() - start) * BYTES_PER_SECOND)
        behind = max(behind, (due - sent) / BYTES_PER_SECOND)
        for file, payload in zip(files, payloads):
            piece = payload[sent:due]
            while piece:
                piece = piece[os.write(file, piece):]
        sent = due
    for file in files:
        os.close(file)
    return behind


def measure(folder):
    """two virtual lines, each fed at a 3 Mbit/s pace for 60 s, logged and printed"""
    payloads = [random.Random(side).randbytes(SECONDS * BYTES_PER_SECOND) for side in SIDES]
    log = folder / "load.ltap"
    ports = [word for side in SIDES for word in (f"--{side}", f"pty:{folder / side}")]
    with subprocess.Popen([LINETAP, "capture", *ports, "--baud", "3000000", "-w", log],
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as tap:
        tap.stderr.readline()  # "Listening"
        behind = feed([folder / side for side in SIDES], payloads)
        memory = peak_memory(tap.pid)
        tap.send_signal(signal.SIGINT)
        usage = os.wait4(tap.pid, 0)[2]
    for side, payload in zip(SIDES, payloads):
        logged = subprocess.run([LINETAP, "convert", log, "-", "--to", "raw", "--side", side],
                                capture_output=True).stdout
        yield f"{side}: {len(logged):,} of {len(payload):,} bytes in the log", logged == payload
    yield f"peak memory {memory:.1f} MiB (under 32)", memory < 32
    load = (usage.ru_utime + usage.ru_stime) / SECONDS
    yield (f"{load:.0%} of a core; the feed was never over {behind * 1000:.0f} ms behind "
           "(under 250)", behind < 0.25)
