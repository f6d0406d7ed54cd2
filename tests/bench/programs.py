"""What the benchmarks share. Each one yields (a line of text, whether its target was met)."""
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LINETAP = str(ROOT / "build/bin/linetap")
MIB = 1 << 20


def peak_memory(pid):
    """In MiB, of a process that is still running."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024
