"""The raw state as arrays, and the shapes that users write over it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from safesched._errors import InputError
from safesched._jvm import bridge, view

Ints = NDArray[np.int32]
Flags = NDArray[np.bool_]

# The planes of StateRows.java.
_AGE, _WORK, _MIN_REMAINING, _CAN_FINISH, _BOUND, _AWAITS_RELEASE, _HISTORY = range(7)
_LOADED, _HOLDER, _DISPATCH_LEFT, _LATE_WORK = range(4)


def frozen(values: ArrayLike, dtype: Any = None) -> NDArray[Any]:
    """Returns a copy that cannot be written to."""
    array = np.array(values, dtype)
    array.flags.writeable = False
    return array


class Structure:
    """What never changes in a system's states. It holds no probability."""

    def __init__(self, system: Any) -> None:
        structure = system.structure()
        tasks = list(structure.tasks())
        self.names = tuple(str(task.name()) for task in tasks)
        self.deadline = frozen([task.deadline() for task in tasks], np.int32)
        self.cost = frozen([task.cost() for task in tasks], np.float64)
        self.hard = frozen([task.hard() for task in tasks], np.bool_)
        self.max_computation = frozen([task.computation().max() for task in tasks], np.int32)
        self.signature = signature(system)


def signature(system: Any) -> str:
    """Returns what is equal for two systems if a state of one is a state of the other."""
    return f"{system.structure().tasks()} {system.structure().switchTime()}"


class State:
    """All that a scheduler may know in some copies of an environment, and nothing of the future.

    Arrays have a row per copy and a column per task, unless they say otherwise. Times are in ticks.
    It is a snapshot, which no later step changes. ``state[rows]`` picks some of the copies.
    """

    def __init__(self, structure: Structure, jobs: Ints, cpu: Ints) -> None:
        self._structure = structure
        self._jobs: Ints = frozen(jobs)
        self._cpu: Ints = frozen(cpu)

    @property
    def task_names(self) -> tuple[str, ...]:
        """The name of each column."""
        return self._structure.names

    @property
    def deadline(self) -> Ints:
        """Each task's relative deadline. It has no rows."""
        return self._structure.deadline

    @property
    def cost(self) -> NDArray[np.float64]:
        """What a miss of each task costs, which is 0 for a hard one. It has no rows."""
        return self._structure.cost

    @property
    def max_computation(self) -> Ints:
        """Each task's longest computation time. It has no rows."""
        return self._structure.max_computation

    @property
    def hard(self) -> Flags:
        """Whether each task is hard. It has no rows."""
        return self._structure.hard

    @property
    def age(self) -> Ints:
        """The time since the task's latest arrival, or minus the time to go before its first."""
        return self._job(_AGE)

    @property
    def work(self) -> Ints:
        """The time that the pending job has run, or -1 if there is none."""
        return self._job(_WORK)

    @cached_property
    def pending(self) -> Flags:
        """Whether the task has a released job that has neither finished nor been dropped."""
        return self.work >= 0

    @cached_property
    def time_left(self) -> Ints:
        """The time until the pending job's deadline, or 0 if there is none."""
        left: Ints = (self.deadline - self.age) * self.pending
        return left

    @property
    def min_remaining(self) -> Ints:
        """The least work that the pending job may still need, or 0 if there is none."""
        return self._job(_MIN_REMAINING)

    @cached_property
    def max_remaining(self) -> Ints:
        """The most work that the pending job may still need, or 0 if there is none."""
        most: Ints = (self.max_computation - self.work) * self.pending
        return most

    @cached_property
    def can_finish(self) -> Flags:
        """Whether the task has a pending job that may yet meet its deadline."""
        return self._job(_CAN_FINISH).astype(np.bool_)

    @cached_property
    def bound(self) -> Flags:
        """Whether a miss would be a hard miss: the task is hard, or its guarantee would break."""
        return self._job(_BOUND).astype(np.bool_)

    @cached_property
    def awaits_release(self) -> Flags:
        """Whether the task's job has arrived, but cannot run yet because of its jitter."""
        return self._job(_AWAITS_RELEASE).astype(np.bool_)

    @property
    def history(self) -> Ints:
        """For a task with a guarantee, a bit per recent job, the latest lowest, set for a miss."""
        return self._job(_HISTORY)

    @property
    def loaded(self) -> Ints:
        """Per copy, the task that can go on without a switch, or the number of tasks."""
        return self._processor(_LOADED)

    @property
    def holder(self) -> Ints:
        """Per copy, the task that holds the CPU and is the only action, or the number of tasks."""
        return self._processor(_HOLDER)

    @property
    def dispatch_left(self) -> Ints:
        """Per copy, the time left of a switch under way, its first tick of work included, or 0."""
        return self._processor(_DISPATCH_LEFT)

    @property
    def late_work(self) -> Ints:
        """Per copy, the work of a job that still holds the CPU after its deadline, or -1."""
        return self._processor(_LATE_WORK)

    def _job(self, plane: int) -> Ints:
        values: Ints = self._jobs[plane]
        return values

    def _processor(self, plane: int) -> Ints:
        values: Ints = self._cpu[plane]
        return values

    def __len__(self) -> int:
        return int(self._cpu.shape[1])

    def __getitem__(self, rows: int | slice | ArrayLike) -> "State":
        everyone: Any = np.arange(len(self))
        picked = np.reshape(everyone[rows], -1)
        return State(self._structure, self._jobs[:, picked], self._cpu[:, picked])

    def __repr__(self) -> str:
        return f"State(tasks={self.task_names},\nage={self.age},\nwork={self.work})"


