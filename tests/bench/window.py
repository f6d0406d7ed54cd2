"""The window on a long capture."""
import json

from inputs import modbus_pcap
from programs import ROOT, convert, timed


def drive(folder, frames):
    pcap = modbus_pcap(folder / "bus.pcap", frames, spoil_one_in=1000)
    log = convert(pcap, folder / "bus.ltap", "-d", "modbus-rtu")
    command = ["env", "QT_QPA_PLATFORM=offscreen", ROOT / "build/tests/bench_window", log]
    run = timed(command, folder / "times.json", repeats=1)
    return json.loads((folder / "times.json").read_text()), run.mebibytes


def measure(folder):
    """a log of a million Modbus frames, in a 1280x800 window with no display"""
    small, _ = drive(folder, 10_000)
    large, memory = drive(folder, 1_000_000)
    yield (f"first paint after {large['first_paint']:.0f} ms (within 1000); {large['frames']:,} "
           f"frames loaded after {large['loaded']:.0f} ms", large["first_paint"] < 1000)
    span, slowest = max(large["scales"], key=lambda scale: scale[1])
    yield (f"a pan or zoom takes {slowest:.1f} ms at the slowest of {len(large['scales'])} scales, "
           f"which shows {span:.3g} s (within 16)", slowest < 16)
    ratio = slowest / max(time for _, time in small["scales"])
    yield f"that is {ratio:.2f} times the cost at ten thousand frames (within 2)", ratio < 2
    yield f"peak memory {memory:.0f} MiB (under 500)", memory < 500
