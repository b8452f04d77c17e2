"""Our DQN with a user's functions, on several systems, and asked about batches of states."""

import re
from pathlib import Path

import numpy as np
import pytest

import safesched
from safesched import Agent, InputError

SMALL = {"steps": 1500, "width": 8, "environments": 32, "batch": 32, "engine": "java"}
ENGINES = ["java", pytest.param("pytorch", marks=pytest.mark.slow)]


def deadline(step):
    return -step.cost


def deadlines(state):
    return state.time_left


def weights(agent, folder):
    agent.save(folder, overwrite=True)
    return (folder / "weights.bin").read_bytes()


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("hold", [1, 0])
def test_functions_train_the_weights_that_the_same_built_in_shapes_do(engine, hold, tmp_path):
    # With a whole discount and scale, every sum of rewards is exact.
    settings = SMALL | {"engine": engine, "hold": hold, "normalise": False}
    settings |= {"discount": 1, "reward_scale": 1}
    if engine == "pytorch":  # Large enough for two threads.
        settings |= {"width": 128, "batch": 256}
    ours, built_in = (
        Agent.train("dqn", "2H5S", settings=settings | shapes)
        for shapes in (
            {"reward": deadline, "observation": deadlines},
            {"reward": "deadline", "observation": "nn-dl"},
        )
    )
    assert weights(ours, tmp_path) == weights(built_in, tmp_path)
    assert ours.training.settings["engine"] == engine


def test_a_reward_sees_steps_that_add_up():
    steps = []

    def reward(step):
        steps.append(step)
        return -step.cost

    agent = Agent.train("dqn", "2H5S", settings=SMALL | {"reward": reward, "hold": 0})
    assert sum(step.ticks.sum() for step in steps) == agent.training.steps
    for step in steps:
        assert step.cost == pytest.approx(step.missed @ step.after.cost)
        pending = step.before.pending + step.arrived - step.finished - step.missed
        assert (pending == step.after.pending).all()
        assert not step.replaced.any()


def test_an_agent_with_functions_is_compared_saved_and_loaded(tmp_path):
    def parts(state):
        return {"left": state.time_left / 10, "can": state.can_finish}

    agent = Agent.train("dqn", "1H2S", settings=SMALL | {"reward": deadline, "observation": parts})
    agent.save(tmp_path / "agent")
    with pytest.raises(InputError, match="observation=function"):
        Agent.load(tmp_path / "agent")
    with pytest.raises(InputError, match="observation"):
        Agent.load(tmp_path / "agent", observation=deadlines)
    loaded = Agent.load(tmp_path / "agent", observation=parts, reward=deadline)
    first, second = safesched.compare(
        "1H2S", {"trained": agent, "loaded": loaded}, ticks=1000, out=tmp_path / "report"
    )
    assert (first.mean_cost, first.hard_misses) == (second.mean_cost, 0)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("where", ["reward", "observation", "callback"])
def test_an_exception_reaches_the_caller_as_itself(engine, where):
    error, calls = KeyError("mine"), []

    def failing(given):
        calls.append(given)
        if len(calls) == 3:
            raise error
        return {"reward": deadline, "observation": deadlines, "callback": len}[where](given)

    settings = SMALL | {"engine": engine} | ({} if where == "callback" else {where: failing})
    with pytest.raises(KeyError) as raised:
        Agent.train(
            "dqn", "1H2S", settings=settings, callback=failing if where == "callback" else None
        )
    assert raised.value is error


def test_an_exception_in_play_reaches_the_caller_as_itself(tmp_path):
    broken = []

    def seen(state):
        return state.time_left / (1 // (not broken))

    agent = Agent.train("dqn", "1H2S", settings=SMALL | {"observation": seen})
    broken.append(True)
    with pytest.raises(ZeroDivisionError):
        safesched.evaluate("1H2S", agent)
    with pytest.raises(ZeroDivisionError):
        safesched.compare("1H2S", {"mine": agent}, out=tmp_path)


@pytest.mark.parametrize("name", ["dqn", "tables"])
def test_a_callback_gets_each_row_and_can_stop_the_training(name, tmp_path):
    rows = []

    def callback(row):
        rows.append(row)
        return len(rows) < 5

    settings = SMALL if name == "dqn" else {"steps": 400_000}
    agent = Agent.train(name, "1H2S", settings=settings, callback=callback)
    assert len(rows) == 5
    assert agent.training.steps == rows[-1]["time/total_timesteps"] < settings["steps"] / 2
    assert weights(agent, tmp_path)


@pytest.mark.parametrize("name", ["dqn", "generalist"])
def test_values_and_actions_of_a_batch_are_those_of_its_copies(name):
    agent = Agent(name, "2H5S", settings=SMALL if name == "dqn" else None)
    env = safesched.SchedulingEnv("2H5S")
    envs = safesched.SchedulingVectorEnv(8, "2H5S")
    env.reset(seed=3)
    envs.reset(seed=1)
    for _ in range(50):
        values, actions = agent.values(envs.state()), agent.act(envs.state())
        assert (values.argmax(axis=1) == actions).all()
        assert np.isneginf(values[~envs.action_masks()]).all()
        assert agent.act(env) == actions[2]
        env.step(actions[2])
        envs.step(actions)
    with pytest.raises(InputError, match="no values"):
        Agent("edf", "2H5S").values(envs.state())
    with pytest.raises(InputError, match="another system"):
        agent.act(safesched.Simulator("1H2S").state())


def test_a_dqn_of_several_systems_plays_another():
    systems = (safesched.generate_system(seed=seed, soft=3) for seed in range(3))
    agent = Agent.train("dqn", systems, settings=SMALL)
    assert safesched.evaluate("3H6S", agent, ticks=1000).hard_misses == 0
    assert agent.for_system("3H6S").values(safesched.Simulator("3H6S", 2).state()).shape == (2, 10)


def test_the_features_of_jobs_have_names():
    env = safesched.SchedulingEnv("1H2S", observation="jobs")
    env.reset(seed=1)
    seen, *_ = env.step(3)  # Every task's first job arrives at tick 1.
    columns = dict(zip(safesched.job_features(), seen.reshape(4, -1).T.tolist(), strict=True))
    assert (columns["bound"], columns["idle"]) == ([1, 0, 0, 0], [0, 0, 0, 1])


@pytest.mark.slow
def test_the_tutorial_trains_a_safe_dqn_that_beats_density(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = Path(__file__).parents[2] / "docs/getting-started/custom-reward.md"
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        exec(block, names)
    results = {result.agent: result for result in names["ranking"]}
    assert [result.hard_misses for result in results.values()] == [0, 0, 0]
    gap = results["mine"].minus(results["density"])
    assert gap.mean + gap.ci95 < 0
    assert len(names["log"]) == 40
    assert "mcts" in (tmp_path / "runs/custom-reward/report.html").read_text()
