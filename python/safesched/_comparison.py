"""Ranks Python policies and the engine's agents on the same jobs."""

import operator
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jpype

from safesched import _experiment, _systems, _tables
from safesched._agents import Agent
from safesched._errors import InputError, RefusedError
from safesched._evaluation import (
    Estimate,
    Evaluation,
    Scheduler,
    check,
    evaluator,
    from_run,
    interval,
    measure,
    over_seeds,
    prepared,
)
from safesched._jvm import as_long, as_path, bridge, python_errors
from safesched._policy import Policy, as_agent
from safesched._progress import Meter, Progress
from safesched._state import ObservationFunction

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Usual(int):
    """Tells the default number of ticks from the same number given."""


_USUAL = _Usual(100_000)


class Comparison(list[Evaluation]):
    """Evaluations on the same jobs, the cheapest first and the unsafe last.

    It prints as a table, and shows as one in a notebook.
    """

    report: Path | None = None
    """The report's page, if :func:`compare` was given ``out``."""

    caveats: tuple[str, ...] = ()
    """What an import left out of the system or changed, and so of these figures."""

    def table(self) -> list[dict[str, Any]]:
        """Returns a row per agent, as ``pandas.DataFrame`` takes them.

        ``difference`` is the paired difference from the first, with its own 95% interval.
        """
        keys = "agent", "mean_cost", "ci95", "cost_per_second", "hard_misses", "ticks", "seconds"
        return [
            {key: getattr(result, key) for key in keys}
            | {"difference": gap.mean, "difference_ci95": gap.ci95}
            | {"interventions": result.interventions, "seeds": len(result.runs) or 1}
            for result, gap in zip(self, self._gaps(), strict=True)
        ]

    def plot_costs(self, ax: "Axes | None" = None) -> "Axes":
        """Draws each agent's mean cost with its 95% interval, on new Matplotlib axes or given."""
        from safesched import _charts

        return _charts.costs(self, ax)

    def plot_misses(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the share of each task's jobs that each agent lets miss."""
        from safesched import _charts

        return _charts.misses(self, ax)

    def _gaps(self) -> list[Estimate]:
        return [result.minus(self[0]) for result in self]

    def _cells(self) -> list[list[str]]:
        timed = any(result.cost_per_second is not None for result in self)
        header = ["agent", "mean cost", *["per second"] * timed, "above the best"]
        rows = [[*header, "hard misses", "shield interventions", "ticks"]]
        for result, gap in zip(self, self._gaps(), strict=True):
            above = interval(gap.mean, gap.ci95, beside=result.mean_cost)
            if result.hard_misses or result is self[0]:
                above = "UNSAFE" if result.hard_misses else "best"
            elif gap.ci95 == float("inf"):
                above = "too short to tell"
            elif not gap.significant:
                above = f"tie ({above})"
            row = [result.agent, interval(result.mean_cost, result.ci95)]
            row += [f"{result.cost_per_second:,.4g}"] if timed else []
            counts = result.hard_misses, result.interventions, result.ticks
            rows.append([*row, above, *(f"{count:,}" for count in counts)])
            if result.runs:
                rows[-1][-1] = f"{len(result.runs)} x {result.ticks:,}"
        return rows

    def __str__(self) -> str:
        return _tables.as_text(self._cells(), self.caveats)

    def _repr_html_(self) -> str:
        return _tables.as_html(self._cells(), self.caveats)


def compare(
    system: _systems.System,
    agents: Mapping[str, Scheduler] | Iterable[str],
    *,
    shield: str = "mgs",
    observation: str | ObservationFunction = "compact",
    ticks: int | Mapping[str, int] = _USUAL,
    seed: int = 1,
    seeds: Iterable[int] | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Progress = None,
) -> Comparison:
    """Evaluates agents on the same jobs, and returns the cheapest first and the unsafe last.

    ``agents`` maps a label to anything that :func:`evaluate` takes. ``ticks`` is one number for
    all, or maps labels to their own. By default a slow planner gets fewer: a prefix of the jobs.
    With ``seeds`` in place of ``seed``, everything is repeated for each, and an agent that is given
    by name is trained anew. Costs are then arithmetic means over the seeds.
    With ``out``, that folder gets the results and the report that ``safesched compare`` writes.

    ```python
    agents = {"mine": lambda observation, mask: mask.argmax(), "density": "density"}
    ranking = safesched.compare("2H5S", agents, ticks=5_000)
    print(ranking[0].agent, ranking[1].minus(ranking[0]))
    ```
    """
    entries = agents if isinstance(agents, Mapping) else {name: name for name in agents}
    given = ticks if isinstance(ticks, Mapping) else dict.fromkeys(entries, ticks)
    for label in given.keys() - entries.keys():
        raise InputError(f"ticks names {label!r}, which is not among: {', '.join(entries)}.")
    every = [seed] if seeds is None else [operator.index(one) for one in seeds]
    if not every or len(set(every)) < len(every):
        raise InputError("these seeds cannot be used. Give one or more that differ.")
    with python_errors():
        loaded = _systems.load(system)
        # All that is quick to check comes before any training.
        for label, entry in entries.items():
            for one in every:
                evaluator(loaded, shield, one, given.get(label, _USUAL))
            check(entry, loaded)
        if out is not None:
            bridge().requireWritable(as_path(out))
        made = {
            label: {
                one: prepared(entry, loaded, shield, observation, one, progress) for one in every
            }
            for label, entry in entries.items()
        }
        lengths = {
            label: _length(given.get(label, _USUAL), made[label][every[0]]) for label in made
        }
        if out is None:
            runs = {
                (label, one): measure(
                    evaluator(loaded, shield, one, lengths[label]), entry, loaded, progress
                )
                for label, each in made.items()
                for one, entry in each.items()
            }
        else:
            runs = _reported(loaded, made, lengths, shield, every, out, progress)
        results = [
            over_seeds([from_run(label, loaded, one, runs[label, one]) for one in every])
            for label in made
        ]
    ranking = Comparison(sorted(results, key=lambda one: (one.hard_misses > 0, one.mean_cost)))
    ranking.report = None if out is None else Path(out, "report.html")
    ranking.caveats = tuple(str(caveat) for caveat in loaded.caveats())
    return ranking


def _length(ticks: int, entry: Agent | Policy) -> int:
    if ticks is _USUAL and isinstance(entry, Agent):
        return min(int(ticks), entry._affordable)
    return int(ticks)


def _reported(
    system: Any,
    entries: Mapping[str, Mapping[int, Agent | Policy]],
    ticks: Mapping[str, int],
    shield: str,
    seeds: list[int],
    out: str | os.PathLike[str],
    progress: Progress,
) -> dict[tuple[str, int], Any]:
    """Runs the command line's comparison, and returns what it stored under each label and seed."""
    listed = jpype.JClass("java.util.ArrayList")
    chosen = _systems.shield(shield)
    with Meter(progress) as meter:
        comparison = (
            bridge()
            .comparison(system)
            .withAgents(listed())
            .withShield(chosen)
            .withSeeds(listed([as_long(seed) for seed in seeds]))
            .withOptimumEffort(0)
            .withThreads(1)
            .withProgress(meter.calling_back())
        )
        for label, each in entries.items():
            lent = [
                entry._lend(system) if isinstance(entry, Agent) else as_agent(entry, system, meter)
                for entry in each.values()
            ]
            agent = bridge().bySeed(jpype.JLong[:](seeds), listed(lent))
            comparison = comparison.withAgent(str(label), agent)
            comparison = comparison.withSetting(f"{label}.ticks", str(ticks[label]))
        try:
            with python_errors():
                comparison.run(as_path(out))
        except RefusedError as error:
            # The trials are stored by now, but this JVM goes without the bootstrap's library.
            if "ND4J" not in str(error):
                raise
            _experiment.report(out, meter)
    stored = {seed: bridge().outcomes(as_path(out), chosen, as_long(seed)) for seed in seeds}
    return {(label, seed): stored[seed][str(label)] for label in entries for seed in seeds}
