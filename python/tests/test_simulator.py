import numpy as np
import pytest
from systems import FEATURED

import safesched
from safesched import Task


def coin(short):
    return safesched.build_system([Task("s", "soft", {1: 0.2, 2: short, 3: 0.8 - short}, 4, 4, 1)])


def test_the_future_follows_the_model_and_not_the_environments_draws():
    def imagined(seed):
        """Returns whether the job finishes in its second tick: in truth, and in imagination."""
        env.reset(seed=seed)
        env.step(0)
        if not env.state().pending[0, 0]:
            return None
        simulator.imagine(env.state(), seed)
        guessed = simulator.step(np.zeros(400, int)).finished.mean()
        env.step(0)
        return not env.state().pending[0, 0], guessed

    env = safesched.SchedulingEnv(coin(0.4))
    simulator = safesched.Simulator(coin(0.2), 400)
    truths, guesses = zip(*filter(None, map(imagined, range(20))), strict=True)
    assert set(truths) == {True, False}
    assert guesses == pytest.approx([0.2 / 0.8] * len(guesses), abs=0.09)


def test_equal_seeds_give_common_random_numbers():
    simulator = safesched.Simulator("2H5S", 3)
    simulator.imagine(safesched.SchedulingEnv("2H5S").state(), [7, 7, 8])
    arrivals = np.stack([simulator.step([0, 7, 7]).arrived for _ in range(100)], axis=1)
    assert np.array_equal(arrivals[0], arrivals[1])
    assert not np.array_equal(arrivals[1], arrivals[2])


def test_takes_on_every_part_of_a_state_with_features():
    envs = safesched.SchedulingVectorEnv(64, FEATURED)
    simulator = safesched.Simulator(FEATURED, 64)
    envs.reset(seed=1)
    met = set()
    for actions in np.random.default_rng(1).integers(4, size=(400, 64)):
        envs.step(actions)
        state = envs.state()
        simulator.imagine(state, 1)
        for key in "age", "work", "history", "awaits_release", "holder", "loaded", "late_work":
            assert np.array_equal(getattr(simulator.state(), key), getattr(state, key)), key
            met |= {key} if np.ptp(getattr(state, key).astype(int), axis=0).any() else set()
        assert np.array_equal(simulator.action_masks(), envs.action_masks())
    assert len(met) == 7


@pytest.mark.slow
def test_a_planner_written_with_it_beats_its_rollout_policy():
    futures, actions = 8, 4
    simulator = safesched.Simulator("1H2S", futures * actions)

    def plan(state, mask):
        if mask.sum() == 1:
            return mask.argmax()
        simulator.imagine(state, np.tile(rng.integers(2**63, size=futures), actions))
        cost = simulator.step(np.repeat(range(actions), futures)).cost
        for _ in range(6):
            cost += simulator.step(simulator.action_masks().argmax(axis=1)).cost
        return np.where(mask, cost.reshape(actions, futures).mean(axis=1), np.inf).argmin()

    rng = np.random.default_rng(1)
    planned = safesched.evaluate("1H2S", safesched.Policy(plan, observation=None), ticks=1500)
    plain = safesched.evaluate("1H2S", lambda _, mask: mask.argmax(), ticks=1500)
    assert planned.minus(plain).mean < 0
    assert planned.minus(plain).significant


def test_refuses_what_does_not_fit():
    simulator = safesched.Simulator("2H5S", 3)
    state = safesched.SchedulingVectorEnv(2, "2H5S").state()
    for given, seed, message in [
        (safesched.SchedulingEnv("3H6S").state(), 1, "another system"),
        (state, 1, "Give 1, or 3"),
        (state[0], [1, 2], "3 integers"),
        (np.zeros(35), 1, "no State"),
    ]:
        with pytest.raises(safesched.InputError, match=message):
            simulator.imagine(given, seed)
