"""Times the readers through the launcher, under a 256 MB heap: python3 benchmarks/readers.py"""

import os
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

LAUNCHER = Path(__file__).resolve().parents[1] / "safesched"
SMALL = "tasks:\n- {kind: hard, computation: 1, deadline: 2, interarrival: 3}\n"


def seconds(status: int, *arguments: object, runs: int = 3) -> list[float]:
    """Runs a command that must end with a status, and without running out of memory."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run(
            [LAUNCHER, *map(str, arguments)],
            env=os.environ | {"SAFESCHED_JAVA_OPTS": "-Xmx256m"},
            capture_output=True,
            text=True,
            check=False,
        )
        times.append(time.perf_counter() - start)
        if done.returncode != status or (status == 2 and "limit" not in done.stderr):
            raise SystemExit(f"{arguments} ended with {done.returncode}: {done.stderr[:500]}")
    return times


def show(what: str, times: list[float]) -> float:
    median = statistics.median(times)
    print(f"{what:<40} {median:5.2f} s  ({min(times):.2f} to {max(times):.2f})", flush=True)
    return median


def past_limits() -> Iterator[tuple[str, str, str]]:
    aliases = (f"a{i}: &a{i} [{f'*a{i - 1},' * 9}]\n" for i in range(1, 30))
    yield "check", "aliases", "a0: &a0 [1]\n" + "".join(aliases)
    yield "check", "nesting", "[" * 1_000_000
    yield "check", "values", "tasks: {" + "".join(f"{i}: 0.1, " for i in range(400_000)) + "}"
    yield "check", "one word", "name: " + "x" * 7_000_000
    yield "check", "file size", SMALL * 1_000_000
    yield "check", "tasks", "0|1|2|3\n" * 900_000
    yield "import", "rows of a table", "c (ms),t (ms)\n" + "1,9\n" * 3_000_000
    yield "import", "one line", "1," * 20_000_000
    yield "import", "XML nesting", "<simulation>" * 500_000


def write_trace(file: Path, rows: int) -> None:
    draw = random.Random(1)
    with file.open("w") as out:
        out.write("task,release (ns),execution time (ns)\n")
        for row in range(rows):
            release = row * 1_000_000 + draw.randrange(50_000)
            out.write(f"task{row % 8},{release},{draw.randrange(100_000, 900_000)}\n")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "input")
        file.write_text(SMALL)
        seconds(0, "--version", runs=1)  # Any build happens here.
        show("check, a small file", seconds(0, "check", file, runs=5))
        for command, what, text in past_limits():
            file.write_text(text)
            show(f"{command}, past the limit: {what}", seconds(2, command, file))
        medians = []
        for rows in 500_000, 5_000_000:
            write_trace(file, rows)
            times = seconds(0, "import", file, "--tick", "10us")
            medians.append(show(f"import, a trace of {rows:,} rows", times))
        print(f"Ten times the rows took {medians[1] / medians[0]:.1f} times as long.")


if __name__ == "__main__":
    main()
