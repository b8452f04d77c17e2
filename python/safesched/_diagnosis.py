"""Checks one agent exhaustively, and says why two differ."""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import jpype
import numpy as np
from numpy.typing import NDArray

from safesched import _state, _systems, _training
from safesched._agents import Agent
from safesched._errors import InputError
from safesched._evaluation import Scheduler, check, prepared
from safesched._jvm import bridge, python_errors
from safesched._policy import Policy, as_agent
from safesched._progress import Meter, Progress
from safesched._state import ObservationFunction, State

T = TypeVar("T")


@dataclass(frozen=True)
class Verification:
    """What following an agent into every state that it can reach has shown."""

    safe: bool | None
    """Whether no hard deadline can be missed. ``None`` if there were more states than the limit."""
    mean_cost: float | None
    """The exact mean cost per tick of a safe agent."""
    states: int
    """The number of states that were found."""
    explanation: str
    """The reason for the answer, in words."""
    timeline: tuple[str, ...] = field(repr=False)
    """A shortest run to a hard miss, in words."""


@dataclass(frozen=True)
class Explanation:
    """Why one agent costs more than another. It prints as ``safesched explain`` does."""

    difference: float
    """The first agent's cost per tick less the second's."""
    ci95: float
    """The half-width of the 95% interval."""
    hard_misses: tuple[int, int]
    """Those of each agent. Any makes it unsafe, whatever it costs."""
    summary: str
    """The finding, in words."""
    tasks: list[dict[str, Any]] = field(repr=False)
    """Each task's ``name`` and its share of the ``difference``."""
    decisions: list[dict[str, Any]] = field(repr=False)
    """Each ``kind`` of disagreement, with its ``count`` and its share of the ``difference``."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


class Regrets:
    """What each action loses against the best one, if every later choice is the best.

    Making it solves the system. Call it with a :class:`State` to get a row for each of the state's
    and a column for each action. An action that the shield forbids has an infinite regret. The mean
    regret of an agent's actions, over the ticks of a long run, is its gap to the optimum.
    """

    def __init__(
        self, system: _systems.System, *, shield: str = "mgs", progress: Progress = None
    ) -> None:
        with python_errors(), Meter(progress) as meter:
            self._system = _systems.load(system)
            context = _training.context(self._system, shield, 1, None, meter)
            self._solved = meter.run(lambda: bridge().regrets(context))
        self.optimum = float(self._solved.regret().solution().optimum())
        """The least mean cost per tick behind the shield."""

    def __call__(self, state: State) -> NDArray[np.float64]:
        with python_errors():
            regrets = np.array(self._solved.of(_state.rows_of(state, self._system, "was solved")))
        return regrets.reshape(len(state), -1)


def verify(
    system: _systems.System,
    agent: Scheduler,
    *,
    shield: str = "mgs",
    observation: str | ObservationFunction = "compact",
    deterministic: bool = False,
    states: int | None = None,
    seed: int = 1,
    progress: Progress = None,
) -> Verification:
    """Follows an agent into every state that it can reach, up to a limit of ``states``.

    The result is its exact mean cost, or a shortest run to a hard miss.

    A Python policy is asked once in each state. With ``deterministic=True`` you vouch that it has
    no memory and draws nothing at random. Without that word, no verdict is given.

    ```python
    checked = safesched.verify("example1", "density", shield="none")
    print(checked.safe, checked.timeline)
    ```
    """
    if states is not None and states < 1:
        raise InputError(f"a limit of {states} states is out of range. Use 1 or more.")
    with python_errors():
        loaded = _systems.load(system)
        check(agent, loaded)
        made = prepared(agent, loaded, shield, observation, seed, progress)
        if isinstance(made, Policy) and not deterministic:
            raise InputError(
                f"{made.name} can be verified only if it decides from the state alone. "
                "If it does, pass deterministic=True."
            )
        found = _with_agents(
            [made],
            deterministic,
            (loaded, shield, seed, progress),
            lambda context, lent: bridge().verify(context, lent[0], states or 0),
        )
        if found is None:
            raise InputError(
                f"{made.name} does not decide from the state alone, so it cannot be verified. "
                "Evaluate it instead."
            )
        cost = found.meanCost()
        return Verification(
            {"SAFE": True, "UNSAFE": False}.get(str(found.verdict())),
            float(cost.getAsDouble()) if cost.isPresent() else None,
            int(found.states()),
            str(found.explanation()),
            tuple(str(line) for line in found.timeline()),
        )


def explain(
    system: _systems.System,
    agent: Scheduler,
    against: Scheduler,
    *,
    shield: str = "mgs",
    observation: str | ObservationFunction = "compact",
    ticks: int | None = None,
    seed: int = 1,
    progress: Progress = None,
) -> Explanation:
    """Splits the difference in cost between two agents by task, and by kind of decision.

    The kinds need one of the two to be an agent of the engine that decides from the state alone.
    Against ``"optimal"`` they are priced by exact regrets.
    """
    with python_errors():
        loaded = _systems.load(system)
        for entry in agent, against:
            check(entry, loaded)
        if agent is against and not isinstance(agent, str):
            raise InputError("the two agents are one object. Give two.")
        made = [
            prepared(one, loaded, shield, observation, seed, progress) for one in (agent, against)
        ]
        first, second = (one.name for one in made)
        names = [first, f"the other {second}" if first == second else second]
        most = min(one._affordable if isinstance(one, Agent) else sys.maxsize for one in made)
        listed = jpype.JClass("java.util.ArrayList")
        view = _with_agents(
            made,
            False,
            (loaded, shield, seed, progress),
            lambda context, lent: bridge().explain(
                context,
                listed(names),
                listed(lent),
                most if ticks is None else ticks,
                ticks is None,
            ),
        )
        found = json.loads(str(view.json()))
        return Explanation(
            found["difference"],
            float("inf") if found["ci95"] is None else found["ci95"],
            (found["hard_misses"], found["against_hard_misses"]),
            found["summary"],
            found["tasks"],
            found["decisions"],
            "\n".join([str(view.text()), *map(str, loaded.caveats())]),
        )


def _with_agents(
    entries: list[Agent | Policy],
    deterministic: bool,
    setting: tuple[Any, str, int, Progress],
    work: Callable[[Any, list[Any]], T],
) -> T:
    """Does Java's work with some agents: on this thread if any of them calls Python."""
    system, shield, seed, progress = setting
    with Meter(progress) as meter:
        context = _training.context(system, shield, seed, None, meter)
        lent = []
        for entry in entries:
            if isinstance(entry, Agent):
                lent.append(entry._lend(system))
            else:
                asking = as_agent(entry, system, meter)
                lent.append(bridge().asPolicy(asking) if deterministic else asking)
        if any(isinstance(entry, Policy) for entry in entries):
            return work(context, lent)
        return meter.run(lambda: work(context, lent))
