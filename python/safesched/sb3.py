"""A vector environment for Stable-Baselines3, which needs the extra ``sb3``."""

import inspect
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.base_class import BaseAlgorithm
from stable_baselines3.common.vec_env import VecEnv
from stable_baselines3.common.vec_env.base_vec_env import VecEnvIndices, VecEnvStepReturn

from safesched._engine import Options
from safesched._errors import InputError
from safesched._policy import Policy
from safesched._systems import System
from safesched._vector import SchedulingVectorEnv

__all__ = ["SchedulingVecEnv"]

_FACTS = "cost", "ticks", "hard_misses", "action", "replaced"


class SchedulingVecEnv(VecEnv):
    """Copies of the environment that step in one call to Java, with masks for ``MaskablePPO``.

    It gives what ``make_vec_env`` would. For statistics of episodes, wrap it in ``VecMonitor``.
    The other keywords are the fields of :class:`safesched.Options`.
    """

    def __init__(
        self,
        num_envs: int = 1,
        system: System = Options.system,
        *,
        max_episode_steps: int | None = 1000,
        render_mode: str | None = None,
        **options: Any,
    ) -> None:
        self._inner = inner = SchedulingVectorEnv(
            num_envs,
            system,
            max_episode_steps=max_episode_steps,
            autoreset_mode=gymnasium.vector.AutoresetMode.SAME_STEP,
            render_mode=render_mode,
            **options,
        )
        super().__init__(num_envs, inner.single_observation_space, inner.single_action_space)
        self.metadata["render_fps"] = inner.metadata["render_fps"]

    def policy(self, model: BaseAlgorithm) -> Policy:
        """Returns a model's greedy policy, which sees and steps as this environment does.

        If the model was trained under ``VecNormalize``, the policy normalises as that now does.
        """
        masked = "action_masks" in inspect.signature(model.predict).parameters
        normaliser = model.get_vec_normalize_env()

        def act(observation: NDArray[np.float32], mask: NDArray[np.bool_]) -> Any:
            if np.count_nonzero(mask) == 1:
                return mask.argmax()
            seen = observation if normaliser is None else normaliser.normalize_obs(observation)
            keywords: dict[str, Any] = {"action_masks": mask} if masked else {}
            return model.predict(seen, deterministic=True, **keywords)[0]

        options = self._inner._engine.options
        return Policy(
            act,
            observation=options.observation,
            event_steps=options.event_steps,
            placement=options.placement,
            name=type(model).__name__,
            mask_inside=options.mask_inside,
        )

    def action_masks(self) -> NDArray[np.bool_]:
        """Returns whether each action is on offer now, with a row per copy."""
        return self._inner.action_masks()

    def reset(self) -> NDArray[np.float32]:
        observations, _ = self._inner.reset(seed=self._seeds)
        self._reset_seeds()
        self._reset_options()
        return observations

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = actions

    def step_wait(self) -> VecEnvStepReturn:
        observations, rewards, _, ended, info = self._inner.step(self._actions)
        columns = (info[key].tolist() for key in _FACTS)
        infos: list[dict[str, Any]] = [
            {
                "cost": cost,
                "ticks": ticks,
                "hard_misses": hard_misses,
                "action": action,
                "replaced": replaced,
                "TimeLimit.truncated": False,
            }
            for cost, ticks, hard_misses, action, replaced in zip(*columns, strict=True)
        ]
        for copy in np.flatnonzero(ended).tolist():
            infos[copy]["TimeLimit.truncated"] = True
            infos[copy]["terminal_observation"] = info["final_obs"][copy]
        return observations, rewards, ended, infos

    def get_images(self) -> Sequence[NDArray[np.uint8] | None]:
        frames: Sequence[NDArray[np.uint8]] = self._inner.render()
        return frames if self.render_mode == "rgb_array" else [None] * self.num_envs

    def close(self) -> None:
        self._inner.close()

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        spaces = "observation_space", "action_space"
        value = getattr(self._inner, "single_" + attr_name if attr_name in spaces else attr_name)
        return [value for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        raise InputError(f"cannot set {attr_name}: the copies are fixed. Make new ones.")

    def env_method(
        self, method_name: str, *method_args: Any, indices: VecEnvIndices = None, **keywords: Any
    ) -> list[Any]:
        if method_name not in ("action_masks", "state", "render"):
            raise InputError(f"cannot call {method_name}. Use action_masks, state or render.")
        rows = getattr(self._inner, method_name)(*method_args, **keywords)
        return [None if rows is None else rows[copy] for copy in self._get_indices(indices)]

    def env_is_wrapped(
        self,
        wrapper_class: type[gymnasium.Wrapper[Any, Any, Any, Any]],
        indices: VecEnvIndices = None,
    ) -> list[bool]:
        return [False for _ in self._get_indices(indices)]
