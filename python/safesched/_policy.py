"""Python policies, as the evaluator runs them."""

import operator
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from safesched import _engine, _observations, _state
from safesched._jvm import bridge, view
from safesched._progress import Meter
from safesched._state import ObservationFunction

Act = Callable[[Any, NDArray[np.bool_]], Any]
"""Takes an observation and the mask of the actions on offer, and returns an action."""


@dataclass(frozen=True)
class Policy:
    """Your own scheduler: a function from an observation and a mask to an action.

    The other fields say which observation and which kind of step the function expects, so that
    :func:`evaluate` and :func:`compare` call it as the environment did in training.

    ```python
    def earliest_deadline(state, mask):
        jobs = [task for task in range(len(mask) - 1) if mask[task]]
        return min(jobs, key=lambda task: state.time_left[0, task], default=len(mask) - 1)


    policy = safesched.Policy(earliest_deadline, observation=None)
    print(safesched.evaluate("1H2S", policy, ticks=1_000))
    ```
    """

    act: Act
    """Takes one observation and the mask of the actions on offer, and returns an action."""
    _: KW_ONLY
    observation: str | ObservationFunction | None = "compact"
    """As in :class:`Options`. With ``None``, ``act`` gets the :class:`State`, with one row."""
    event_steps: bool = False
    """Whether it is asked at decisions only, and not in every tick."""
    placement: str = "mask"
    """As in :class:`Options`."""
    name: str = "policy"
    """What :func:`evaluate` calls it."""
    mask_inside: str | None = None
    """As in :class:`Options`."""


def as_agent(policy: Policy, system: Any, meter: Meter) -> Any:
    """Returns a Java agent that asks the policy. It must run on the calling thread."""
    shown = policy.observation
    name = None if shown is None else _engine.name_of("observation", shown)
    shared = bridge().foreignAgent(system.structure(), bridge().observation(name))
    mask = view(shared.mask, np.bool_, -1)
    states = _state.StateBuffer(shared.states, _state.Structure(system), 1)
    look: Callable[[], Any] = states.snapshot
    if isinstance(shown, str):
        look = view(shared.observation, np.float32, -1).copy
    elif shown is not None:
        look = _looking_through(shown, states)

    def ask() -> int:
        meter.poll()
        seen = _observations.with_mask(policy.mask_inside, look(), mask)
        return operator.index(policy.act(seen, mask.copy()))

    return shared.asking(ask, policy.event_steps, _engine.placement(policy.placement))


def _looking_through(
    function: ObservationFunction, states: _state.StateBuffer
) -> Callable[[], Any]:
    layout = _observations.Layout(function, states.snapshot())
    return lambda: layout.shaped(layout.flat(states.snapshot())[0])
