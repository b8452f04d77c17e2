"""Remake the studies: run their experiments, keep the small data, and draw tables and pictures."""

import argparse
import csv
import itertools
import os
import statistics
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

Row = dict[str, str]

HERE = Path(__file__).resolve().parent
LAUNCHER = os.environ.get("SAFESCHED", str(HERE.parent / "safesched"))
STUDIES = ["table1", "observations", "rewards", "shielding", "models", "targets", "headline"]
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#888888"]
SHIELDS = {"none": "no shield", "mgs": "MGS", "edf": "EDF"}
PAPER_TICKS = 600
# Our repeats of the paper's columns, by experiment file: the paper's agent, and our label.
REPEATS = {
    "mcts": ("mcts", "MCTS at the paper's settings"),
    "dqn": ("dqn", "DQN at the paper's settings"),
    "dqn-deadline": ("dqn", "The same DQN, charged at deadlines"),
}


def run(study: Path, runs: Path) -> None:
    for file in sorted(study.glob("*.yaml")):
        out = runs / study.name / file.stem
        subprocess.run([LAUNCHER, "run", str(file), "--out", str(out)], check=True)


def collect(study: Path, runs: Path) -> None:
    """Keep the sheets without their times, which are all that a repeat changes."""
    for file in study.glob("*.yaml"):
        out = runs / study.name / file.stem
        prefix = "" if file.stem == "experiment" else f"{file.stem}-"
        for name in ("results.csv", "ranking.csv", "bands.csv"):
            if (out / name).exists() and (rows := read(out / name)):
                with (study / (prefix + name)).open("w", encoding="utf-8", newline="") as kept:
                    columns = [column for column in rows[0] if "seconds" not in column]
                    writer = csv.DictWriter(
                        kept, columns, extrasaction="ignore", lineterminator="\n"
                    )
                    writer.writeheader()
                    writer.writerows(rows)


def read(file: Path) -> list[Row]:
    with file.open(encoding="utf-8", newline="") as rows:
        return list(csv.DictReader(rows))


def select(rows: list[Row], **wanted: str) -> list[Row]:
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def estimate(row: Row, mean: str = "mean_cost", ci95: str = "ci95") -> tuple[float, float]:
    return float(row[mean]), float(row[ci95] or "inf")


def interval(mean: float, ci95: float) -> str:
    decimals = next((d for d, least in ((2, 0.1), (3, 1e-3), (4, 1e-4)) if ci95 >= least), 5)
    return f"{mean:.{decimals}f} ± {ci95:.{decimals}f}"


def cost(row: Row) -> str:
    return ("**unsafe** " if row["safety"] == "unsafe" else "") + interval(*estimate(row))


def paired(row: Row) -> str:
    return interval(*estimate(row, "difference", "difference_ci95")) if row["difference"] else ""


def floor(row: Row) -> str:
    value, ci95 = estimate(row, "optimum", "optimum_ci95")
    return f"{value:.6f}" if row["optimum_exact"] == "true" else "≥ " + interval(value, ci95)


def system_name(row: Row) -> str:
    return row["system"] + (" (stand-in)" if row["stand_in"] == "true" else "")


