"""Java environments, and NumPy views of the buffers that they fill."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from gymnasium import spaces

from safesched import _systems
from safesched._errors import InputError
from safesched._jvm import as_long, java, python_errors, view

RENDER_MODES = ["ansi", "human"]


@dataclass(frozen=True)
class Options:
    """How an environment is put together. These are the keywords of ``gymnasium.make``."""

    system: _systems.System = "2H5S"
    """A built-in name, a file, or a dictionary in the native format."""
    shield: str = "mgs"
    """``mgs``, ``edf`` or ``none``."""
    observation: str = "compact"
    """One of :func:`observations`."""
    reward: str = "early"
    """One of :func:`rewards`."""
    placement: str = "mask"
    """``mask`` offers only safe actions. ``replace-idle`` and ``replace-random`` offer all."""
    hard_penalty: float | None = None
    """For a hard miss. By default 1,000 times the dearest soft miss."""
    intervention_penalty: float = 0.0
    """For each action that is replaced."""
    shaping: float = 0.0
    """The weight of a potential that pays for progress on a job."""
    reward_centre: float = 0.0
    """Added to each reward. The mean cost centres it."""
    reward_scale: float = 1.0
    """Multiplies each reward, after that."""


class Engine:
    """Copies of an environment. Each array has a row per copy, and the next step overwrites it."""

    def __init__(
        self, options: Options, copies: int, time_limit: int | None, reset: str, parallel: bool
    ) -> None:
        with python_errors():
            system = _systems.load(options.system)
            builder = _builder(system, options)
            if time_limit is not None:
                builder.timeLimit(time_limit)
            mode = java("env.VectorEnvironment$AutoReset").valueOf(reset)
            shared = java("training.internal.python.SharedSteps")
            self.steps = steps = shared(builder, copies, mode, parallel)
        # A pickle holds the system itself, since its file may be gone by then.
        options = replace(options, system=_systems.as_dict(system))
        self._recipe = options, copies, time_limit, reset, parallel
        self.task_names = tuple(str(task.name()) for task in system.tasks())
        box = self.steps.get(0).observationSpace()
        low, high = (np.array(bound, np.float32) for bound in (box.low(), box.high()))
        self.observation_space = spaces.Box(low, high, dtype=np.float32)

        self.chosen = view(steps.chosen, np.int32, copies)
        self.observations = view(steps.observations, np.float32, copies, -1)
        self.final_observations = view(steps.finalObservations, np.float32, copies, -1)
        self.masks = view(steps.masks, np.int8, copies, -1)
        self.final_masks = view(steps.finalMasks, np.int8, copies, -1)
        self.rewards = view(steps.rewards, np.float32, copies)
        self.truncated = view(steps.truncated, np.bool_, copies)
        self.facts = {
            "cost": view(steps.costs, np.float64, copies),
            "hard_misses": view(steps.hardMisses, np.int32, copies),
            "action": view(steps.actions, np.int32, copies),
            "replaced": view(steps.replaced, np.bool_, copies),
        }

    def reset(self, copy: int, seed: int | None) -> None:
        """Starts an episode in one copy. Call ``steps.show()`` before reading the arrays."""
        if seed is None:
            self.steps.get(copy).reset()
        else:
            self.steps.get(copy).reset(as_long(seed))

    def render(self, copy: int) -> str:
        return str(self.steps.get(copy).render())

    def __reduce__(self) -> tuple[Any, ...]:
        return Engine, self._recipe, bytes(self.steps.save())

    def __setstate__(self, saved: bytes) -> None:
        self.steps.restore(saved)


def checked_render_mode(mode: str | None) -> str | None:
    if mode is not None and mode not in RENDER_MODES:
        raise InputError(f"unknown render_mode {mode!r}. Use one of: {', '.join(RENDER_MODES)}.")
    return mode


def _builder(system: Any, options: Options) -> Any:
    placements = {
        str(one.name()).lower().replace("_", "-"): one for one in java("env.Placement").values()
    }
    if options.placement not in placements:
        raise InputError(
            f"unknown placement {options.placement!r}. Use one of: {', '.join(placements)}."
        )
    builder = (
        java("env.Environment")
        .builder(system)
        .shield(java("shields.ShieldKind").named(str(options.shield)).create(system.structure()))
        .placement(placements[options.placement])
        .observation(str(options.observation))
        .reward(str(options.reward))
        .interventionPenalty(float(options.intervention_penalty))
        .shaping(float(options.shaping))
        .rewardCentre(float(options.reward_centre))
        .rewardScale(float(options.reward_scale))
    )
    if options.hard_penalty is not None:
        builder.hardPenalty(float(options.hard_penalty))
    return builder
