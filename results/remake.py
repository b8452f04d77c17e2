"""Remake the studies: run each experiment, and keep its sheets, tables and chosen figures.

python3 results/remake.py [STUDY ...]
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import beside_paper

HERE = Path(__file__).resolve().parent
LAUNCHER = os.environ.get("SAFESCHED", str(HERE.parent / "safesched"))
RUNS = Path(os.environ.get("RUNS", HERE.parent / "runs" / "results"))

# For each experiment file, the options of its report and the figures to keep.
EXPERIMENTS = {
    "budgets/experiment": ("--x time", "against-time"),
    "observations/experiment": ("", "factors curves"),
    "rewards/experiment": ("", "factors curves"),
    "shielding/experiment": ("", "cost"),
    "models/experiment": ("", "factors factors-tables"),
    "targets/experiment": ("", "cost curves"),
    "headline/experiment": ("", ""),
    "table1/mcts": ("", ""),
    "table1/dqn": ("", ""),
    "table1/ours": ("", ""),
    "table1/short": ("", ""),
}


def remake(experiment: str, options: str, figures: str) -> None:
    file, out = HERE / f"{experiment}.yaml", RUNS / experiment
    subprocess.run([LAUNCHER, "run", file, "--out", out], check=True)
    if options:
        subprocess.run([LAUNCHER, "report", out, *options.split()], check=True)
    prefix = "" if file.stem == "experiment" else f"{file.stem}-"
    for sheet in ("results.csv", "ranking.csv"):
        shutil.copyfile(out / sheet, file.with_name(prefix + sheet))
    for figure in figures.split():
        shutil.copyfile(out / "figures" / f"{figure}.svg", file.with_name(f"{figure}.svg"))
    if figures:
        tables = sorted(out.glob("tables/factors*.md"), reverse=True) or [out / "ranking.md"]
        tables += out.glob("tables/effects.md")
        file.with_name("table.md").write_bytes(b"\n".join(map(Path.read_bytes, tables)))


if __name__ == "__main__":
    wanted = tuple(sys.argv[1:]) or ""
    chosen = [experiment for experiment in EXPERIMENTS if experiment.startswith(wanted)]
    if not chosen:
        sys.exit(f"Name a study or an experiment of these: {', '.join(EXPERIMENTS)}.")
    for experiment in chosen:
        remake(experiment, *EXPERIMENTS[experiment])
    beside_paper.write()