def markdown(title: str, rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([f"## {title}\n", lines[0], "|---" * len(rows[0]) + "|", *lines[1:], ""])


def draw_floor(axes: Axes, row: Row, vertical: bool) -> None:
    name = "optimum" if row["optimum_exact"] == "true" else "lower bound"
    line = axes.axvline if vertical else axes.axhline
    line(float(row["optimum"]), color="#555555", linestyle="--", linewidth=1, label=name)
    axes.autoscale()  # Else a line within the old margin can hide behind the frame.


def short(label: str) -> str:
    return label.replace("dqn ", "").replace("observation=", "").replace("reward=", "")


def variants(study: Path) -> tuple[list[str], Figure]:
    """A ranking of the variants of one agent, beside their learning curves."""
    ranking, bands = read(study / "ranking.csv"), read(study / "bands.csv")
    rows = [
        ["Rank", "Agent", "Mean cost", "Above the leader", "Hard misses", "Hard misses in training"]
    ]
    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
    names = []
    colours = itertools.cycle(COLOURS)
    for y, row in enumerate(ranking):
        rank = row["rank"] + ("=" if row["tied"] == "true" else "")
        misses = [f"{int(row[key]):,}" for key in ("hard_misses", "training_hard_misses")]
        rows.append([rank, short(row["label"]), cost(row), paired(row), *misses])
        names.append(short(row["label"]) + (" (UNSAFE)" if row["safety"] == "unsafe" else ""))
        mean, ci95 = estimate(row)
        points = select(bands, label=row["label"])
        colour = next(colours) if points else "#bbbbbb"
        left.errorbar(mean, y, xerr=ci95, fmt="o", color=colour)
        steps = [int(point["steps"]) / 1000 for point in points]
        means = [estimate(point) for point in points]
        right.plot(steps, [m for m, _ in means], color=colour)
        low, high = ([m + sign * c for m, c in means] for sign in (-1, 1))
        right.fill_between(steps, low, high, color=colour, alpha=0.12, linewidth=0)
    draw_floor(left, ranking[0], vertical=True)
    left.set_yticks(range(len(names)), names)
    left.invert_yaxis()
    left.legend(frameon=False)
    left.set(xlabel="mean cost per tick, with 95% interval", title=system_name(ranking[0]))
    right.set(
        xlabel="thousands of ticks of training", ylabel="mean cost per tick", title="Learning"
    )
    title = f"{system_name(ranking[0])}, optimum {floor(ranking[0])}"
    return [markdown(title, rows)], figure


def models(study: Path) -> tuple[list[str], Figure]:
    """Cost against experience, for a planner on a learnt model and for DQN."""
    ranking = read(study / "ranking.csv")
    experience = {
        (row["system"], row["label"]): int(row["learn_ticks"]) or int(row["steps"])
        for row in read(study / "results.csv")
    }
    systems = list(dict.fromkeys(row["system"] for row in ranking))
    figure, panels = plt.subplots(1, len(systems), figsize=(10, 3.8), layout="constrained")
    tables = []
    for system, axes in zip(systems, panels, strict=True):
        own = sorted(
            select(ranking, system=system), key=lambda r: experience[r["system"], r["label"]]
        )
        ticks = sorted({experience[system, row["label"]] for row in own})
        rows = [["Agent", *(f"{count:,} ticks" for count in ticks)]]
        for agent in sorted({row["agent"] for row in own}):
            name = agent if agent == "dqn" else f"{agent} on a learnt model"
            series = select(own, agent=agent)
            rows.append([name, *map(cost, series)])
            means, errors = zip(*map(estimate, series), strict=True)
            axes.errorbar(ticks, means, errors, fmt="o-", color=COLOURS[agent == "dqn"], label=name)
        draw_floor(axes, own[0], vertical=False)
        axes.set(xscale="log", xlabel="ticks of experience", ylabel="mean cost per tick")
        axes.set_title(system_name(own[0]))
        axes.legend(frameon=False)
        tables.append(markdown(f"{system_name(own[0])}, optimum {floor(own[0])}", rows))
    return tables, figure


def beside_paper(rows: list[Row], paper: Row, agent: str) -> list[str]:
    cells = []
    for shield in SHIELDS:
        theirs = paper[f"{agent}_{shield}"].replace("inf", "unsafe")
        ours = select(rows, system=paper["system"], shield=shield)
        cells.append(f"{cost(ours[0]) if ours else 'not run'} [{theirs}]" if theirs else "")
    return cells


def short_runs(rows: list[Row]) -> str:
    table = [["System", "Runs", "Mean", "Standard deviation", "Middle 95% of the runs"]]
    for system in dict.fromkeys(row["system"] for row in rows):
        costs = [float(row["mean_cost"]) for row in select(rows, system=system)]
        low, *_, high = statistics.quantiles(costs, n=40)
        spread = [f"{statistics.mean(costs):.3f}", f"{statistics.stdev(costs):.3f}"]
        table.append([system, str(len(costs)), *spread, f"{low:.2f} to {high:.2f}"])
    return markdown(f"`density`, evaluated for {PAPER_TICKS} ticks on many seeds", table)


def table1_picture(paper: list[Row], repeats: dict[str, list[Row]], ours: list[Row]) -> Figure:
    """The paper's own two systems under the MGS: its figures, our repeats, and our agents."""
    published = [row for row in paper if select(ours, system=row["system"], stand_in="false")]
    figure, panels = plt.subplots(1, 2, figsize=(10, 3.9), sharey=True, layout="constrained")
    for theirs, axes in zip(published, panels, strict=True):
        system = theirs["system"]
        rows = [select(repeats[file], system=system, shield="mgs")[0] for file in REPEATS]
        names = [name for _, name in REPEATS.values()]
        best = [select(ours, system=system, agent=a)[0] for a in ("density", "dqn", "tables")]
        means, errors = zip(*map(estimate, rows + best), strict=True)
        labels = names + [f"{row['agent']}, our defaults" for row in best]
        axes.errorbar(
            means, labels, xerr=errors, fmt="o", color=COLOURS[0], label="ours, with 95% interval"
        )
        for mean, label in zip(means, labels, strict=True):
            axes.annotate(f"{mean:.3f}", (mean, label), (5, 6), textcoords="offset points")
        figures = [float(theirs[f"{agent}_mgs"]) for agent, _ in REPEATS.values()]
        axes.plot(figures, names, "D", color=COLOURS[1], label="the paper's figure", zorder=3)
        draw_floor(axes, best[0], vertical=True)
        axes.set(title=system, xlabel="mean cost per tick (lower is better)")
        axes.grid(axis="y", color="#eeeeee")
    panels[0].invert_yaxis()
    panels[0].margins(y=0.12)
    handles, labels = panels[1].get_legend_handles_labels()
    labels = [label.replace("lower", "optimum (2H5S) or lower") for label in labels]
    figure.legend(handles, labels, frameon=False, loc="outside lower center", ncols=3)
    return figure


def table1(study: Path) -> tuple[list[str], Figure]:
    paper, ours = read(study / "paper.csv"), read(study / "ours-ranking.csv")
    repeats = {file: read(study / f"{file}-ranking.csv") for file in REPEATS}
    names = {row["system"]: system_name(row) for row in ours}
    tables = []
    for file, (agent, title) in REPEATS.items():
        rows = [["System", *SHIELDS.values(), "Ticks"]]
        for theirs in paper:
            runs = select(repeats[file], system=theirs["system"])
            ticks = " or ".join(sorted({f"{row['seeds']} × {int(row['ticks']):,}" for row in runs}))
            rows.append(
                [names[theirs["system"]], *beside_paper(repeats[file], theirs, agent), ticks]
            )
        tables.append(markdown(f"{title} [the paper's figure]", rows))
    agents = ["density", "dqn", "tables", "search"]
    rows = [["System", "Optimum [Storm in the paper]", *(f"`{agent}`" for agent in agents)]]
    rows[0].append("`tables` less `search`, paired")
    for theirs in paper:
        own = select(ours, system=theirs["system"])
        cells = ["".join(map(cost, select(own, agent=agent))) for agent in agents]
        cells.append("".join(paired(row) for row in select(own, agent="tables", leader="search")))
        optimum = f"{floor(own[0])} [{theirs['storm'] or 'timed out'}]"
        rows.append([names[theirs["system"]], optimum, *cells])
    tables.append(markdown("Our agents at their defaults, under the MGS", rows))
    tables.append(short_runs(read(study / "short-results.csv")))
    return tables, table1_picture(paper, repeats, ours)


def headline_cell(rows: list[Row], agent: str) -> str:
    """A cost per second if the system states its tick, and else per tick."""
    row = select(rows, agent=agent)[-1] if agent else rows[0]
    rate = row.get("cost_per_second")
    scale = float(rate) / float(row["mean_cost"]) if rate else 1
    mean, ci95 = estimate(row) if agent else estimate(row, "optimum", "optimum_ci95")
    digits = 0 if rate else 3
    if agent:
        return f"{scale * mean:.{digits}f} ±{max(scale * ci95, 0.1**digits):.{digits}f}"
    return ("" if row["optimum_exact"] == "true" else "≥") + f"{scale * mean:.{digits}f}"


def headline(study: Path) -> tuple[list[str], None]:
    """The README's table, which a test holds to this one."""
    paper = read(HERE / "table1" / "paper.csv")
    files = [HERE / "table1" / "ours-ranking.csv", *sorted(study.glob("*-ranking.csv"))]
    ranking = [row for file in files for row in read(file)]
    systems = {"2H5S": "tick", "3H6S": "tick", "drone": "second", "engine": "second"}
    rows = [["Agent", *(f"{system}, per {unit}" for system, unit in systems.items())]]
    for agent in ("dqn", "mcts"):
        figures = [select(paper, system=system) for system in systems]
        cells = [found[0][f"{agent}_mgs"] if found else "" for found in figures]
        rows.append([f"The paper's {agent.upper()}, as published", *cells])
    rules = ("edf", "density", "dasa", "urgent-density")
    for agent in (*rules, "dqn", "mcts", "generalist", "tables", "embedded", ""):
        cells = [headline_cell(select(ranking, system=system), agent) for system in systems]
        rows.append([f"`{agent}`" if agent else "Optimum or bound (derived)", *cells])
    return [markdown("Under the MGS", rows)], None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", default=STUDIES, help=", ".join(STUDIES))
    parser.add_argument("--runs", type=Path, default=HERE.parent / "runs" / "results")
    parser.add_argument("--draw", action="store_true", help="run no trial")
    args = parser.parse_args()
    if unknown := set(args.studies) - set(STUDIES):
        parser.error(f"unknown study {unknown.pop()}; use one of {', '.join(STUDIES)}")
    plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False})
    for name in args.studies:
        study = HERE / name
        if not args.draw:
            run(study, args.runs)
        collect(study, args.runs)
        special = {"table1": table1, "models": models, "headline": headline}
        tables, figure = special.get(name, variants)(study)
        note = f"Written by `results/remake.py {name}`. Mean cost per tick, with 95% intervals.\n"
        note = note.replace(" per tick", "") if name == "headline" else note
        (study / "table.md").write_text("\n".join([note, *tables]), encoding="utf-8")
        if figure:
            figure.savefig(study / "picture.png", dpi=110)


if __name__ == "__main__":
    main()
