"""Loads, builds, generates and saves task systems, and lists what can be chosen by name."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from safesched._errors import InputError
from safesched._jvm import as_long, as_path, bridge, python_errors

System = str | os.PathLike[str] | Mapping[str, Any]
"""A built-in name, a file, or a dictionary in the native format."""

Time = int | str
"""A number of ticks or, in a system that states its tick, a time such as ``"0.3 ms"``."""

Times = Time | Mapping[Any, float]
"""One time, or several with their probabilities."""


@dataclass(frozen=True)
class Task:
    """A task for :func:`build_system`. The fields are the keys of a system file."""

    name: str
    """Unique within its system."""
    kind: Literal["hard", "soft"]
    """``"hard"`` if it must never miss a deadline, and else ``"soft"``."""
    computation: Times
    """The CPU time of a job: one time, or a dictionary from times to their probabilities."""
    deadline: Time
    """The time from a job's arrival to its deadline."""
    interarrival: Times
    """The time between two arrivals: one time, or such a dictionary."""
    cost: float | None = None
    """What a miss of a soft task costs."""
    first_arrival: Time | None = None
    """When the first job arrives. The default is 0."""
    jitter: Times | None = None
    """How long after its arrival a job is released."""
    preemptive: bool | None = None
    """If ``False``, a job holds the CPU to its end. The default is the system's."""
    guarantee: str | None = None
    """Such as ``"3 of 5"``: of any five jobs in a row, three meet their deadlines."""
    priority: int | None = None
    """Lower runs first, in the baselines that use priorities."""
    critical_section: Time | None = None
    """The longest part of a job in which it can be neither preempted nor dropped."""
    sporadic: bool | None = None
    """Whether any gap from the shortest listed one up is possible."""


@dataclass(frozen=True)
class Interrupt:
    """A hardware interrupt for :func:`build_system`, whose handlers run ahead of every job.

    Its times may be fractions of a tick.
    """

    name: str
    """Unique among the tasks and the interrupts."""
    computation: Times | float
    """The CPU time of one handler."""
    interarrival: Times | float
    """The time between two bursts of handlers."""
    burst: int | None = None
    """The most handlers in any span of the shortest inter-arrival time. The default is 1."""


@dataclass(frozen=True)
class Imported:
    """What :func:`import_system` made of a file. It prints as the command's summary does."""

    system: dict[str, Any]
    """The system in the native format. Its ``caveats`` qualify any verdict."""
    schedulable: bool | None
    """``None`` if that is not proven, or if something that may bear on timing was not read."""
    summary: str = field(repr=False)
    """The utilisations, the verdict and the caveats."""

    def __str__(self) -> str:
        return self.summary


def load(system: System) -> Any:
    """Returns the Java system, and passes the reader's warnings on as Python's."""
    noted: list[Any] = []
    if isinstance(system, Mapping):
        text = json.dumps(_plain(system), indent=1)
        loaded = bridge().parseSystem(text, noted.append)
    elif not isinstance(system, str | os.PathLike):
        fix = (
            "Give its system."
            if isinstance(system, Imported)
            else "Give a name, a file or a dictionary."
        )
        raise InputError(f"{type(system).__name__} is no system. {fix}")
    else:
        name = os.fspath(system)
        is_path = name not in systems() and ("." in name or os.path.exists(name))
        # The JVM's working folder is fixed at its start, and Python's is not.
        loaded = bridge().loadSystem(os.path.abspath(name) if is_path else name, noted.append)
    for warning in noted:
        warnings.warn(str(warning), stacklevel=3)
    return loaded


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if value is None or isinstance(value, bool) else str(value)


def as_dict(loaded: Any) -> dict[str, Any]:
    native: dict[str, Any] = json.loads(str(bridge().systemJson(loaded)))
    return native


def load_system(system: System) -> dict[str, Any]:
    """Validates a system, and returns it as a dictionary in the native format."""
    with python_errors():
        return as_dict(load(system))


