"""Holds each exported network to the agent that it came from, under onnxruntime."""

import json

import jpype
import numpy as np
import onnxruntime
import pytest

import safesched
from safesched import Task

SMALL = {"steps": 2000, "environments": 16, "batch": 16, "width": 12, "learning_starts": 100}
SMALL["engine"] = "java"
FEATURED = safesched.build_system(
    [
        Task("loop", "hard", 1, 12, 12, jitter={0: 0.5, 2: 0.5}),
        Task("video", "soft", {2: 0.5, 4: 0.5}, 8, {8: 0.5, 9: 0.5}, 3),
        Task("log", "soft", {1: 0.5, 3: 0.5}, 5, 7, 5, preemptive=False),
    ],
    switch_time=1,
)


def java_values(agent, env, mask):
    """Returns the values that the agent itself gave the actions of its last decision."""
    if agent.name == "generalist":
        ranker = agent._agent.ranker()
        scores = {ranker.candidate(k): ranker.score(k) for k in range(ranker.candidates())}
        return [scores[action] for action in np.flatnonzero(mask)]
    inner, costs = env._engine.steps.get(0), jpype.JDouble[len(mask)]
    agent._agent.guide().costs(inner.state(), inner.actionMask(), costs)
    return -np.array(costs)[mask] * float(agent.training.settings["reward_scale"])


@pytest.mark.filterwarnings("ignore:the model cannot tell")
@pytest.mark.parametrize("system", ["2H5S", FEATURED], ids=["basic", "features"])
@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("dqn", SMALL),
        ("dqn", SMALL | {"observation": "nn", "dueling": False, "prune": False, "layers": 1}),
        ("dqn", SMALL | {"observation": "jobs"}),
        ("dqn", SMALL | {"observation": "jobs", "dueling": False}),
        ("dqn", SMALL | {"hold": 0}),
        ("dqn", SMALL | {"portable": True, "activation": "elu", "widths": (6, 5)}),
        ("dqn", SMALL | {"activation": "leaky-relu"}),
        ("dqn", SMALL | {"activation": "tanh"}),
        ("generalist", {}),
    ],
)
def test_the_model_values_and_chooses_as_the_agent_does(system, name, settings, tmp_path):
    agent = safesched.Agent(name, system, settings=settings)
    agent.export_onnx(tmp_path / "agent.onnx")
    session = onnxruntime.InferenceSession(tmp_path / "agent.onnx")
    env = safesched.SchedulingEnv(system)
    env.reset(seed=1)
    inputs, actions, values = [], [], []
    for _ in range(300):
        given, action = agent.onnx_inputs(env), agent.act(env)
        if given["mask"].sum() > 1:
            inputs.append(given)
            actions.append(action)
            own = np.array(java_values(agent, env, given["mask"][0]))
            values.extend(own - own.max())
        env.step(action)
    batch = {key: np.vstack([given[key] for given in inputs]) for key in inputs[0]}
    their_values, their_actions = session.run(["values", "action"], batch)
    behind = their_values - np.take_along_axis(their_values, their_actions[:, None], axis=1)
    # A difference of two float32 scores carries the rounding of their size, not of its own.
    rounding = max(2e-5, 1e-6 * float(np.abs(their_values[batch["mask"]]).max()))
    assert behind[batch["mask"]] == pytest.approx(values, rel=1e-4, abs=rounding)
    assert their_actions.tolist() == actions
    assert len(actions) > 20
    described = session.get_modelmeta().custom_metadata_map
    assert json.loads(described["system"]) == safesched.load_system(system)
    with pytest.raises(safesched.InputError, match="overwrite=True"):
        agent.export_onnx(tmp_path / "agent.onnx")


@pytest.mark.parametrize("system", ["1H2S", "3H6S", FEATURED], ids=["1H2S", "3H6S", "features"])
@pytest.mark.parametrize("observation", ["one-hot", "compact", "jobs"])
@pytest.mark.parametrize("hold", [1, 0])
def test_the_model_plays_as_the_agent_does_on_the_environments_own_mask(
    system, observation, hold, tmp_path
):
    settings = SMALL | {"observation": observation, "hold": hold, "steps": 50}
    agent = safesched.Agent("dqn", system, settings=settings)
    agent.export_onnx(tmp_path / "agent.onnx")
    session = onnxruntime.InferenceSession(tmp_path / "agent.onnx")
    envs = safesched.SchedulingVectorEnv(64, system, observation=observation)
    seen, _ = envs.reset(seed=1)
    generator, narrowed = np.random.default_rng(1), 0
    for _ in range(60):
        masks = envs.action_masks()
        values, actions = session.run(None, {"observation": seen, "mask": masks})
        assert actions.tolist() == agent.act(envs.state()).tolist()
        narrowed += np.count_nonzero(np.where(masks, values, -np.inf).argmax(axis=1) != actions)
        seen, *_ = envs.step((generator.random(masks.shape) * masks).argmax(axis=1))
    assert narrowed > 0


def test_an_export_that_cannot_narrow_its_mask_warns(tmp_path):
    agent = safesched.Agent("dqn", "1H2S", settings=SMALL | {"observation": "nn-dl"})
    with pytest.warns(UserWarning, match="onnx_inputs"):
        agent.export_onnx(tmp_path / "agent.onnx")
