"""Times the readers under a 256 MB heap.

python3 results/benchmarks/readers.py [check|limits|traces]

SAFESCHED names a command to run in place of the launcher, and RUNS the repeats (3).
"""

import io
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

LAUNCHER = os.environ.get("SAFESCHED", Path(__file__).resolve().parents[2] / "safesched")
RUNS = int(os.environ.get("RUNS", "3"))
SMALL = "tasks:\n- {kind: hard, computation: 1, deadline: 2, interarrival: 3}\n"
ARDUPILOT_LINE = "a MIN= 1 MAX= 2 AVG= 1 OVR= 0 SLP= 0, TOT= 1.0%\n"
REPEATED_CELLS = (
    '<table:table><table:table-row table:number-rows-repeated="1000000">'
    '<table:table-cell table:number-columns-repeated="16000"><text:p>1</text:p>'
    "</table:table-cell></table:table-row></table:table>"
)


def seconds(status: int, *arguments: object, runs: int = RUNS) -> list[float]:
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


def past_limits() -> Iterator[tuple[str, str, str | bytes]]:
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
    yield "import", "Amalthea elements", "<am:Amalthea>" + '<a b="c"/>' * 700_000
    yield "import", "rt-app events", '{"tasks": {"a": {' + '"run": 1,' * 800_000
    yield (
        "import",
        "Betaflight tasks",
        "Task list rate/hz max/us avg/us\n"
        + "".join(f"1 - (t{i}) 9 9 9\n" for i in range(300_000)),
    )
    yield "import", "ArduPilot tasks", "TasksV2\n" + ARDUPILOT_LINE * 100_000
    yield "import", "ftrace threads", "".join(wakeup(i, 7) for i in range(1, 200_000))
    yield (
        "import",
        "BTF names",
        "#timeScale ns\n" + "".join(f"0,s,0,T,t{i},0,activate\n" for i in range(500_000)),
    )
    yield "import", "unpacked size", archive("content.xml", " " * 500_000_000)
    yield "import", "repeated cells", archive("content.xml", REPEATED_CELLS)


def archive(part: str, text: str) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out:
        out.writestr(part, text)
    return packed.getvalue()


def wakeup(thread: int, now: float) -> str:
    return f"x-1 [000] {now:.6f}: sched_wakeup: comm=t{thread} pid={thread} prio=9\n"


def write_ftrace(file: Path, lines: int) -> None:
    switch = "x-1 [000] {:.6f}: sched_switch: t{}:{} [9] {} ==> t{}:{} [9]\n"
    with file.open("w") as out:
        for job in range(lines // 3):
            thread, now = 1 + job % 8, job / 1000
            out.write(wakeup(thread, now) + switch.format(now, 0, 0, "R", thread, thread))
            out.write(switch.format(now + (100 + job % 700) / 1e6, thread, thread, "S", 0, 0))


def write_trace(file: Path, rows: int) -> None:
    draw = random.Random(1)
    with file.open("w") as out:
        out.write("task,release (ns),execution time (ns)\n")
        for row in range(rows):
            release = row * 1_000_000 + draw.randrange(50_000)
            out.write(f"task{row % 8},{release},{draw.randrange(100_000, 900_000)}\n")


def time_traces(file: Path) -> None:
    for what, write in ("CSV", write_trace), ("ftrace", write_ftrace):
        medians = []
        for rows in 200_000, 2_000_000:
            write(file, rows)
            times = seconds(0, "import", file, "--tick", "10us")
            medians.append(show(f"import, {what} of {rows:,} lines", times))
        print(f"Ten times the lines took {medians[1] / medians[0]:.1f} times as long.")


def main() -> None:
    parts = sys.argv[1:] or ["check", "limits", "traces"]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "input")
        seconds(0, "--version", runs=1)  # Any build happens here.
        if "check" in parts:
            for what, text in ("system", SMALL), ("table", "wcet (ms),period (ms)\n1,3\n"):
                file.write_text(text)
                show(f"check, a small {what}", seconds(0, "check", file, runs=5))
        if "limits" in parts:
            for command, what, content in past_limits():
                file.write_bytes(content.encode() if isinstance(content, str) else content)
                show(f"{command}, past the limit: {what}", seconds(2, command, file))
        if "traces" in parts:
            time_traces(file)


if __name__ == "__main__":
    main()
