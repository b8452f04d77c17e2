import json
import pickle
import subprocess
from pathlib import Path

import gymnasium
import numpy as np
import pytest

import safesched

LAUNCHER = Path(__file__).parents[2] / "safesched"


def idle(observation, mask):
    return len(mask) - 1


def test_gives_the_figures_of_the_command_line():
    command = [LAUNCHER, "evaluate", "2H5S", "--agent", "density", "--ticks", "50000", "--json"]
    printed = json.loads(subprocess.check_output([*command, "--seed", "3"]))
    result = safesched.evaluate("2H5S", "density", ticks=50_000, seed=3)
    for key in "mean_cost", "ci95", "hard_misses", "misses":
        assert getattr(result, key) == printed[key]


def test_a_python_policy_meets_the_same_jobs_as_an_agent():
    ranking = safesched.compare("2H5S", {"mine": idle, "idle": "idle", "best": "density"})
    best, mine, ours = ranking
    assert [result.agent for result in ranking] == ["best", "mine", "idle"]
    assert mine.misses == ours.misses
    assert mine.minus(ours).mean == 0
    assert not mine.minus(ours).significant
    assert mine.mean_cost == pytest.approx(4.194, abs=0.02)
    assert pickle.loads(pickle.dumps(mine)).minus(best).significant


def test_a_policy_sees_what_the_environment_shows():
    env = safesched.SchedulingEnv("2H5S", observation="one-hot")
    shown = [env.reset(seed=5)[0]]

    def policy(observation, mask):
        assert np.array_equal(observation, shown[-1])
        assert np.array_equal(mask, env.action_masks())
        shown.append(env.step(mask.argmax())[0])
        return mask.argmax()

    safesched.evaluate("2H5S", policy, observation="one-hot", ticks=300, seed=5)
    assert len(shown) > 300


def test_an_unsafe_result_is_marked_and_ranked_last():
    def soft_first(observation, mask):
        return 1

    _, last = safesched.compare("example1", {"a": soft_first, "b": "edf"}, shield="none", ticks=999)
    assert (last.agent, last.mean_cost) == ("a", 0)
    assert "UNSAFE" in str(last)


def test_an_agent_acts_in_an_environment():
    env = gymnasium.make("safesched/Scheduling-v0", system="1H2S", max_episode_steps=-1)
    agent = safesched.Agent("density", "1H2S")
    env.reset(seed=1)
    infos = [env.step(agent.act(env))[4] for _ in range(20_000)]
    assert not any(info["replaced"] for info in infos)
    assert np.mean([info["cost"] for info in infos]) == pytest.approx(0.098, abs=0.015)


@pytest.mark.parametrize(("shield", "optimum"), [("mgs", 0.070637), ("edf", 0.194408)])
def test_finds_and_plays_the_optimum(shield, optimum):
    solution = safesched.solve("1H2S", shield=shield)
    assert solution.lower - 1e-6 <= optimum <= solution.upper + 1e-6 <= optimum + 1e-3
    played = safesched.evaluate("1H2S", "optimal", shield=shield)
    assert played.mean_cost == pytest.approx(optimum, abs=2 * played.ci95)


def test_runs_a_network_that_the_command_line_trained(tmp_path):
    folder = tmp_path / "agent"
    train = ["train", "example1", "--agent", "dqn", "--steps", "5000", "--out", folder, "--quiet"]
    subprocess.run([LAUNCHER, *train], check=True)
    assert safesched.evaluate("example1", folder).mean_cost == pytest.approx(2, abs=0.05)


def test_takes_settings():
    agent = safesched.Agent("mcts", "example1", settings={"nodes": 5})
    assert safesched.evaluate("example1", agent, ticks=30).hard_misses == 0
    with pytest.raises(safesched.InputError, match='Did you mean "nodes"'):
        safesched.Agent("mcts", "example1", settings={"node": 5})


def test_refuses_to_mix_systems_or_seeds():
    agent = safesched.Agent("density", "1H2S")
    with pytest.raises(safesched.InputError, match="another system"):
        agent.act(safesched.SchedulingEnv("2H5S"))
    with pytest.raises(safesched.InputError, match="another system"):
        safesched.evaluate("2H5S", agent)
    with pytest.raises(safesched.InputError, match="different jobs"):
        safesched.evaluate("1H2S", agent).minus(safesched.evaluate("1H2S", agent, seed=2))


def test_a_policys_own_error_comes_through():
    with pytest.raises(ZeroDivisionError):
        safesched.evaluate("2H5S", lambda observation, mask: 1 // 0)


def test_training_a_network_says_what_is_missing():
    with pytest.raises((safesched.InputError, safesched.RefusedError), match="PyTorch"):
        safesched.Agent("dqn", "example1")
