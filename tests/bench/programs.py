"""What the benchmarks share. Each one yields (a line of text, whether its target was met)."""
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LINETAP = str(ROOT / "build/bin/linetap")


def peak_memory(pid):
    """In MiB, of a process that is still running."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


@dataclass
class Run:
    seconds: float
    mebibytes: float


def timed(command, output, repeats=3, allowed=(0,)):
    """The quickest of some runs. What the command prints goes to the file `output`."""
    runs = []
    for _ in range(repeats):
        # A child of ours would start with our own peak memory; GNU time's child does not.
        with open(output, "wb") as out, tempfile.NamedTemporaryFile("r") as report:
            start = time.perf_counter()
            done = subprocess.run(["time", "-qf", "%M", "-o", report.name, *command],
                                  stdout=out, stderr=subprocess.PIPE, text=True)
            seconds = time.perf_counter() - start
            if done.returncode not in allowed:
                raise SystemExit(f"{command[0]} exited with {done.returncode}:\n{done.stderr}")
            runs.append(Run(seconds, int(report.read()) / 1024))
    return min(runs, key=lambda run: run.seconds)


def convert(source, target, *options):
    subprocess.run([LINETAP, "convert", source, target, "--force", *options], check=True,
                   stderr=subprocess.DEVNULL)
    return target
