"""The single environment."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from safesched import _jvm
from safesched._engine import RENDER_MODES, Engine, Options, checked_render_mode, system_option
from safesched._errors import InputError
from safesched._state import State
from safesched._systems import System

Observation = Any
"""An array, or a dictionary of arrays."""

Systems = System | Sequence[System] | Callable[[np.random.Generator], System]
"""One system, several to draw from, or a function that draws one with the given generator."""


class SchedulingEnv(gymnasium.Env[Observation, Any]):
    """A Gymnasium environment in which the agent schedules one CPU.

    Action ``i`` runs task ``i``, and the last action idles.

    A step is one tick, or with ``event_steps=True`` the time until the next decision.
    An action that is not allowed never raises: it is replaced, and ``info["replaced"]`` says so.
    Under a shield, no sequence of actions misses a hard deadline. Nothing ever terminates.
    With a list of systems, or a function, each reset draws one. All must have the same spaces.
    The other keywords are the fields of :class:`Options`.

    ```python
    env = safesched.SchedulingEnv("2H5S", shield="mgs")
    observation, info = env.reset(seed=1)
    for _ in range(100):
        action = env.action_space.sample(mask=info["action_mask"])
        observation, reward, terminated, truncated, info = env.step(action)
    ```
    """

    metadata = {"render_modes": RENDER_MODES, "render_fps": 4}

    def __init__(
        self, system: Systems = Options.system, *, render_mode: str | None = None, **options: Any
    ) -> None:
        self.render_mode = checked_render_mode(render_mode)
        self._systems = system if callable(system) or isinstance(system, list | tuple) else None
        first: Any = self._draw(np.random.default_rng(0)) or system
        self._engine = Engine(Options(first, **options), 1, False, render_mode == "rgb_array")
        self._seeded = False
        self._bind()
        self.observation_space = self._engine.observation_space
        self.action_space = spaces.Discrete(len(self.task_names) + 1)
        for other in system if isinstance(system, list | tuple) else ():
            self._engine.on(other)

    def _draw(self, generator: np.random.Generator) -> Any:
        systems: Any = self._systems
        if systems is None or callable(systems):
            return systems and systems(generator)
        if not systems:
            raise InputError("the list of systems is empty. Give at least one.")
        return systems[generator.integers(len(systems))]

    def _bind(self) -> None:
        """Looks up once all that a step needs: each lookup costs about as much as a tick."""
        engine = self._engine
        self.task_names = engine.structure.names
        plain = not callable(engine.options.observation) and engine.options.mask_inside is None
        shaped = callable(engine.options.reward) or callable(engine.options.observation)
        self._bound: tuple[Any, ...] = (
            self._play_shaped if shaped else engine.steps.stepOne,
            engine.observations[0].copy if plain else partial(engine.seen, 0),
            engine.masks[0].copy,
            *(engine.facts[key].item for key in ("cost", "ticks", "hard_misses", "action")),
        )

    def _play_shaped(self, action: int) -> float:
        self._engine.chosen[0] = action
        self._engine.step()
        return float(self._engine.rewards[0])

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Starts an episode. A seed gives the jobs that ``evaluate`` gives every agent for it.

        ``options["system"]`` is the system to play, until a reset gives or draws another.
        """
        super().reset(seed=seed)
        system = system_option(options) or self._draw(self.np_random)
        if system is not None:
            self._engine = self._engine.on(system)
            self._seeded = False
            self._bind()
        if seed is None and not self._seeded:
            seed = int(self.np_random.integers(2**63))
        self._seeded = True
        engine = self._engine
        engine.reset({0: seed})
        if self.render_mode == "human":
            self.render()
        return engine.seen(0), {"action_mask": engine.masks[0].copy()}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Takes one step. ``info["cost"]`` is its true cost, whatever the reward."""
        if _jvm.forked:
            _jvm.refuse_fork()
        play, observation, mask, cost, ticks, hard_misses, played = self._bound
        chosen = operator.index(action)
        reward = float(play(chosen))
        info = {
            "cost": cost(),
            "ticks": ticks(),
            "hard_misses": hard_misses(),
            "action": played(),
            "replaced": played() != chosen,
            "action_mask": mask(),
        }
        if self.render_mode == "human":
            self.render()
        return observation(), reward, False, False, info

    def action_masks(self) -> NDArray[np.bool_]:
        """Returns whether each action is on offer now."""
        mask: NDArray[np.bool_] = self._engine.masks[0].astype(np.bool_)
        return mask

    def state(self) -> State:
        """Returns the raw state, as arrays with one row."""
        return self._engine.state(anew=True)

    def render(self) -> Any:
        """Returns a Gantt chart (``rgb_array``) or text (``ansi``), or prints text (``human``)."""
        if self.render_mode == "human":
            print(self._engine.render(0))
        return self._engine.render(0) if self.render_mode in ("ansi", "rgb_array") else None

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_bound"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_systems": None} | state)
        self._bind()
