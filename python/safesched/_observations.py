"""Observations that are Python functions, or dictionaries with the mask inside."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from safesched._errors import InputError
from safesched._state import ObservationFunction, State, checked

_KEYS = {"tianshou": ("obs", "mask"), "rllib": ("observations", "action_mask")}
"""Where each library looks for the observation and for the mask."""


class Layout:
    """What an observation function gives for one copy: an array, or a dictionary of arrays."""

    def __init__(self, function: ObservationFunction, state: State) -> None:
        self._function = function
        # Two rows tell a batch from a single observation, even in a single environment.
        given = function(state[[0, 0]])
        self.keyed = isinstance(given, Mapping)
        parts = given if isinstance(given, Mapping) else {"": given}
        self.shapes = {key: _row_shape(key, parts[key]) for key in sorted(parts)}
        self.size = sum(math.prod(shape) for shape in self.shapes.values())
        if self.size == 0:
            raise InputError("the observation function gave no numbers. Return at least one.")

    def flat(self, state: State) -> NDArray[np.float32]:
        """Calls the function, and returns a row for each copy, with the keys in rising order."""
        given: Any = self._function(state)
        parts = given if self.keyed else {"": given}
        if not isinstance(parts, Mapping) or parts.keys() != self.shapes.keys():
            raise InputError(
                f"the observation function changed its keys. Always return {list(self.shapes)}."
            )
        copies = len(state)
        arrays = [
            checked(parts[key], "observation", (copies, *shape), np.float32).reshape(copies, -1)
            for key, shape in self.shapes.items()
        ]
        return arrays[0] if len(arrays) == 1 else np.hstack(arrays)

    def shaped(self, flat: NDArray[np.float32]) -> Any:
        """Returns one row of :meth:`flat`, or several, in the form that the function gave."""
        parts, start = {}, 0
        for key, shape in self.shapes.items():
            end = start + math.prod(shape)
            parts[key] = flat[..., start:end].reshape(*flat.shape[:-1], *shape)
            start = end
        return parts if self.keyed else parts[""]

    def space(self, given: spaces.Space[Any] | None) -> spaces.Space[Any]:
        """Returns the given space if it fits, and by default one without bounds."""
        boxes: dict[str, spaces.Space[Any]] = {
            key: spaces.Box(-np.inf, np.inf, shape, np.float32)
            for key, shape in self.shapes.items()
        }
        if given is None:
            return spaces.Dict(boxes) if self.keyed else boxes[""]
        parts = given.spaces if isinstance(given, spaces.Dict) else {"": given}
        fitting = {
            key: box.shape
            for key, box in parts.items()
            if isinstance(box, spaces.Box) and box.dtype == np.float32
        }
        if fitting != self.shapes or len(fitting) != len(parts):
            wanted = (
                f"a Dict of Boxes of float32 with shapes {self.shapes}"
                if self.keyed
                else f"a Box of float32 with shape {self.shapes['']}"
            )
            raise InputError(f"{given} does not fit. Give {wanted}.")
        return given


def _row_shape(key: str, values: Any) -> tuple[int, ...]:
    shape: tuple[int, ...] = np.shape(values)
    if len(shape) < 2 or shape[0] != 2:
        raise InputError(
            f"the observation function gave an array of shape {shape}{key and f' as {key!r}'} for "
            "a state of 2 copies. Return a row for each copy, as "
            "np.hstack([state.time_left, state.max_remaining]) does."
        )
    return shape[1:]


def with_mask(library: str | None, observation: Any, mask: NDArray[Any]) -> Any:
    """Returns an observation with a copy of the mask inside, as a library expects it."""
    if library is None:
        return observation
    seen, allowed = _keys(library)
    return {seen: observation, allowed: mask.astype(_mask_type(library))}


def space_with_mask(library: str | None, space: spaces.Space[Any], actions: int) -> Any:
    if library is None:
        return space
    seen, allowed = _keys(library)
    return spaces.Dict({seen: space, allowed: spaces.Box(0, 1, (actions,), _mask_type(library))})


def _keys(library: str) -> tuple[str, str]:
    if library not in _KEYS:
        raise InputError(f"unknown mask_inside {library!r}. Use one of: {', '.join(_KEYS)}.")
    return _KEYS[library]


def _mask_type(library: str) -> Any:
    # Tianshou subtracts the mask from 1, and RLlib takes its logarithm.
    return np.int8 if library == "tianshou" else np.float32
