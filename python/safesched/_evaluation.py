"""Measures Python policies and the engine's agents on the same jobs."""

import math
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import jpype
import numpy as np

from safesched import _systems
from safesched._agents import Agent, is_folder
from safesched._errors import InputError
from safesched._jvm import as_long, bridge, python_errors
from safesched._policy import Act, Policy, as_agent
from safesched._progress import Meter, Progress
from safesched._state import ObservationFunction

Scheduler = str | os.PathLike[str] | Agent | Policy | Act
"""An agent's name, a saved agent's folder, an agent, a policy, or the function of one."""


@dataclass(frozen=True)
class Estimate:
    """A measured figure, and the half-width of its 95% interval."""

    mean: float
    """The figure."""
    ci95: float
    """The half-width of the 95% interval."""

    @property
    def significant(self) -> bool:
        """Whether the interval leaves out 0. For a difference, that means it is no tie."""
        return abs(self.mean) > self.ci95


@dataclass(frozen=True)
class TaskStatistics:
    """How one task fared. Response times are in ticks from arrival, and NaN if no job finished."""

    name: str
    """The task's name."""
    jobs: int
    """Its jobs that met or missed their deadlines in the measured ticks."""
    misses: int
    """Those that missed."""
    longest_miss_run: int
    """The most misses in a row."""
    mean_response: float
    """The mean response time."""
    p99_response: float
    """The 99th percentile of the response times."""
    max_response: float
    """The longest response time."""


@dataclass(frozen=True)
class Evaluation:
    """What one run measured. Costs are true costs per tick, whatever reward was learnt from."""

    agent: str
    """The agent's name or label."""
    system: str
    """The system's name."""
    mean_cost: float
    """The mean cost of the soft misses, per tick."""
    ci95: float
    """The half-width of the 95% interval."""
    hard_misses: int
    """The hard deadlines missed and guarantees broken. Any makes the result unsafe."""
    interventions: int
    """The ticks in which the shield replaced the chosen action."""
    ticks: int
    """The ticks that were measured, after the warm-up."""
    seed: int
    """The seed of the jobs."""
    seconds: float
    """How long the run took."""
    misses: Mapping[str, int] = field(repr=False)
    """Deadlines missed, by task."""
    _series: tuple[int, list[float]] = field(repr=False)
    tasks: tuple[TaskStatistics, ...] = field(default=(), repr=False)
    """How each task fared."""
    cost_per_second: float | None = None
    """The mean cost in real time, if the system states its tick."""

    runs: tuple["Evaluation", ...] = field(default=(), repr=False)
    """Over several seeds, the run of each. ``mean_cost`` is then their arithmetic mean, ``ticks``
    and ``seed`` are those of the first, and the counts are sums."""

    def minus(self, other: "Evaluation") -> Estimate:
        """Returns how much more this costs, paired over the ticks that both runs share."""
        if (self.system, _seeds(self)) != (other.system, _seeds(other)):
            raise InputError("the runs met different jobs. Give both one system and one seed.")
        if self.runs:
            return _mean([one.minus(two) for one, two in zip(self.runs, other.runs, strict=True)])
        ours, theirs = (bridge().costSeries(r.ticks, *r._series) for r in (self, other))
        difference = ours.minus(theirs)
        return Estimate(float(difference.mean()), float(difference.ci95()))

    def __str__(self) -> str:
        unsafe = f", UNSAFE: {self.hard_misses} hard misses" if self.hard_misses else ""
        return f"{self.agent} on {self.system}: {interval(self.mean_cost, self.ci95)}{unsafe}"


def _seeds(result: Evaluation) -> list[int]:
    return [run.seed for run in result.runs or [result]]


def _mean(each: Sequence[Estimate]) -> Estimate:
    """Student's interval over the seeds, or the runs' own intervals pooled if that is wider."""
    pooled = math.sqrt(sum(one.ci95**2 for one in each)) / len(each)
    means = np.array([one.mean for one in each])
    spread = float(bridge().halfWidth(jpype.JArray.of(means)))
    return Estimate(float(means.mean()), max(spread, pooled if math.isfinite(pooled) else 0))


def over_seeds(runs: Sequence[Evaluation]) -> Evaluation:
    """Combines one agent's runs on several seeds."""
    if len(runs) == 1:
        return runs[0]
    cost = _mean([Estimate(run.mean_cost, run.ci95) for run in runs])
    tasks = tuple(_task_over_seeds(each) for each in zip(*(run.tasks for run in runs), strict=True))
    timed = [run.cost_per_second for run in runs if run.cost_per_second is not None]
    return replace(
        runs[0],
        mean_cost=cost.mean,
        ci95=cost.ci95,
        hard_misses=sum(run.hard_misses for run in runs),
        interventions=sum(run.interventions for run in runs),
        seconds=sum(run.seconds for run in runs),
        misses={task.name: task.misses for task in tasks},
        tasks=tasks,
        cost_per_second=sum(timed) / len(timed) if timed else None,
        runs=tuple(runs),
    )


