"""Follows the resident memory of a command, native memory included, on Linux.

python3 results/benchmarks/memory.py ./safesched train 2H5S --agent dqn --steps 3e7 --out runs/long
"""

import re
import subprocess
import sys
import time
from pathlib import Path

PARTS = 10


def megabytes(pid: int) -> float | None:
    found = re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) / 1024 if found else None


def main() -> None:
    start = time.monotonic()
    process = subprocess.Popen(sys.argv[1:])
    samples = []
    while process.poll() is None:
        if size := megabytes(process.pid):
            samples.append(size)
        time.sleep(0.1)
    count = len(samples)
    parts = [samples[count * k // PARTS : count * (k + 1) // PARTS] for k in range(PARTS)]
    peaks = " ".join(f"{max(part):.0f}" for part in parts if part)
    print(f"{time.monotonic() - start:.0f} s; peak MB in each tenth of the run: {peaks}")
    sys.exit(process.returncode)


if __name__ == "__main__":
    main()
