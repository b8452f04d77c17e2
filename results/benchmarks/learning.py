"""Remakes results/learning: .venv/bin/python results/benchmarks/learning.py

With --plots it draws the figures from the data that is there.
"""

import csv
import subprocess
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "results" / "learning"
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#555555"


def measure() -> None:
    subprocess.run([ROOT / "results/benchmarks/run", "LearningFigures", FOLDER], check=True)


def columns(name: str, **wanted: str) -> dict[str, list[float]]:
    """Returns the numbers in those rows of a file that have the wanted values."""
    with (FOLDER / name).open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if wanted.items() <= row.items()]
    return {key: [float(row[key]) for row in rows] for key in rows[0] if key not in wanted}


def band(axes: Any, x: list[float], y: list[float], ci95: list[float], **style: str) -> None:
    axes.plot(x, y, marker="o", markersize=3, **style)
    low, high = ([a + sign * b for a, b in zip(y, ci95, strict=True)] for sign in (-1, 1))
    axes.fill_between(x, low, high, color=style["color"], alpha=0.15, linewidth=0)


def save(figure: Any, title: str, name: str) -> None:
    figure.suptitle(title)
    for axes in figure.axes:
        axes.set_xlabel("ticks")
        axes.grid(alpha=0.25)
        axes.legend(frameon=False)
    figure.savefig(FOLDER / name, dpi=110, metadata={"Software": None})


def errors() -> None:
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    for learner, kind, label, colour in [
        ("round-robin", "computation", "computation times, round robin", ORANGE),
        ("steered", "computation", "computation times, steered", BLUE),
        ("round-robin", "interarrival", "inter-arrival times, either", GREY),
    ]:
        data = columns("errors.csv", learner=learner)
        style = {"label": label, "color": colour, "linestyle": "--" if colour == GREY else "-"}
        left.loglog(data["ticks"], data[f"{kind}_error"], **style)
        right.plot(data["ticks"], data[f"{kind}_samples"], **style)
    marks = [0.01, 0.02, 0.05, 0.1, 0.2]
    left.set_yticks(marks, [str(mark) for mark in marks])
    left.set_ylabel("largest error in a probability")
    right.set_xticks(range(0, 40_001, 10_000))
    right.set_ylabel("fewest samples of any task")
    save(figure, "Learning the six soft tasks of 3H6S (mean of 50 runs)", "errors.png")


def planning() -> None:
    figure, panels = plt.subplots(1, 2, figsize=(10, 4), layout="constrained", sharey=True)
    titles = {"pac": "The paper's good-for-sampling learner", "steered": "The steered learner"}
    for axes, (learner, title) in zip(panels, titles.items(), strict=True):
        data = columns("planning.csv", system="1H2S", learner=learner)
        for mean, ci95, label, colour in [
            ("model_optimum", "model_ci95", "optimum of the learnt model", ORANGE),
            ("true_cost", "true_ci95", "true cost of its policy", BLUE),
        ]:
            band(axes, data["ticks"], data[mean], data[ci95], label=label, color=colour)
        axes.axhline(data["optimum"][0], color=GREY, linestyle="--", label="true optimum")
        axes.set(xscale="log", title=title)
    panels[0].set_ylabel("mean cost per tick")
    save(figure, "Planning on a learnt 1H2S (stand-in; 50 runs, 95% intervals)", "planning.png")


def adaptive() -> None:
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    data = columns("adaptive.csv")
    optimum = data["optimum"][0]
    costs = [optimum + gap for gap in data["gap"]]
    band(left, data["to"], costs, data["ci95"], label="adaptive", color=BLUE)
    left.axhline(optimum, color=GREY, linestyle="--", label="optimum")
    left.set(xscale="log", ylabel="cost per tick since the previous point", ylim=(0, None))
    band(right, data["to"], data["gap"], data["ci95"], label="adaptive", color=BLUE)
    right.axhline(optimum / 100, color=GREY, linestyle=":", label="1% of the optimum")
    right.set(xscale="log", yscale="log", ylabel="gap to the optimum")
    save(figure, "The adaptive agent on 1H3S (stand-in; 50 runs, 95% intervals)", "adaptive.png")


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--plots"]):
        raise SystemExit(__doc__)
    if not sys.argv[1:]:
        measure()
    errors()
    planning()
    adaptive()
