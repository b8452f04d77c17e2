"""The raw state, and rewards and observations that are written in Python."""

import copy

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence
from gymnasium.vector import AutoresetMode
from systems import FEATURED, FINE

import safesched
from safesched import Task

ID = "safesched/Scheduling-v0"


def early(step):
    """The built-in ``early`` reward, from the raw state."""

    def lost(state):
        return (state.pending & ~state.can_finish) @ state.cost

    return lost(step.before) - lost(step.after) - step.missed @ step.before.cost


def seen(state):
    return np.hstack([state.can_finish, state.time_left / state.deadline])


def test_the_state_is_that_of_a_schedule_worked_by_hand():
    tasks = [Task("h", "hard", 1, 4, 4), Task("s", "soft", 3, 3, 5, cost=7, first_arrival=1)]
    steps = []
    env = safesched.SchedulingEnv(
        safesched.build_system(tasks), reward=lambda step: steps.append(step) or -step.cost
    )
    env.reset(seed=1)
    rewards = [env.step(action)[1] for action in (2, 1, 0, 1)]
    first, state = steps[0].before, steps[1].after
    assert (first.age.tolist(), first.work.tolist()) == ([[0, -1]], [[0, -1]])
    assert (state.age.tolist(), state.work.tolist()) == ([[2, 1]], [[0, 1]])
    assert (state.time_left.tolist(), state.max_remaining.tolist()) == ([[2, 2]], [[1, 2]])
    assert (state.bound.tolist(), state.cost.tolist()) == ([[True, False]], [0, 7])
    assert [step.after.can_finish[0, 1] for step in steps] == [True, True, False, False]
    assert [step.ran[0].tolist() for step in steps] == [[0, 0], [0, 1], [1, 0], [0, 1]]
    assert [step.finished[0].tolist() for step in steps] == [[0, 0], [0, 0], [1, 0], [0, 0]]
    assert [step.missed[0].tolist() for step in steps] == [[0, 0], [0, 0], [0, 0], [0, 1]]
    assert [step.arrived[0].tolist() for step in steps] == [[0, 1], [0, 0], [0, 0], [1, 0]]
    assert rewards == [0, 0, 0, -7]
    with pytest.raises(ValueError, match="read-only"):
        state.age[0, 0] = 1


def test_the_state_shows_every_feature():
    tasks = [
        Task("long", "soft", 4, 3, 8, cost=1, preemptive=False, guarantee="1 of 3"),
        Task("late", "soft", 1, 8, 8, cost=1, jitter=2),
    ]
    with pytest.warns(UserWarning, match="miss"):
        system = safesched.build_system(tasks, switch_time=1)
        env = safesched.SchedulingEnv(system, shield="none")
    env.reset(seed=1)
    states = [env.step(0) and env.state() for _ in range(11)]
    assert [state.awaits_release[0, 1] for state in states[:2]] == [True, False]
    assert [state.dispatch_left[0] for state in states[:2]] == [1, 0]
    assert [state.holder[0] for state in states[:5]] == [0, 0, 0, 0, 2]
    assert [state.late_work[0] for state in states[:5]] == [-1, -1, 2, 3, -1]
    assert [states[tick].history[0, 0] for tick in (1, 2, 10)] == [0, 1, 3]
    assert [states[tick].bound[0, 0] for tick in (2, 10)] == [False, True]


@pytest.mark.parametrize("mode", [AutoresetMode.NEXT_STEP, AutoresetMode.SAME_STEP])
@pytest.mark.parametrize(("system", "events"), [("2H5S", False), (FINE, True)])
def test_a_python_reward_is_treated_as_a_built_in_one(mode, system, events):
    options = {"system": system, "event_steps": events, "autoreset_mode": mode}
    options |= {"shaping": 0.5, "reward_centre": 2, "reward_scale": 0.25, "intervention_penalty": 1}
    ours, theirs = (
        gymnasium.make_vec(ID, 5, reward=reward, max_episode_steps=17, **options)
        for reward in (early, "early")
    )
    ours.reset(seed=1), theirs.reset(seed=1)
    for actions in np.random.default_rng(1).integers(ours.single_action_space.n, size=(60, 5)):
        assert ours.step(actions)[1] == pytest.approx(theirs.step(actions)[1], rel=1e-5, abs=1e-5)


def test_a_python_observation_is_called_once_for_all_copies():
    calls = []
    env = gymnasium.make_vec(ID, 600, observation=lambda s: calls.append(len(s)) or seen(s))
    compact = gymnasium.make_vec(ID, 600)
    env.reset(seed=1), compact.reset(seed=1)
    calls.clear()
    for actions in np.random.default_rng(1).integers(8, size=(20, 600)):
        expected = compact.step(actions)[0]
        assert np.allclose(env.step(actions)[0], np.hstack([expected[:, 0::5], expected[:, 2::5]]))
    assert calls == [600] * 20


@pytest.mark.filterwarnings("error")
def test_python_shapes_pass_the_checker_and_survive_a_copy():
    space = gymnasium.spaces.Box(0, 1, (14,))
    env = gymnasium.make(ID, observation=seen, observation_space=space, reward=early).unwrapped
    check_env(env, skip_render_check=True)
    twin = copy.deepcopy(env)
    for action in range(30):
        assert data_equivalence(env.step(action % 8), twin.step(action % 8), exact=True)


@pytest.mark.parametrize("system", [FINE, FEATURED])
def test_event_steps_account_for_every_tick_and_job(system):
    steps = []
    events = safesched.SchedulingEnv(
        system, event_steps=True, reward=lambda step: steps.append(step) or -step.cost
    )
    events.reset(seed=3)
    infos = [events.step(events.action_masks().argmax())[4] for _ in range(40)]
    ticks = safesched.SchedulingEnv(system)
    ticks.reset(seed=3)
    for info, step in zip(infos, steps, strict=True):
        each = [ticks.step(ticks.action_masks().argmax())[4] for _ in range(info["ticks"])]
        assert info["cost"] == sum(one["cost"] for one in each) == step.missed @ step.after.cost
        ran = np.bincount([one["action"] for one in each], minlength=ticks.action_space.n)
        assert step.ran[0].tolist() == ran[:-1].tolist()
        assert np.array_equal(step.after.age, ticks.state().age)
    assert sum(info["ticks"] for info in infos) > 2 * len(infos)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reward": lambda step: step.missed}, r"shape \(3, 7\).*shape \(3,\)"),
        ({"reward": lambda step: 1.0}, r"shape \(\)"),
        ({"reward": lambda step: None}, "reward function"),
        ({"reward": lambda step: step.cost + np.inf}, "finite"),
        ({"reward": 3}, "a name or a function"),
        ({"observation": lambda state: state.age[0]}, "a row for each copy"),
        ({"observation": lambda state: [["a"], ["b"]]}, "no array of numbers"),
        ({"observation": seen, "observation_space": gymnasium.spaces.Box(0, 1, (3,))}, r"\(14,\)"),
        ({"observation_space": gymnasium.spaces.Box(0, 1, (35,))}, "its own space"),
    ],
)
def test_a_faulty_shape_is_told_what_to_return(options, message):
    with pytest.raises(safesched.InputError, match=message):
        env = safesched.SchedulingVectorEnv(3, **options)
        env.reset(seed=1)
        env.step([0, 0, 0])
