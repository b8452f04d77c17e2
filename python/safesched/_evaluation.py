"""Measures Python policies and the engine's agents on the same jobs."""

import operator
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from safesched import _systems
from safesched._agents import Agent
from safesched._errors import InputError
from safesched._jvm import as_long, java, python_errors, view

Policy = Callable[[NDArray[np.float32], NDArray[np.bool_]], Any]
"""Takes an observation and the mask of the actions on offer, and returns an action."""

Scheduler = str | os.PathLike[str] | Agent | Policy


@dataclass(frozen=True)
class Estimate:
    """A measured figure, and the half-width of its 95% interval."""

    mean: float
    ci95: float

    @property
    def significant(self) -> bool:
        """Whether the interval leaves out 0. For a difference, that means it is no tie."""
        return abs(self.mean) > self.ci95


@dataclass(frozen=True)
class Evaluation:
    """What one run measured. Costs are true costs per tick, whatever reward was learnt from."""

    agent: str
    system: str
    mean_cost: float
    ci95: float
    hard_misses: int
    """Any makes the result unsafe."""
    interventions: int
    """How often the chosen action was replaced."""
    ticks: int
    seed: int
    seconds: float
    misses: Mapping[str, int] = field(repr=False)
    """Deadlines missed, by task."""
    _series: tuple[int, list[float]] = field(repr=False)

    def minus(self, other: "Evaluation") -> Estimate:
        """Returns how much more this costs, paired over the ticks that both runs share."""
        if (self.system, self.seed) != (other.system, other.seed):
            raise InputError("the runs met different jobs. Give both one system and one seed.")
        ours, theirs = (java("training.CostSeries")(r.ticks, *r._series) for r in (self, other))
        difference = ours.minus(theirs)
        return Estimate(float(difference.mean()), float(difference.ci95()))

    def __str__(self) -> str:
        unsafe = f", UNSAFE: {self.hard_misses} hard misses" if self.hard_misses else ""
        return f"{self.agent} on {self.system}: {self.mean_cost:.4f} ± {self.ci95:.4f}{unsafe}"


def evaluate(
    system: _systems.System,
    agent: Scheduler,
    *,
    shield: str = "mgs",
    observation: str = "compact",
    ticks: int = 100_000,
    seed: int = 1,
) -> Evaluation:
    """Runs an agent or a policy through the evaluator of the command line.

    A policy is called in each tick with the named ``observation``, which must be the one that it
    was trained on. The jobs depend on the seed alone.
    """
    named = isinstance(agent, str | os.PathLike)
    name = str(agent) if named else getattr(agent, "name", getattr(agent, "__name__", "policy"))
    options: dict[str, Any] = {"shield": shield, "observation": observation, "ticks": ticks}
    return compare(system, {str(name): agent}, seed=seed, **options)[0]


def compare(
    system: _systems.System,
    agents: Mapping[str, Scheduler] | Iterable[str],
    *,
    shield: str = "mgs",
    observation: str = "compact",
    ticks: int = 100_000,
    seed: int = 1,
) -> list[Evaluation]:
    """Evaluates several on the same jobs, and returns the cheapest first and the unsafe last."""
    entries = agents if isinstance(agents, Mapping) else {name: name for name in agents}
    results = []
    with python_errors():
        loaded = _systems.load(system)
        evaluator = (
            java("training.Evaluator")
            .of(loaded)
            .withShield(java("shields.ShieldKind").named(str(shield)))
            .withSeed(as_long(seed))
            .withTicks(int(ticks))
            .withProgress(java("training.internal.python.Interruptible")())
        )
        for name, entry in entries.items():
            if isinstance(entry, str | os.PathLike):
                entry = Agent(entry, _systems.as_dict(loaded), shield=shield, seed=seed)
            if isinstance(entry, Agent):
                agent = entry._lend(loaded)
            else:
                agent = _foreign(entry, loaded, observation)
            results.append(_evaluation(name, loaded, seed, evaluator.evaluate(agent)))
    return sorted(results, key=lambda result: (result.hard_misses > 0, result.mean_cost))


def _foreign(policy: Policy, system: Any, observation: str) -> Any:
    if not callable(policy):
        raise InputError(
            f"{type(policy).__name__} is no agent. Give a name, an Agent, "
            "or a function of an observation and a mask that returns an action."
        )
    shared = java("training.internal.python.ForeignAgent")(
        system.structure(), java("env.Observation").named(observation)
    )
    seen = view(shared.observation, np.float32, -1)
    mask = view(shared.mask, np.bool_, -1)
    return shared.asking(lambda: operator.index(policy(seen.copy(), mask.copy())))


def _evaluation(name: str, system: Any, seed: int, run: Any) -> Evaluation:
    return Evaluation(
        agent=name,
        system=str(system.label()),
        mean_cost=float(run.meanCost()),
        ci95=float(run.ci95()),
        hard_misses=int(run.hardMisses()),
        interventions=int(run.interventions()),
        ticks=int(run.ticks()),
        seed=seed,
        seconds=float(run.seconds()),
        misses={str(task.name()): int(run.misses(i)) for i, task in enumerate(system.tasks())},
        _series=(int(run.costs().timeScale()), np.array(run.costs().totals()).tolist()),
    )
