"""Measure how a sweep scales with workers, and the harness's own cost with the number of trials."""

import argparse
import os
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

LAUNCHER = str(Path(__file__).resolve().parents[2] / "safesched")

# A fixed amount of search per trial, so that the trials and not the JVM's start take the time.
HEAVY = "{systems: 1H3S, agents: {name: mcts, nodes: 20}, seeds: 1..12, ticks: %d, optimum: false}"

# Trials so short that all the time is the harness's: 20 per system.
LIGHT = """
systems: {generate: {hard: 1, soft: 3}, seeds: 1..%d}
agents: [density, edf]
shields: [mgs, edf]
seeds: 1..5
ticks: 2000
optimum: false
"""


def sweep(launcher: str, text: str, folder: Path, workers: int) -> tuple[float, float]:
    """Run an experiment in a new folder, and return its seconds and its peak megabytes."""
    folder.mkdir()
    file = folder / "experiment.yaml"
    file.write_text(text)
    command = [launcher, "run", str(file), "--out", str(folder), "--quiet", f"--workers={workers}"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def opening(page: Path) -> str:
    """Return how long Chromium takes from the request to the last chart."""
    if not shutil.which("chromium"):
        return "no chromium"
    command = ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--dump-dom"]
    command += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command += [f"--user-data-dir={page.parent / 'profile'}", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return f"{int(re.findall('data-ready=.([0-9]+)', dom)[0]) / 1000:.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["workers", "trials"])
    parser.add_argument("--launcher", default=LAUNCHER)
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--ticks", type=int, default=3500, help="of each trial that is timed")
    args = parser.parse_args()
    subprocess.run([args.launcher, "--version"], check=True)
    with tempfile.TemporaryDirectory() as temporary:
        root = Path(temporary)
        if "workers" in args.parts:
            ratios = []
            for k in range(args.repeats):
                text = HEAVY % args.ticks
                one, two = (sweep(args.launcher, text, root / f"{k}-{n}", n)[0] for n in (1, 2))
                ratios.append(one / two)
                print(f"1 worker {one:.1f} s, 2 workers {two:.1f} s: {one / two:.2f} times")
            print(f"median {statistics.median(ratios):.2f} times")
        if "trials" in args.parts:
            for trials in (200, 2000):
                folder = root / str(trials)
                seconds, megabytes = sweep(args.launcher, LIGHT % (trials // 20), folder, 2)
                page = folder / "report.html"
                print(
                    f"{trials} trials: {seconds:.1f} s, {megabytes:.0f} MB; "
                    f"page {page.stat().st_size / 1e6:.1f} MB, opens in {opening(page)}"
                )


if __name__ == "__main__":
    main()