def _task_over_seeds(each: Sequence[TaskStatistics]) -> TaskStatistics:
    served = [one for one in each if not math.isnan(one.mean_response)]
    finished = [max(1, one.jobs - one.misses) for one in served]
    responses = [one.mean_response for one in served]
    return TaskStatistics(
        each[0].name,
        sum(one.jobs for one in each),
        sum(one.misses for one in each),
        max(one.longest_miss_run for one in each),
        float(np.average(responses, weights=finished)) if served else math.nan,
        max((one.p99_response for one in served), default=math.nan),
        max((one.max_response for one in served), default=math.nan),
    )


def interval(mean: float, ci95: float, beside: float | None = None) -> str:
    """Shows four decimals, or more where a short tick makes it, or a figure beside it, small."""
    size = abs(mean if beside is None else beside)
    decimals = 2 - math.floor(math.log10(size)) if 0 < size < 0.01 else 4
    return f"{mean:.{decimals}f} ± {ci95:.{decimals}f}"


def evaluate(
    system: _systems.System,
    agent: Scheduler,
    *,
    shield: str = "mgs",
    observation: str | ObservationFunction = "compact",
    ticks: int = 100_000,
    seed: int = 1,
    progress: Progress = None,
) -> Evaluation:
    """Simulates one agent or policy, and measures its cost as ``safesched evaluate`` does.

    A plain function is called in each tick with the ``observation``, which must be the one that it
    was trained on. A :class:`Policy` brings its own. The jobs depend on the seed alone.

    ```python
    result = safesched.evaluate("2H5S", "density", ticks=10_000)
    print(result.mean_cost, result.ci95, result.hard_misses)
    ```
    """
    with python_errors():
        loaded = _systems.load(system)
        ready = evaluator(loaded, shield, seed, ticks)
        check(agent, loaded)
        made = prepared(agent, loaded, shield, observation, seed, progress)
        return from_run(made.name, loaded, seed, measure(ready, made, loaded, progress))


def evaluator(system: Any, shield: str, seed: int, ticks: int) -> Any:
    return (
        bridge()
        .evaluator(system)
        .withShield(_systems.shield(shield))
        .withSeed(as_long(seed))
        .withTicks(int(ticks))
    )


def measure(ready: Any, entry: Agent | Policy, system: Any, progress: Progress) -> Any:
    with Meter(progress) as meter:
        watched = ready.withProgress(meter.watch)
        if isinstance(entry, Policy):
            return watched.evaluate(as_agent(entry, system, meter))
        lent = entry._lend(system)
        run = meter.run(lambda: watched.evaluate(lent))
    for text in run.warnings():
        warnings.warn(str(text), stacklevel=3)
    return run


def check(entry: Scheduler, system: Any) -> None:
    """Refuses what cannot run on a system, as far as that shows at once."""
    if isinstance(entry, Agent):
        entry._lend(system)
    elif isinstance(entry, str | os.PathLike):
        if not is_folder(os.fspath(entry)):
            bridge().agentFactory(os.fspath(entry))
    elif not isinstance(entry, Policy) and not callable(entry):
        raise InputError(
            f"{type(entry).__name__} is no agent. Give a name, an Agent, a Policy, "
            "or a function of an observation and a mask that returns an action."
        )


def prepared(
    entry: Scheduler,
    system: Any,
    shield: str,
    observation: str | ObservationFunction,
    seed: int,
    progress: Progress,
) -> Agent | Policy:
    """Returns whatever was given as an agent that is ready to run, or as a policy."""
    if isinstance(entry, Agent | Policy):
        return entry
    if isinstance(entry, str | os.PathLike):
        return Agent(entry, _systems.as_dict(system), shield=shield, seed=seed, progress=progress)
    name = getattr(entry, "name", getattr(entry, "__name__", "policy"))
    return Policy(entry, observation=observation, name=str(name))


def from_run(name: str, system: Any, seed: int, run: Any) -> Evaluation:
    """Converts what the evaluator returned, or what a result folder holds."""
    tasks = tuple(
        TaskStatistics(
            str(task.name()),
            int(task.jobs()),
            int(task.misses()),
            int(task.longestMissRun()),
            *(
                math.nan if time is None else float(time)
                for time in (task.meanResponse(), task.p99Response(), task.maxResponse())
            ),
        )
        for task in run.tasks()
    )
    tick = system.tick().orElse(None)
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
        misses={task.name: task.misses for task in tasks},
        _series=(int(run.costs().timeScale()), np.array(run.costs().totals()).tolist()),
        tasks=tasks,
        cost_per_second=None if tick is None else float(run.meanCost()) * 1e9 / int(tick.toNanos()),
    )
