import csv
import re
import runpy
from pathlib import Path

import gymnasium
import numpy as np
import pytest

import safesched

TWO_JOBS = safesched.build_system(
    [
        safesched.Task("cheap", "soft", 1, 4, 4, cost=1),
        safesched.Task("dear", "soft", 2, 2, 4, cost=10),
    ]
)


def first_allowed(observation, mask):
    return mask.argmax()


def test_verify_gives_an_exact_cost_or_a_run_to_a_miss():
    assert safesched.verify(TWO_JOBS, "edf").mean_cost == pytest.approx(0, abs=1e-8)
    mine = safesched.verify(TWO_JOBS, first_allowed, deterministic=True)
    assert (mine.safe, mine.mean_cost) == (True, pytest.approx(2.5))
    idle = safesched.verify("1H2S", "idle", shield="none")
    assert (idle.safe, idle.mean_cost) == (False, None)
    assert idle.timeline
    assert safesched.verify("1H3S", "edf", states=10).safe is None


@pytest.mark.parametrize("agent", [first_allowed, "cbs"])
def test_verify_gives_no_verdict_on_what_may_have_a_memory(agent):
    with pytest.raises(safesched.InputError, match="from the state alone"):
        safesched.verify(TWO_JOBS, agent)


def test_explain_names_the_decision_that_a_python_policy_loses():
    found = safesched.explain(TWO_JOBS, first_allowed, "optimal", ticks=1600)
    assert found.difference == pytest.approx(2.5)
    assert [task["difference"] for task in found.tasks] == pytest.approx([0, 2.5])
    assert (found.decisions[0]["runs"], found.decisions[0]["against_runs"]) == ("cheap", "dear")
    assert "first_allowed runs cheap" in str(found)


def test_a_regret_is_what_an_action_loses():
    env = gymnasium.make("safesched/Scheduling-v0", system=TWO_JOBS)
    env.reset(seed=1)
    regrets = safesched.Regrets(TWO_JOBS)
    assert regrets(env.unwrapped.state()) == pytest.approx(np.array([[10, 0, 10]]), abs=1e-3)
    with pytest.raises(safesched.InputError, match="another system"):
        safesched.Regrets("1H2S")(env.unwrapped.state())


@pytest.mark.parametrize("reported", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_compare_takes_the_mean_over_seeds(reported, tmp_path):
    out = tmp_path if reported else None
    ranking = safesched.compare("1H2S", ["edf", "random"], ticks=3000, seeds=[4, 5, 6, 7], out=out)
    alone = {
        name: np.array(
            [safesched.evaluate("1H2S", name, ticks=3000, seed=s).mean_cost for s in (4, 5, 6, 7)]
        )
        for name in ("edf", "random")
    }
    best, worst = ranking
    assert [run.mean_cost for run in best.runs] == pytest.approx(alone["edf"])
    assert best.mean_cost == pytest.approx(alone["edf"].mean())
    gaps = alone["random"] - alone["edf"]
    assert worst.minus(best).mean == pytest.approx(gaps.mean())
    assert worst.minus(best).ci95 >= 3.18 * gaps.std(ddof=1) / 2
    assert "4 x 3,000" in str(ranking)
    assert not reported or "IQM cost" in ranking.report.read_text()


@pytest.mark.slow
def test_an_experiment_takes_python_shapes_and_runs_again_only_what_changed(tmp_path):
    def experiment(weight):
        def weighted(step):
            return -weight * step.cost

        def ages(state):
            return state.age / 4

        dqn = {"name": "dqn", "steps": 2000, "width": 8, "environments": 8, "batch": 16}
        return {
            "systems": [TWO_JOBS],
            "agents": [dqn | {"reward": ["early", weighted], "observation": ages}, "edf"],
            "seeds": range(1, 3),
            "evaluation": "exact",
            "ticks": 400,
            "curve_ticks": 0,
        }

    rows = safesched.run(experiment(1), tmp_path)
    assert [row["reward"] for row in rows] == ["early"] * 2 + ["weighted"] * 2 + [None] * 2
    assert [row["observation"] for row in rows] == ["ages"] * 4 + [None] * 2
    assert all(row["mean_cost"] < 1e-6 and row["evaluation"] == "exact" for row in rows)
    with open(tmp_path / "results.csv") as file:
        assert list(rows[0]) == next(csv.reader(file))
    assert tmp_path / "figures/factors.svg" in rows.figures

    assert safesched.run(experiment(1), tmp_path) == rows
    with pytest.warns(UserWarning, match="leave out 2 of the 6 trials"):
        perverse = safesched.run(experiment(-1), tmp_path)
    assert perverse[:2] == rows[:2]
    assert all(row["mean_cost"] > 2 for row in perverse[2:4])
    table = pytest.importorskip("pandas").DataFrame(perverse)
    assert table.groupby("reward").mean_cost.mean().idxmax() == "weighted"


def test_an_experiment_says_what_it_cannot_take(tmp_path):
    with pytest.raises(safesched.InputError, match="may be a function"):
        safesched.run({"systems": "1H2S", "agents": [first_allowed]}, tmp_path)
    with pytest.raises(safesched.InputError, match="unknown agent"):
        safesched.run({"systems": "1H2S", "agents": "densty"}, tmp_path)


@pytest.mark.slow
def test_the_optuna_example_prunes_a_training_that_lags():
    optuna = pytest.importorskip("optuna")
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/optuna_search.py"))
    study = optuna.create_study(pruner=optuna.pruners.MedianPruner(1, n_warmup_steps=16))
    for rate in 3e-3, 1e-5:
        study.enqueue_trial({"learning_rate": rate, "width": 16, "discount": 0.95})
    study.optimize(lambda trial: example["objective"](trial, steps=100_000), n_trials=2)
    assert [trial.state.name for trial in study.trials] == ["COMPLETE", "PRUNED"]
    assert study.best_value < safesched.verify("1H3S", "density").mean_cost


@pytest.mark.slow
def test_the_manual_runs_to_its_end(tmp_path, monkeypatch):
    pytest.importorskip("pandas")
    monkeypatch.chdir(tmp_path)
    page = Path(__file__).parents[2] / "docs/how-to/python-experiments.md"
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        exec(block, names)
    assert len(names["rows"]) == 6
    assert names["checked"].safe
