"""Trains real learners. These tests need PyTorch, so scripts/test-peers runs them apart."""

import gymnasium
import numpy as np
import pytest
import torch
from gymnasium.utils.env_checker import data_equivalence
from sb3_contrib import MaskablePPO
from sb3_contrib.common.maskable.utils import get_action_masks
from stable_baselines3 import DQN, PPO
from stable_baselines3.common.env_checker import check_env
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.vec_env import VecMonitor, VecNormalize, VecVideoRecorder

import safesched
from safesched.sb3 import SchedulingVecEnv

ID = "safesched/Scheduling-v0"


class Tally(gymnasium.Wrapper):
    hard_misses = 0
    replaced = 0

    def step(self, action):
        *result, info = super().step(action)
        self.hard_misses += info["hard_misses"]
        self.replaced += info["replaced"]
        return *result, info


@pytest.mark.filterwarnings("error")
def test_passes_their_checker():
    check_env(gymnasium.make(ID))


@pytest.mark.parametrize("shield", ["mgs", "edf", "none"])
def test_dqn_ignores_masks_and_misses_only_without_a_shield(shield):
    env = Tally(gymnasium.make(ID, system="2H5S", shield=shield))
    DQN("MlpPolicy", env, seed=1, exploration_fraction=0.5).learn(600)
    assert env.replaced > 0
    assert (env.hard_misses > 0) == (shield == "none")


def test_the_usual_entry_points_work(tmp_path):
    DQN("MlpPolicy", ID, learning_starts=10).learn(30)
    envs = VecVideoRecorder(make_vec_env(ID, 2), str(tmp_path), lambda step: step == 0, 8)
    MaskablePPO("MlpPolicy", envs, n_steps=32, n_epochs=1).learn(64)
    envs.close()
    (video,) = tmp_path.glob("*.mp4")
    assert video.stat().st_size > 2000


@pytest.mark.parametrize("events", [False, True])
def test_the_adapter_gives_what_their_own_vector_environment_does(events):
    options = {"max_episode_steps": 7, "event_steps": events}
    ours = SchedulingVecEnv(3, render_mode="rgb_array", **options)
    theirs = make_vec_env(ID, 3, seed=5, env_kwargs=options)
    ours.seed(5)
    assert np.array_equal(ours.reset(), theirs.reset())
    for actions in np.random.default_rng(1).integers(8, size=(20, 3)):
        (*arrays, infos), (*their_arrays, their_infos) = ours.step(actions), theirs.step(actions)
        assert data_equivalence(arrays, their_arrays, exact=True)
        assert np.array_equal(get_action_masks(ours), get_action_masks(theirs))
        for info, their_info in zip(infos, their_infos, strict=True):
            assert their_info.keys() - info.keys() <= {"action_mask", "episode"}
            assert all(np.array_equal(info[key], their_info[key]) for key in info)
    assert np.array_equal(ours.render(), theirs.render())


def test_a_policy_normalises_as_its_training_did():
    envs = SchedulingVecEnv(4, observation=lambda state: 100.0 * state.age)
    normalised = VecNormalize(VecMonitor(envs), norm_reward=False)
    model = PPO("MlpPolicy", normalised, n_steps=16, n_epochs=1, seed=1).learn(64)
    act, everything = envs.policy(model).act, np.ones(8, bool)
    for _ in range(10):
        expected = model.predict(normalised.step(np.zeros(4, int))[0], deterministic=True)[0]
        assert [act(raw, everything) for raw in normalised.get_original_obs()] == list(expected)


def test_our_dqn_trains_beside_their_pytorch():
    agent = safesched.Agent("dqn", "example1", settings={"steps": 20_000})
    assert safesched.evaluate("example1", agent).mean_cost == pytest.approx(2, abs=0.05)
    assert torch.ones(2).sum() == 2


def test_our_dqn_trains_on_pytorch_with_functions_that_use_pythons_torch():
    import torch

    def observation(state):
        return torch.tanh(torch.tensor(state.time_left / 5)).numpy()

    settings = {"observation": observation, "reward": lambda step: -step.cost, "steps": 5000}
    agent = safesched.Agent.train("dqn", "1H2S", settings=settings)
    assert agent.training.settings["engine"] == "pytorch"
    assert safesched.evaluate("1H2S", agent, ticks=500).hard_misses == 0
