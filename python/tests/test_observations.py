"""Dictionary observations, and environments that change their system."""

import copy

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import safesched
from safesched import InputError, SchedulingEnv

ID = "safesched/Scheduling-v0"


def parts(state):
    return {"times": np.stack([state.time_left, state.age], axis=2), "can": state.can_finish}


@pytest.mark.filterwarnings("ignore:.*infinity")
@pytest.mark.parametrize("library", [None, "tianshou", "rllib"])
def test_a_dictionary_passes_the_checker_and_a_vector_gives_what_its_copies_do(library):
    options = {"observation": parts, "mask_inside": library}
    check_env(SchedulingEnv(**options), skip_render_check=True)
    ours, theirs = (
        gymnasium.make_vec(ID, 3, vectorization_mode=mode, **options)
        for mode in ("vector_entry_point", "sync")
    )
    np.testing.assert_equal(ours.reset(seed=1)[0], theirs.reset(seed=1)[0])
    for action in range(8):
        seen = ours.step([action] * 3)[0]
        np.testing.assert_equal(seen, theirs.step([action] * 3)[0])
        assert seen in ours.observation_space


@pytest.mark.parametrize(
    ("library", "inner", "key"),
    [("tianshou", "obs", "mask"), ("rllib", "observations", "action_mask")],
)
def test_the_mask_is_where_the_library_looks_for_it(library, inner, key):
    env, plain = SchedulingEnv(mask_inside=library), SchedulingEnv()
    env.reset(seed=1)
    plain.reset(seed=1)
    for _ in range(30):
        seen, *_, info = env.step(7)
        np.testing.assert_equal(seen, {inner: plain.step(7)[0], key: info["action_mask"]})
    policy = safesched.Policy(lambda seen, _: seen[key].argmax(), mask_inside=library)
    assert safesched.evaluate("2H5S", policy, ticks=200).interventions == 0


def drawn(generator):
    return safesched.generate_system(seed=int(generator.integers(1000)))


@pytest.mark.parametrize("listed", [False, True])
def test_each_reset_draws_a_system_and_a_seed_repeats_the_draws(listed):
    systems = [safesched.generate_system(seed=seed) for seed in range(4)] if listed else drawn
    env = gymnasium.make(ID, system=systems)

    def deadlines(seed):
        env.reset(seed=seed)
        return tuple(env.unwrapped.state().deadline)

    first = [deadlines(seed) for seed in (1, *[None] * 6)]
    assert len(set(first)) > 2
    env = copy.deepcopy(env)
    assert [deadlines(seed) for seed in (1, *[None] * 6)] == first


@pytest.mark.parametrize("make", [SchedulingEnv, safesched.SchedulingVectorEnv])
def test_a_reset_takes_a_system_that_keeps_the_spaces(make):
    other = safesched.generate_system(seed=1)
    env, fresh = make(system="2H5S"), make(system=other)
    np.testing.assert_equal(env.reset(seed=1, options={"system": other}), fresh.reset(seed=1))
    action = 7 if make is SchedulingEnv else [7]
    for _ in range(20):
        np.testing.assert_equal(env.step(action), fresh.step(action))
    with pytest.raises(InputError, match="of one size"):
        env.reset(options={"system": "1H2S"})
    with pytest.raises(InputError, match="compact or jobs"):
        make(system="2H5S", observation="one-hot").reset(options={"system": other})
    with pytest.warns(UserWarning, match="sytem"):
        env.reset(options={"sytem": other})
