"""Write the two tables that set our results beside the figures that the paper published."""

import csv
import statistics
from pathlib import Path

Row = dict[str, str]

HERE = Path(__file__).resolve().parent
SHIELDS = {"none": "no shield", "mgs": "MGS", "edf": "EDF"}
# Our repeats of the paper's columns: the title, the paper's agent, and what our label has.
REPEATS = [
    ("MCTS at the paper's settings", "mcts", ""),
    ("DQN at the paper's settings", "dqn", "arrival"),
    ("The same DQN, charged at deadlines", "dqn", "deadline"),
]


def read(name: str) -> list[Row]:
    with (HERE / f"{name}.csv").open(encoding="utf-8", newline="") as rows:
        return list(csv.DictReader(rows))


def select(rows: list[Row], **wanted: str) -> list[Row]:
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def interval(mean: str, ci95: str) -> str:
    width = float(ci95)
    decimals = next((d for d, least in ((2, 0.1), (3, 1e-3), (4, 1e-4)) if width >= least), 5)
    return f"{float(mean):.{decimals}f} ± {width:.{decimals}f}"


def cost(row: Row) -> str:
    unsafe = "**unsafe** " if row["safety"] == "unsafe" else ""
    return unsafe + interval(row["mean_cost"], row["ci95"])


def system_name(row: Row) -> str:
    return row["system"] + (" (stand-in)" if row["stand_in"] == "true" else "")


def markdown(title: str, rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([f"## {title}\n", lines[0], "|---" * len(rows[0]) + "|", *lines[1:], ""])


def repeat(title: str, agent: str, word: str) -> str:
    ranking = [row for row in read(f"table1/{agent}-ranking") if word in row["label"]]
    rows = [["System", *SHIELDS.values(), "Ticks"]]
    for paper in read("table1/paper"):
        runs = select(ranking, system=paper["system"])
        cells = []
        for shield in SHIELDS:
            theirs = paper[f"{agent}_{shield}"].replace("inf", "unsafe")
            cells.append(theirs and f"{cost(select(runs, shield=shield)[0])} [{theirs}]")
        ticks = f"{runs[0]['seeds']} × {int(runs[0]['ticks']):,}"
        rows.append([system_name(runs[0]), *cells, ticks])
    return markdown(f"{title} [the paper's figure]", rows)


def optima() -> str:
    agents = ["density", "urgent-density", "tables"]
    rows = [["System", "Optimum [Storm in the paper]", *(f"`{agent}`" for agent in agents)]]
    for paper in read("table1/paper"):
        runs = select(read("table1/ours-ranking"), system=paper["system"])
        least = f"{float(runs[0]['optimum']):.6f}"
        if runs[0]["optimum_exact"] != "true":
            least = "≥ " + interval(runs[0]["optimum"], runs[0]["optimum_ci95"])
        cells = [cost(select(runs, agent=agent)[0]) for agent in agents]
        rows.append([system_name(runs[0]), f"{least} [{paper['storm'] or 'timed out'}]", *cells])
    return markdown("The optimum and our quick agents, under the MGS", rows)


def short_runs() -> str:
    results = read("table1/short-results")
    rows = [["System", "Runs", "Mean", "Standard deviation", "Middle 95% of the runs"]]
    for system in dict.fromkeys(row["system"] for row in results):
        costs = [float(row["mean_cost"]) for row in select(results, system=system)]
        low, *_, high = statistics.quantiles(costs, n=40)
        spread = [f"{statistics.mean(costs):.3f}", f"{statistics.stdev(costs):.3f}"]
        rows.append([system, str(len(costs)), *spread, f"{low:.2f} to {high:.2f}"])
    return markdown("`density`, evaluated for 600 ticks on many seeds", rows)


def headline_cell(runs: list[Row], agent: str) -> str:
    """Return a cost per second if the system states its tick, and else per tick."""
    row = select(runs, agent=agent)[0] if agent else runs[0]
    rate = row["cost_per_second"]
    scale, digits = (float(rate) / float(row["mean_cost"]), 0) if rate else (1, 3)
    if not agent:
        sign = "" if row["optimum_exact"] == "true" else "≥"
        return f"{sign}{scale * float(row['optimum']):.{digits}f}"
    width = max(scale * float(row["ci95"]), 0.1**digits)
    return f"{scale * float(row['mean_cost']):.{digits}f} ±{width:.{digits}f}"


def headline() -> str:
    """Return the README's table, which a test holds to this one."""
    ranking = read("headline/ranking")
    systems = {"2H5S": "tick", "3H6S": "tick", "drone": "second", "engine": "second"}
    rows = [["Agent", *(f"{system}, per {unit}" for system, unit in systems.items())]]
    for agent in ("dqn", "mcts"):
        theirs = {row["system"]: row[f"{agent}_mgs"] for row in read("table1/paper")}
        cells = [theirs.get(system, "") for system in systems]
        rows.append([f"The paper's {agent.upper()}, as published", *cells])
    for agent in (*dict.fromkeys(row["agent"] for row in read("headline/results")), ""):
        cells = [headline_cell(select(ranking, system=system), agent) for system in systems]
        rows.append([f"`{agent}`" if agent else "Optimum or bound (derived)", *cells])
    return markdown("Under the MGS", rows)


def write() -> None:
    note = "Written by `results/remake.py`. Mean cost{}, with 95% intervals.\n"
    table1 = [note.format(" per tick"), *(repeat(*it) for it in REPEATS), optima(), short_runs()]
    for study, parts in (("table1", table1), ("headline", [note.format(""), headline()])):
        (HERE / study / "table.md").write_text("\n".join(parts), encoding="utf-8")
