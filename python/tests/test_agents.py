"""Training, saving and loading the engine's agents."""

import time
from pathlib import Path

import pytest

import safesched


def test_trains_with_progress_saves_and_loads(tmp_path):
    reports = []
    agent = safesched.Agent.train(
        "tables", "1H2S", settings={"steps": 50_000}, progress=lambda *given: reports.append(given)
    )
    assert reports[-1][1] == reports[-1][2] > 0
    assert (agent.training.settings["steps"], agent.training.hard_misses) == ("50000", 0)
    agent.save(tmp_path / "agent")
    loaded = safesched.Agent.load(tmp_path / "agent")
    assert (loaded.name, loaded.training) == ("tables", agent.training)
    ours, theirs = (safesched.evaluate("1H2S", one, ticks=5000) for one in (agent, loaded))
    assert ours.mean_cost == theirs.mean_cost
    with pytest.raises(safesched.InputError, match="overwrite=True"):
        loaded.save(tmp_path / "agent")
    loaded.save(tmp_path / "agent", overwrite=True)


def test_says_why_it_cannot_save_load_or_export(tmp_path):
    agent = safesched.Agent("edf", "1H2S")
    assert agent.training is None
    for call, message in [
        (agent.save, "by its name"),
        (agent.export_onnx, "no network"),
        (lambda _: agent.onnx_inputs(safesched.SchedulingEnv("1H2S")), "no network"),
        (safesched.Agent.load, "agent.json"),
    ]:
        with pytest.raises(safesched.InputError, match=message):
            call(tmp_path / "nothing")
    assert list(tmp_path.iterdir()) == []


def test_an_error_in_the_progress_function_ends_the_work():
    with pytest.raises(ZeroDivisionError):
        safesched.evaluate("2H5S", "idle", ticks=10**12, progress=lambda *_: 1 // 0)


@pytest.mark.slow
def test_trains_a_network_that_needs_pytorch_without_loading_it_here():
    reports = []
    settings = {"steps": 20_000, "width": 128, "layers": 2, "batch": 512}
    agent = safesched.Agent(
        "dqn", "example1", settings=settings, progress=lambda *r: reports.append(r)
    )
    assert reports[-1][1] >= 20_000
    assert safesched.evaluate("example1", agent).mean_cost == pytest.approx(2, abs=0.05)


@pytest.mark.slow
def test_draws_a_bar_for_long_work(capsys):
    def slow(observation, mask):
        time.sleep(0.002)
        return 0

    safesched.evaluate("example1", slow, ticks=500, progress=True)
    assert "evaluating: 100%" in capsys.readouterr().err
    safesched.evaluate("example1", slow, ticks=500)
    assert capsys.readouterr().err == ""


def test_saving_leaves_a_users_own_weights(tmp_path: Path) -> None:
    mine = tmp_path / "weights.bin"
    mine.write_text("my own work")
    agent = safesched.Agent.train("tables", "simple", settings={"steps": 100})
    with pytest.raises(safesched.InputError, match=r"weights\.bin"):
        agent.save(tmp_path)
    assert mine.read_text() == "my own work"
