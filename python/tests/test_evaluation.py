import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from systems import FEATURED, FINE

import safesched
from safesched._comparison import _USUAL, _length

LAUNCHER = [sys.executable, "-m", "safesched"]
FOUND = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])}


def idle(observation, mask):
    return len(mask) - 1


@pytest.mark.slow
def test_gives_the_figures_of_the_command_line():
    command = [*LAUNCHER, "evaluate", "2H5S", "--agent", "density", "--ticks", "50000", "--json"]
    printed = json.loads(subprocess.check_output([*command, "--seed", "3"], env=FOUND))
    result = safesched.evaluate("2H5S", "density", ticks=50_000, seed=3)
    for key in "mean_cost", "ci95", "hard_misses", "misses":
        assert getattr(result, key) == printed[key]


def test_a_python_policy_meets_the_same_jobs_as_an_agent():
    ranking = safesched.compare(
        "2H5S", {"mine": idle, "idle": "idle", "best": "density"}, ticks=20_000
    )
    best, mine, ours = ranking
    assert [result.agent for result in ranking] == ["best", "mine", "idle"]
    assert mine.misses == ours.misses
    assert mine.minus(ours).mean == 0
    assert not mine.minus(ours).significant
    assert mine.mean_cost == pytest.approx(4.194, abs=0.04)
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


@pytest.mark.slow
def test_runs_a_network_that_the_command_line_trained(tmp_path):
    folder = tmp_path / "agent"
    train = ["train", "example1", "--agent", "dqn", "--steps", "5000", "--out", folder, "--quiet"]
    subprocess.run([*LAUNCHER, *train], check=True, env=FOUND)
    assert safesched.evaluate("example1", folder).mean_cost == pytest.approx(2, abs=0.05)


def test_takes_settings():
    agent = safesched.Agent("mcts", "example1", settings={"nodes": 5})
    assert safesched.evaluate("example1", agent, ticks=30).hard_misses == 0
    with pytest.raises(safesched.InputError, match='Did you mean "nodes"'):
        safesched.Agent("mcts", "example1", settings={"node": 5})


def test_warns_when_a_search_can_change_no_choice():
    agent = safesched.Agent("mcts", "2H5S", settings={"nodes": 1, "prior": "generalist"})
    with pytest.warns(UserWarning, match="too small to change any choice"):
        safesched.evaluate("2H5S", agent, ticks=100)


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


@pytest.mark.parametrize("system", [FINE, FEATURED])
def test_a_policy_on_event_steps_is_asked_when_the_environment_would_ask(system):
    def ages(state):
        return state.age

    def policy(observation, mask):
        asked.append(observation.tolist())
        return mask.argmax()

    asked = []
    safesched.evaluate(
        system, safesched.Policy(policy, observation=ages, event_steps=True), ticks=2000
    )
    evaluated, asked = asked, []
    env = safesched.SchedulingEnv(system, observation=ages, event_steps=True)
    observation, _ = env.reset(seed=1)
    while len(asked) < len(evaluated):
        mask = env.action_masks()
        observation = env.step(policy(observation, mask) if mask.sum() > 1 else mask.argmax())[0]
    assert asked == evaluated
    assert 20 < len(asked) < 500


def test_each_policy_has_its_own_observation_and_ticks():
    def noting(label):
        return lambda observation, mask: shapes.update({label: np.shape(observation)}) or 0

    shapes = {}
    entries = {
        "plain": noting("plain"),
        "own": safesched.Policy(noting("own"), observation=lambda state: state.age[:, :2]),
        "density": "density",
    }
    ranking = safesched.compare("2H5S", entries, ticks={"plain": 300, "own": 200})
    assert shapes == {"plain": (35,), "own": (2,)}
    assert {r.agent: r.ticks for r in ranking} == {"plain": 300, "own": 200, "density": 100_000}
    with pytest.raises(safesched.InputError, match="not among"):
        safesched.compare("2H5S", entries, ticks={"mcts": 5})


def test_a_comparison_shows_as_a_table():
    odd = "<b>$\\oops$"
    ranking = safesched.compare(FINE, {"a": "density", "b": "density", odd: "idle"})
    best, twin, worst = ranking.table()
    assert best["cost_per_second"] == pytest.approx(best["mean_cost"] * 1e5)
    assert (twin["difference"], worst["agent"]) == (0, odd)
    assert worst["difference"] == pytest.approx(worst["mean_cost"] - best["mean_cost"])
    assert ["tie" in line for line in str(ranking).splitlines()[-3:]] == [False, True, False]
    assert "&lt;b&gt;" in ranking._repr_html_()


@pytest.mark.slow
def test_a_comparison_draws_its_figures(tmp_path):
    ranking = safesched.compare("2H5S", {"density": "density", "$\\oops$": "idle"})
    costs, misses = ranking.plot_costs(), ranking.plot_misses()
    assert [bar.get_width() for bar in costs.patches] == [one.mean_cost for one in ranking]
    assert misses.images[0].get_array()[1].tolist() == [0, 0, 100, 100, 100, 100, 100]
    for ax in costs, misses:
        ax.figure.savefig(tmp_path / "chart.png")


@pytest.mark.slow
def test_writes_the_report_of_the_same_figures(tmp_path):
    entries = {"mine v1.2": idle, "best": "density", "fixed-priority": "fixed-priority"}
    plain = safesched.compare(FEATURED, entries, ticks=3000)
    reported = safesched.compare(FEATURED, entries, ticks=3000, out=tmp_path / "out")
    assert plain.report is None
    assert (str(reported), repr(reported[0].tasks)) == (str(plain), repr(plain[0].tasks))
    assert "mine v1.2" in reported.report.read_text()
    with pytest.raises(ZeroDivisionError):
        safesched.compare("2H5S", {"mine": lambda *_: 1 // 0}, out=tmp_path / "failed")


def test_a_slow_planner_gets_fewer_ticks_unless_they_are_given():
    planner = safesched.Agent("mcts", "example1", settings={"nodes": 5000})
    assert _length(_USUAL, planner) < 1000
    assert _length(100_000, planner) == _length(_USUAL, safesched.Agent("edf", "4S")) == 100_000


def test_a_wrong_name_is_refused_before_any_agent_runs():
    with pytest.raises(safesched.InputError, match='Did you mean "mcts"'):
        safesched.compare("2H5S", {"first": lambda *_: 1 // 0, "second": "mtcs"})


def test_bounds_the_optimum_from_below():
    found = safesched.bound("1H2S", ticks=20_000)
    assert 0.03 < found.lower_bound < 0.070637 + 2 * found.ci95
    with pytest.raises(safesched.InputError, match="arrivals"):
        safesched.bound("1H2S", method="guess")
