"""Replay's timing, as a reader on a pty sees it, beside util-linux's scriptreplay."""
import os
import select
import statistics
import subprocess
import time
import tty

from programs import LINETAP

SECONDS = 30
RATES = (134.5, 1200, 9600, 115200)


def start_times(baud):
    """Messages of 20 characters, each followed by 5 character times of silence."""
    character = 10 / baud
    return [(25 * message + place) * character
            for message in range(int(SECONDS / (25 * character))) for place in range(20)]


def listen(start, count):
    """Runs start(far end) and returns when each byte came, and the share of a core that it used."""
    near, far = os.openpty()
    tty.setraw(far)
    child, arrivals = start(far), []
    while len(arrivals) < count and select.select([near], [], [], 10)[0]:
        size = len(os.read(near, 65536))
        arrivals += [time.monotonic()] * size
    usage = os.wait4(child.pid, 0)[2]
    os.close(near)
    os.close(far)
    return arrivals[:count], (usage.ru_utime + usage.ru_stime) / (arrivals[-1] - arrivals[0])


def score(arrivals, due):
    """In ms: the median, 99th percentile and worst error, and the drift."""
    offsets = [1000 * (came - wanted) for came, wanted in zip(arrivals, due, strict=True)]
    tenth = len(offsets) // 10
    # The reader cannot know the sender's origin. Its promptest early byte is the best guess.
    origin = min(offsets[:tenth])
    errors = sorted(abs(offset - origin) for offset in offsets)
    drift = statistics.median(offsets[-tenth:]) - statistics.median(offsets[:tenth])
    return errors[len(errors) // 2], errors[len(errors) * 99 // 100], errors[-1], drift


def describe(figures, load):
    return ("median {:.3f} ms, 99th percentile {:.2f}, worst {:.1f}, drift {:+.2f}".format(*figures)
            + f"; {load:.1%} of a core")


def measure(folder):
    """30 s at each rate. Targets: median under 0.25 ms, drift under 1 ms, 5 % of a core to 9600"""
    trace, timing, script = folder / "a.trace", folder / "timing", folder / "typescript"
    for baud in RATES:
        due = start_times(baud)
        trace.write_text(f"line baud={baud} framing=8N1\ndiscipline raw\n"
                         + "".join(f"{1000 * start:.6f} H 55*20\n" for start in due[::20]))
        timing.write_text("".join(f"{start - before:.6f} 1\n"
                                  for before, start in zip([0] + due, due)))
        script.write_text("header\n" + "U" * len(due))

        arrivals, load = listen(lambda far: subprocess.Popen(
            [LINETAP, "replay", trace, "--port", os.ttyname(far)], stderr=subprocess.DEVNULL),
            len(due))
        ours = score(arrivals, due)
        yield (f"{baud:>6} baud, linetap:      {describe(ours, load)}",
               ours[0] < 0.25 and abs(ours[3]) < 1 and (baud > 9600 or load < 0.05))
        arrivals, load = listen(lambda far: subprocess.Popen(
            ["scriptreplay", timing, script], stdout=far, stdin=subprocess.DEVNULL), len(due))
        yield f"{baud:>6} baud, scriptreplay: {describe(score(arrivals, due), load)}", None
