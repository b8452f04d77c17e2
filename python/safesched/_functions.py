"""Answers the engine's calls to a user's functions. ``PythonFunctions.java`` is the other side."""

import json
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from safesched import _observations, _state
from safesched._errors import InputError
from safesched._jvm import bridge
from safesched._state import ObservationFunction, RewardFunction, State, Transition

Callback = Callable[[dict[str, float]], object]
"""Takes a row of a training's log, and stops the training by returning ``False``."""

_FACTS = 6
"""The numbers that end a step: the actions asked and played, ticks, hard misses, and the cost."""


class Functions:
    """A reward, an observation and a callback, any of which may be absent."""

    def __init__(
        self,
        system: Any,
        reward: RewardFunction | None = None,
        observation: ObservationFunction | None = None,
        callback: Callback | None = None,
    ) -> None:
        self._reward, self._callback = reward, callback
        self._layout = None
        if reward is not None or observation is not None:
            self._structure = _state.Structure(system)
            first = _state.StateBuffer(bridge().stateRows(system, 1), self._structure, 1).snapshot()
            self._planes = len(first._jobs)
            self._state_size = first._jobs.size + first._cpu.size
            self._layout = None if observation is None else _observations.Layout(observation, first)

    @property
    def order(self) -> dict[str, int | bool]:
        """Which functions there are, in the order of Java's record."""
        return {
            "observed": 0 if self._layout is None else self._layout.size,
            "rewards": self._reward is not None,
            "reports": self._callback is not None,
        }

    def for_java(self) -> Any:
        """Returns the functions as the engine in this process calls them."""
        return bridge().functions(self.answer, *self.order.values())

    def answer(self, kind: object, question: Any) -> bytes:
        if self._callback is not None and kind == "row":
            row = {key: float(value) for key, value in json.loads(bytes(question)).items()}
            verdict = self._callback(row)
            return bytes([verdict is None or bool(verdict)])
        numbers = np.frombuffer(question, np.int32)
        if self._layout is not None and kind == "observe":
            return self._layout.flat(self._states(numbers.reshape(-1, self._state_size))).tobytes()
        assert self._reward is not None
        step = self._transition(numbers)
        return _state.checked(self._reward(step), "reward", step.cost.shape, np.float64).tobytes()

    def _states(self, rows: _state.Ints) -> State:
        jobs = self._planes * len(self._structure.names)
        planes = rows[:, :jobs].reshape(len(rows), self._planes, -1).swapaxes(0, 1)
        return State(self._structure, np.ascontiguousarray(planes), rows[:, jobs:].T)

    def _transition(self, numbers: _state.Ints) -> Transition:
        size, tasks = self._state_size, len(self._structure.names)
        rows = numbers.reshape(-1, 2 * size + 4 * tasks + _FACTS).copy()
        ran, finished, missed, arrived = np.hsplit(rows[:, 2 * size : -_FACTS], 4)
        asked, played, ticks, hard_misses, low, high = rows[:, -_FACTS:].T
        cost = (high.astype(np.int64) << 32 | low.astype(np.uint32)).view(np.float64)
        return Transition(
            self._states(rows[:, :size]),
            self._states(rows[:, size : 2 * size]),
            action=played,
            replaced=played != asked,
            ticks=ticks,
            cost=cost,
            hard_misses=hard_misses,
            ran=ran,
            finished=finished,
            missed=missed,
            arrived=arrived,
        )


def split(name: str, settings: Mapping[str, Any] | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """Returns the settings that are values, and those that are functions."""
    functions = {key: value for key, value in (settings or {}).items() if callable(value)}
    for key in functions:
        if key not in ("reward", "observation") or name.lower() != "dqn":
            raise InputError(
                f"the setting {key} of {name} is a function. Only the reward and the observation "
                "of dqn may be. Give a name or a number."
            )
    return {
        key: value for key, value in (settings or {}).items() if key not in functions
    }, functions