class StateBuffer:
    """The memory that Java writes states to."""

    def __init__(self, rows: Any, structure: Structure, copies: int) -> None:
        self.rows = rows
        self.structure = structure
        self.jobs = view(rows.jobs, np.int32, -1, copies, len(structure.names))
        self.cpu = view(rows.cpu, np.int32, -1, copies)

    def snapshot(self) -> State:
        return State(self.structure, self.jobs, self.cpu)


@dataclass(frozen=True, eq=False)
class Transition:
    """One step of some copies of an environment. Each array has a row per copy."""

    before: State
    """The state before the step."""
    after: State
    """The state after it."""
    action: Ints
    """The action that was played."""
    replaced: Flags
    """Whether that differs from the one that was chosen."""
    ticks: Ints
    """The time that passed, which is 1 without event steps."""
    cost: NDArray[np.float64]
    """The true cost: that of the soft jobs that reached their deadlines unfinished."""
    hard_misses: Ints
    """The hard deadlines missed and guarantees broken."""
    ran: Ints
    """Per task, the ticks for which it had the CPU."""
    finished: Ints
    """Per task, the jobs that finished in time."""
    missed: Ints
    """Per task, the jobs that reached their deadlines unfinished."""
    arrived: Ints
    """Per task, the new jobs."""


ObservationFunction = Callable[[State], ArrayLike | Mapping[str, ArrayLike]]
"""Returns an array with a row for each copy in the state, or a dictionary of such arrays."""

RewardFunction = Callable[[Transition], ArrayLike]
"""Returns one number for each copy. Higher is better."""


def checked(values: ArrayLike, what: str, shape: tuple[int, ...], dtype: Any) -> NDArray[Any]:
    """Returns what a user's function gave, or says what is wrong with it."""
    try:
        array = np.asarray(values, dtype)
    except (TypeError, ValueError) as error:
        raise InputError(f"the {what} function gave no array of numbers: {error}") from error
    if array.shape != shape:
        raise InputError(
            f"the {what} function gave an array of shape {array.shape}. "
            f"Return one of shape {shape}, whose first axis runs over the copies."
        )
    if not np.isfinite(array).all():
        raise InputError(
            f"the {what} function gave {array[~np.isfinite(array)][0]}. Return finite numbers, "
            "and mind that times are 0 where a task has no pending job."
        )
    return array


def rows_of(state: State, system: Any, whose: str) -> Any:
    """Returns a state as Java reads it. ``whose`` ends the error for one of another system."""
    if not isinstance(state, State):
        raise InputError(f"{type(state).__name__} is no State. Use env.unwrapped.state().")
    if state._structure.signature != signature(system):
        raise InputError(f"the state is of another system than the one that {whose}.")
    if len(state) == 0:
        raise InputError("the state has no rows. Give at least one.")
    rows = bridge().stateRows(system, len(state))
    shared = StateBuffer(rows, state._structure, len(state))
    shared.jobs[:], shared.cpu[:] = state._jobs, state._cpu
    return rows
