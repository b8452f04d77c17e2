"""The vector environment."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium import spaces
from gymnasium.error import ResetNeeded
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from safesched._engine import RENDER_MODES, Engine, Options, checked_render_mode, system_option
from safesched._errors import InputError
from safesched._state import State
from safesched._systems import System

Array = NDArray[Any]


class SchedulingVectorEnv(VectorEnv[Array, Any, Array]):
    """Copies of :class:`SchedulingEnv` that step in one call to Java, over shared buffers.

    It gives what Gymnasium's ``SyncVectorEnv`` would, in each of its auto-reset modes. With
    ``copy=False`` the arrays returned are the buffers themselves, which the next step overwrites.
    From 512 copies on it uses every core, unless ``parallel=False``; the results are the same.

    ```python
    envs = safesched.SchedulingVectorEnv(64, "2H5S")
    observations, info = envs.reset(seed=1)
    observations, rewards, terminated, truncated, info = envs.step(envs.action_masks().argmax(1))
    ```
    """

    metadata = {
        "render_modes": RENDER_MODES,
        "render_fps": 4,
        "autoreset_mode": AutoresetMode.NEXT_STEP,
    }

    def __init__(
        self,
        num_envs: int = 1,
        system: System = Options.system,
        *,
        max_episode_steps: int | None = None,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        copy: bool = True,
        parallel: bool = True,
        render_mode: str | None = None,
        **options: Any,
    ) -> None:
        mode = AutoresetMode(autoreset_mode)
        limit = None if max_episode_steps == -1 else max_episode_steps
        if limit is not None and limit < 1:
            raise InputError(f"max_episode_steps {limit} is too short. Use at least 1, or -1.")
        if callable(system) or isinstance(system, list | tuple):
            raise InputError(
                "the copies of this vector share one system. To draw one for each episode, "
                "call gymnasium.make_vec with vectorization_mode='sync'."
            )
        self.render_mode = checked_render_mode(render_mode)
        drawn = render_mode == "rgb_array"
        self._engine = Engine(Options(system, **options), num_envs, parallel, drawn)
        self._copy = copy
        self._mode = mode
        self._limit = np.iinfo(np.int64).max if limit is None else limit
        self._elapsed = np.zeros(num_envs, np.int64)
        self._resetting: NDArray[np.bool_] | None = None
        self._seeded = np.zeros(num_envs, np.bool_)
        self._ready = False
        self.metadata = {**self.metadata, "autoreset_mode": mode}
        self.num_envs = num_envs
        self.task_names = self._engine.structure.names
        self.single_observation_space = self._engine.observation_space
        self.single_action_space = spaces.Discrete(len(self.task_names) + 1)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)

    def reset(
        self,
        *,
        seed: int | Sequence[int | None] | None = None,
        options: dict[str, Any] | None = None,
    ) -> tuple[Array, dict[str, Any]]:
        """Resets copy ``i`` with ``seed + i``, or only those in ``options["reset_mask"]``.

        ``options["system"]`` gives all copies another system, which must keep the spaces.
        """
        count = self.num_envs
        seeds: Sequence[int | None] = [None] * count
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seeds = range(int(seed), int(seed) + count)
        elif seed is not None:
            seeds = seed
        chosen = np.array((options or {}).get("reset_mask", np.ones(count, np.bool_)))
        if len(seeds) != count or chosen.shape != (count,) or chosen.dtype != np.bool_:
            raise InputError(f"give one seed or {count}, and a reset_mask of {count} booleans.")
        system = system_option(options, "reset_mask")
        if system is not None:
            if not chosen.all():
                raise InputError("all copies share a system. Leave reset_mask out to change it.")
            self._engine = self._engine.on(system)
            self.task_names = self._engine.structure.names
            self._seeded[:] = False
        engine = self._engine
        starts: dict[int, int | None] = {}
        for copy in np.flatnonzero(chosen).tolist():
            fresh = seeds[copy] is None and not self._seeded[copy]
            starts[copy] = int(self.np_random.integers(2**63)) if fresh else seeds[copy]
        engine.reset(starts)
        self._elapsed[chosen] = 0
        if self._resetting is not None:
            self._resetting &= ~chosen
        self._seeded |= chosen
        self._ready = bool(self._seeded.all())
        if self.render_mode == "human":
            self.render()
        info = {"action_mask": self._out(engine.masks), "_action_mask": chosen}
        return engine.seen(slice(None), self._copy), info

    def step(self, actions: ArrayLike) -> tuple[Array, Array, Array, Array, dict[str, Any]]:
        """Plays one action in each copy.

        In the mode ``NEXT_STEP``, the step after a truncation only resets. No time passes in it, so
        its ``ticks`` are 0, and ``_cost`` and the like mark its facts as absent. The mean cost is
        the sum of ``cost`` over the sum of ``ticks``.
        """
        if not self._ready:
            raise ResetNeeded("Call reset() on every copy before step().")
        engine = self._engine
        engine.choose(actions)
        engine.step()
        self._elapsed += 1
        everywhere = played = np.ones(self.num_envs, np.bool_)
        if self._resetting is not None:
            played = ~self._resetting
            self._blank(self._resetting)
            self._restart(self._resetting)
        truncated = self._elapsed >= self._limit
        out = self._out
        info: dict[str, Any] = {}
        for key, values in engine.facts.items():
            info[key] = out(values)
            info["_" + key] = out(played)
        self._resetting = None
        if truncated.any():
            if self._mode is AutoresetMode.NEXT_STEP:
                self._resetting = truncated.copy()
            elif self._mode is AutoresetMode.SAME_STEP:
                info.update(self._final_info(truncated))
                self._restart(truncated)
        info.update(action_mask=out(engine.masks), _action_mask=everywhere)
        if self.render_mode == "human":
            self.render()
        observations = engine.seen(slice(None), self._copy)
        return observations, out(engine.rewards), ~everywhere, truncated, info

    def _restart(self, rows: NDArray[np.bool_]) -> None:
        self._elapsed[rows] = 0
        self._engine.restart(np.flatnonzero(rows))

    def _blank(self, rows: NDArray[np.bool_]) -> None:
        """Takes back a step. Java plays every copy, which does not alter the next episode."""
        engine = self._engine
        for values in engine.rewards, *engine.facts.values():
            values[rows] = 0
        engine.facts["action"][rows] = len(self.task_names)

    def state(self) -> State:
        """Returns the raw state, as arrays with a row per copy."""
        return self._engine.state()

    def action_masks(self) -> NDArray[np.bool_]:
        """Returns whether each action is on offer now, with a row per copy."""
        return self._out(self._engine.masks.view(np.bool_))

    def render(self) -> Any:
        """Renders each copy, as :meth:`SchedulingEnv.render` does."""
        frames = (self._engine.render(copy) for copy in range(self.num_envs))
        if self.render_mode == "human":
            print(*frames, sep="\n")
        return tuple(frames) if self.render_mode in ("ansi", "rgb_array") else None

    def _out(self, array: Array) -> Array:
        return array.copy() if self._copy else array

    def _final_info(self, ended: NDArray[np.bool_]) -> dict[str, Any]:
        engine = self._engine
        last = np.full(self.num_envs, None, dtype=object)
        for copy in np.flatnonzero(ended):
            last[copy] = engine.seen(int(copy))
        facts = {}
        for key, values in {**engine.facts, "action_mask": engine.masks}.items():
            facts[key] = values.copy()
            facts[key][~ended] = 0
            facts["_" + key] = ended.copy()
        return {
            "final_obs": last,
            "_final_obs": ended.copy(),
            "final_info": facts,
            "_final_info": ended.copy(),
        }
