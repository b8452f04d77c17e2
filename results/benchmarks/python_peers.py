"""Our DQN beside Stable-Baselines3's learners on 2H5S, with and without start-up.

    python results/benchmarks/python_peers.py defaults|equal [--seeds 1 2 3]

`defaults` times each learner, on its own default settings, until its greedy policy costs 2.10,
which is the cost of density. The clock stops while a policy is measured. `equal` times the two DQNs
through one training of the same network and settings, and then measures their costs.

It needs the packages of scripts/test-peers. Each run is a Python process of its own, which uses the
learner as its manual says. Start-up lasts from the launch to the learner's first step. All learners
get the one-hot observation and the early reward, centred and scaled, and may use every core.
"""

import argparse
import itertools
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import safesched
from safesched import _jars

SYSTEM = "2H5S"
TICKS = 128_000
TARGET = 2.10
LEARNERS = {"defaults": ["ours", "sb3-dqn", "sb3-ppo"], "equal": ["ours", "sb3-dqn"]}

COPIES = 256
UPDATES = 2000
EQUAL_OURS = {
    "steps": COPIES * UPDATES,
    "environments": COPIES,
    "widths": (128, 128),
    "batch": 256,
    "replay": 200_000,
    "learning_rate": 2e-3,
    "discount": 0.97,
    "target_interval": 50,
    "huber": 1,
    # Their DQN has none of these: a dueling head, pruning, and the shield's mask.
    "dueling": False,
    "prune": False,
    "training_shield": "replace-idle",
}
EQUAL_THEIRS = {
    "policy_kwargs": {"net_arch": [128, 128]},
    "batch_size": 256,
    "buffer_size": 200_000,
    "learning_rate": lambda left: 2e-3 * max(0, left),
    "gamma": 0.97,
    "target_update_interval": 50 * COPIES,
    "train_freq": 1,
    "learning_starts": 0,
}

# Their DQN's exploration follows its budget, so that is about what it gets through in the limit.
THEIR_STEPS_A_SECOND = 3000


def run_ours(match: str, seed: int, launched: float, limit: float) -> dict[str, float]:
    """Stops at one row of the log after another, until the agent of that row is good enough."""
    for last_row in itertools.count(1):
        rows: list[Any] = []
        reports: list[float] = []
        agent = safesched.Agent.train(
            "dqn",
            SYSTEM,
            seed=seed,
            settings={"engine": "pytorch"} | (EQUAL_OURS if match == "equal" else {}),
            callback=lambda row, rows=rows, last=last_row: (
                rows.append(row) or match == "equal" or len(rows) < last
            ),
            progress=lambda *_, reports=reports: reports.append(time.time()),
        )
        seconds = time.time() - reports[0]
        if last_row == 1:
            start_up = reports[0] - launched
        cost = safesched.evaluate(SYSTEM, agent, ticks=TICKS, seed=1000 + seed).mean_cost
        if match == "equal" or cost <= TARGET or seconds >= limit:
            break
    return {"start_up": start_up, "seconds": seconds, "cost": cost, "steps": agent.training.steps}


def mean_cost(policy: Callable[[Any, Any], Any], seed: int, ticks: int) -> float:
    copies, warm_up = 128, 30
    envs = safesched.SchedulingVectorEnv(copies, SYSTEM, observation="one-hot")
    observations, _ = envs.reset(seed=copies * (1000 + seed))
    costs = []
    for _ in range(warm_up + ticks // copies):
        observations, *_, info = envs.step(policy(observations, envs.action_masks()))
        assert not info["hard_misses"].any()
        costs.append(info["cost"].mean())
    return float(np.mean(costs[warm_up:]))


def run_theirs(
    match: str, learner: str, seed: int, launched: float, limit: float
) -> dict[str, float]:
    from sb3_contrib import MaskablePPO
    from stable_baselines3 import DQN

    from safesched.sb3 import SchedulingVecEnv

    env = SchedulingVecEnv(
        COPIES if match == "equal" else 1,
        SYSTEM,
        max_episode_steps=None,
        observation="one-hot",
        reward_centre=2.1,
        reward_scale=1 / 12,
    )
    masked = learner == "sb3-ppo"
    settings = EQUAL_THEIRS if match == "equal" else {}
    model = (MaskablePPO if masked else DQN)("MlpPolicy", env, seed=seed, **settings)

    def policy(observations: Any, masks: Any) -> Any:
        keywords = {"action_masks": masks} if masked else {}
        return model.predict(observations, deterministic=True, **keywords)[0]

    start = time.time()
    end = {"start_up": start - launched, "seconds": 0.0}

    def goes_on(*_: object) -> bool:
        """Measures the policy once a second. Only a long run decides."""
        nonlocal start
        seconds = time.time() - start
        if seconds < end["seconds"] + 1:
            return True
        cost = mean_cost(policy, seed, TICKS // 16)
        if cost < TARGET + 0.08 or seconds >= limit:
            cost = mean_cost(policy, seed, TICKS)
        end.update(seconds=seconds, cost=cost)
        start = time.time() - seconds
        return cost > TARGET and seconds < limit

    if match == "equal":
        model.learn(COPIES * UPDATES)
        end.update(seconds=time.time() - start, cost=mean_cost(policy, seed, TICKS))
    else:
        model.learn(int(THEIR_STEPS_A_SECOND * limit), goes_on)
    return end | {"steps": model.num_timesteps}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("match", choices=LEARNERS)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--limit", type=float, default=20, help="seconds for one run of defaults")
    parser.add_argument("--warm", action="store_true", help="skip the run that fills the caches")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.child:
        learner, rest = given.child[0], (given.seeds[0], float(given.child[1]), given.limit)
        ours = learner == "ours"
        print(
            json.dumps(
                run_ours(given.match, *rest) if ours else run_theirs(given.match, learner, *rest)
            )
        )
        return
    # Building our jars, or compiling PyTorch's sources, is no part of a start-up.
    _jars.find()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if not given.warm:
        imports = "import torch._dynamo, safesched.sb3, sb3_contrib"
        subprocess.run([sys.executable, "-c", imports], check=True)
    runs: dict[str, list[dict[str, float]]] = {learner: [] for learner in LEARNERS[given.match]}
    for seed, learner in itertools.product(given.seeds, runs):
        command = [sys.executable, __file__, given.match, "--seeds", str(seed)]
        command += ["--limit", str(given.limit), "--child", learner, str(time.time())]
        end = json.loads(subprocess.check_output(command))
        print(
            f"{learner}, seed {seed}: cost {end['cost']:.3f} after {end['start_up']:.2f} s of "
            f"start-up and {end['seconds']:.2f} s of training ({end['steps']:,} ticks)",
            flush=True,
        )
        runs[learner].append(end)
    for learner, ends in runs.items():
        cost, training = (statistics.mean(end[key] for end in ends) for key in ("cost", "seconds"))
        total = training + statistics.mean(end["start_up"] for end in ends)
        print(f"{learner}: cost {cost:.3f} after {training:.2f} s, or {total:.2f} s with start-up")


if __name__ == "__main__":
    main()
