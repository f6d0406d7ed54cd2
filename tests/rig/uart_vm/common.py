"""What the parts of the rig share."""
import subprocess

PORTS = ["ttyS1", "ttyS2", "ttyUSB0"]


def run(*argv, **kw):
    return subprocess.run([str(a) for a in argv], check=True, stdout=subprocess.PIPE, **kw).stdout