def build_system(
    tasks: Iterable[Task],
    *,
    name: str = "system",
    tick: str | None = None,
    preemptive: bool | None = None,
    switch_time: Time | None = None,
    decision_time: Time | None = None,
    interrupts: Iterable[Interrupt] = (),
) -> dict[str, Any]:
    """Validates tasks, and returns their system. With a ``tick``, times may carry units.

    ``preemptive`` is the default of the tasks, and ``switch_time`` is the time that it takes to
    start or resume a job. ``decision_time`` is the time that it takes to choose one.

    ```python
    tasks = [
        safesched.Task("gyro", "hard", "0.3 ms", deadline="2 ms", interarrival="2 ms"),
        safesched.Task("video", "soft", {"6 ms": 0.8, "30 ms": 0.2}, "33 ms", "33 ms", cost=3),
    ]
    uart = safesched.Interrupt("uart", computation="5 us", interarrival="1 ms")
    drone = safesched.build_system(tasks, tick="100us", interrupts=[uart])
    ```
    """
    keys = {
        "name": name,
        "tick": tick,
        "preemptive": preemptive,
        "switch_time": switch_time,
        "decision_time": decision_time,
        "interrupts": [_given(vars(interrupt)) for interrupt in interrupts] or None,
    }
    return load_system(_given(keys) | {"tasks": [_given(vars(task)) for task in tasks]})


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def import_system(path: str | os.PathLike[str], **options: object) -> Imported:
    """Makes a system from a task table, a workbook, another tool's model or a trace.

    The options are those of ``safesched import``. One that repeats takes a list or a dictionary:
    ``import_system("tasks.csv", tick="100us", soft={"video*": 5}, skip=["idle"])``.
    """
    with python_errors():
        importer = bridge().importer(as_path(path))
        for option, given in _given(options).items():
            for value in _values(given):
                importer = importer.with_(option.replace("_", "-"), value)
        imported, *others = importer.readAll()
        if others:
            cpus = ", ".join(json.loads(str(one.toJson()))["cpu"] for one in (imported, *others))
            raise InputError(f"{os.fspath(path)} has several CPUs. Give cpu= one of: {cpus}.")
        for warning in imported.warnings():
            warnings.warn(str(warning), stacklevel=2)
        verdict = imported.schedulable()
        schedulable = bool(verdict.get()) if verdict.isPresent() else None
        return Imported(as_dict(imported.system()), schedulable, str(imported.summary()))


def _values(given: object) -> list[str]:
    """Returns each value that an option would be given on the command line."""
    if isinstance(given, bool):
        return ["true"] if given else []
    if isinstance(given, Mapping):
        return [f"{key}={value}" for key, value in given.items()]
    return [str(one) for one in given] if isinstance(given, list | tuple | set) else [str(given)]


def generate_system(*, seed: int = 1, **options: object) -> dict[str, Any]:
    """Returns a random system whose hard tasks are schedulable.

    The options are those of ``safesched generate``, such as ``hard=3, soft_utilisation=0.9``.
    A warning says where the system departs from them.
    """
    with python_errors():
        generator = bridge().generator()
        for key, value in options.items():
            generator = generator.with_(key, str(value))
        noted: list[Any] = []
        system = as_dict(generator.generate(as_long(seed), noted.append))
    for warning in noted:
        warnings.warn(str(warning), stacklevel=2)
    return system


def save_system(system: System, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Writes a system file: JSON if its name ends in ``.json``, and otherwise YAML."""
    if os.path.lexists(path) and not overwrite:
        raise InputError(f"{os.fspath(path)} exists. Choose another name, or pass overwrite=True.")
    with python_errors():
        bridge().writeSystem(load(system), as_path(path))


def shield(name: str) -> Any:
    return bridge().shield(str(name))


def systems() -> list[str]:
    """Returns the names of the built-in systems."""
    return [str(name) for name in bridge().systemNames()]


def observations() -> dict[str, str]:
    """Returns each observation's name, and what it shows."""
    return _described(bridge().observations())


def job_features() -> list[str]:
    """Returns the name of each feature in a row of the observation ``jobs``."""
    return [str(name) for name in bridge().jobFeatures()]


def rewards() -> dict[str, str]:
    """Returns each reward's name, and what it pays for."""
    return _described(bridge().rewards())


def agents() -> dict[str, str]:
    """Returns each agent's name, and what it does."""
    return _described(bridge().agentFactories())


def _described(plugins: Any) -> dict[str, str]:
    return {str(plugin.name()): str(plugin.description()) for plugin in plugins}
