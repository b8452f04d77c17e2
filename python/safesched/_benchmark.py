"""Scores agents on the built-in suite of systems."""

import json
import math
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jpype

from safesched import _systems, _tables
from safesched._agents import Agent
from safesched._errors import InputError
from safesched._evaluation import interval
from safesched._jvm import as_path, bridge, python_errors
from safesched._policy import Policy, as_agent
from safesched._progress import Meter, Progress

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Entrant = str | Policy | Callable[[dict[str, Any]], Agent | Policy]


class Scores:
    """What :func:`benchmark` measured. It prints as a table, and shows as one in a notebook.

    A score is the mean, over the systems, of an agent's cost divided by that of ``density``.
    """

    def __init__(self, printed: Mapping[str, Any]) -> None:
        self._rows: list[dict[str, Any]] = printed["scores"]
        self.results: list[dict[str, Any]] = printed["results"]
        """A row for each system and agent."""
        self.failures: list[str] = printed["failures"]
        """Each trial that failed, and why. Its agent has no score."""
        self.report = Path(printed["report"])
        """The page with each system's ranking."""

    def table(self) -> list[dict[str, Any]]:
        """Returns a row per agent, the best first, as ``pandas.DataFrame`` takes them."""
        return [
            {key: value for key, value in row.items() if key != "families"} | row["families"]
            for row in self._rows
        ]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws each agent's cost relative to that of ``density``, with a point per system."""
        from safesched import _charts

        return _charts.ratios(self._rows, self.results, ax)

    def _cells(self) -> list[list[str]]:
        rows = [["agent", "score", *self._rows[0]["families"], "hard misses"]]
        for row in self._rows:
            ci95 = math.inf if row["score_ci95"] is None else row["score_ci95"]
            score = "incomplete" if row["score"] is None else interval(row["score"], ci95)
            parts = ("" if part is None else f"{part:.3f}" for part in row["families"].values())
            rows.append([row["agent"], score, *parts, f"{row['hard_misses']:,}"])
        return rows

    def _notes(self) -> list[str]:
        meaning = "A score is the mean cost relative to density's, so lower is better."
        return [meaning, *(f"Failed: {failure}" for failure in self.failures)]

    def __repr__(self) -> str:
        return _tables.as_text(self._cells(), self._notes())

    def _repr_html_(self) -> str:
        return _tables.as_html(self._cells(), self._notes())


def benchmark(
    agents: Mapping[str, Entrant] | Iterable[str],
    out: str | os.PathLike[str],
    *,
    families: Iterable[str] | None = None,
    jobs: int = 10_000,
    progress: Progress = None,
) -> Scores:
    """Runs the suite of ``safesched benchmark``, or some of its ``families``, into a folder.

    ``agents`` maps a label to an agent's name, to a :class:`Policy` for any system, or to a
    function that takes a system and returns an :class:`Agent` or a policy for it. A policy runs
    for about so many ``jobs`` of each system. Results of named agents in ``out`` are used again.
    """
    entries = agents if isinstance(agents, Mapping) else {name: name for name in agents}
    # The DQN must train outside this process, so it is made here, as a user's agent is.
    named = [label for label, entry in entries.items() if entry == label != "dqn"]
    with python_errors(), Meter(progress) as meter:
        listed = jpype.JClass("java.util.ArrayList")
        chosen = listed(bridge().benchmarkFamilies() if families is None else list(families))
        run = (
            bridge()
            .benchmark(listed(named))
            .withFamilies(chosen)
            .withProgress(meter.calling_back())
        )
        systems = [system for family in chosen for system in bridge().benchmarkSystems(family)]
        for label, entry in entries.items():
            if label not in named:
                _check(label, entry, systems)
                make = _maker(label, entry, meter)
                whole = isinstance(entry, str)
                run = run.withAgent(label, make) if whole else run.withAgent(label, make, int(jobs))
        return Scores(json.loads(str(run.run(as_path(out)).toJson())))


def _check(label: str, entry: object, systems: list[Any]) -> None:
    if isinstance(entry, str):
        bridge().agentFactory(entry)
    elif isinstance(entry, Policy):
        if entry.placement != "mask":
            raise InputError(f"{label}: the suite masks unsafe actions. Use placement='mask'.")
        for system in [] if entry.event_steps else systems:
            if bridge().hasFineTicks(system):
                raise InputError(
                    f"{label}: {system.name()} has too many ticks to ask a policy in each. "
                    "Give it event_steps=True, or choose other families."
                )
    elif not callable(entry):
        raise InputError(
            f"{label}: {type(entry).__name__} cannot run on every system. Give a name, a Policy, "
            "or a function that takes a system and returns an Agent or a Policy."
        )


def _maker(label: str, entry: Entrant, meter: Meter) -> Callable[[Any], Any]:
    def make(system: Any) -> Any:
        native = _systems.as_dict(system)
        made = entry(native) if callable(entry) else entry
        if isinstance(made, str):
            made = Agent(made, native, progress=False)
        if isinstance(made, Agent):
            return made._lend(system)
        if not isinstance(made, Policy):
            raise InputError(f"{label} gave a {type(made).__name__}. Return an Agent or a Policy.")
        _check(label, made, [system])
        return as_agent(made, system, meter)

    return make
