"""Time to reach a mean cost of 2.10 on 2H5S: our DQN beside Stable-Baselines3's learners.

    python results/benchmarks/python_peers.py [LEARNER[:KEY=VALUE,...] ...] [--seeds 1 2 3]

It needs the packages of scripts/test-peers. Each run is a process of its own, with one thread of
training, timed from its launch. Java compiles on other threads meanwhile, which
--one-core makes it pay for. The greedy policy is measured as it trains, and the clock stops
meanwhile. All learners get the one-hot observation and the early, centred and scaled reward, and
theirs get our vector environment.
"""

import argparse
import ast
import contextlib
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
SETTINGS = {
    # The same network, batch and number of environments for both.
    "dqn": "batch=512,target_interval=50",
    "sb3-dqn": "copies=256,steps=1500000,learning_rate=2e-3,batch_size=512,gamma=0.99,target=50,"
    "width=128",
    # For each, the quickest to the target of 30 random settings, on seeds 100 to 102.
    "dqn-tuned": "environments=128,steps=10000,learning_rate=3e-2,batch=128,discount=0,"
    "target_interval=10,width=8,return_steps=3,shaping=1",
    "sb3-dqn-tuned": "copies=256,steps=200000,learning_rate=3e-2,batch_size=512,gamma=0.9,"
    "target=10,width=64,layers=1,shaping=0.7",
    "sb3-ppo-tuned": "copies=64,n_steps=4,learning_rate=1e-2,batch_size=256,n_epochs=4,gamma=0.9,"
    "gae_lambda=0.7,clip_range=1,width=16,layers=1,shaping=1",
}


class Finished(Exception):
    """The target or the time limit was reached."""


class Race:
    """Keeps one run's clock, and measures its policy each time that has grown by a tenth."""

    def __init__(
        self, target: float, limit: float, clock: Callable[[], float], launched: float
    ) -> None:
        self.target = target
        self.limit = limit
        self.clock = clock
        self.launched = launched
        self.start: float | None = None
        self.start_up = 0.0
        self.due = 0.02
        self.curve: list[dict[str, float]] = []

    def begin(self, *_: object) -> float:
        """Ends the start-up, at the learner's first step."""
        if self.start is None:
            self.start = self.clock()
            self.start_up = self.start - self.launched
        return self.start

    def check(self, steps: int, updates: float, measure: Callable[[int], float]) -> None:
        start = self.begin()
        before = self.clock()
        seconds = before - start
        if seconds < self.due or updates == (self.curve[-1]["updates"] if self.curve else 0):
            return
        cost = measure(TICKS // 16)
        if cost < self.target + 0.08:  # Only a long run decides.
            cost = measure(TICKS)
        self.curve.append({"seconds": seconds, "steps": steps, "updates": updates, "cost": cost})
        if cost <= self.target or seconds >= self.limit:
            raise Finished
        self.due = 1.1 * seconds
        self.start = start + self.clock() - before


def run_ours(settings: dict[str, Any], seed: int, race: Race) -> None:
    import jpype

    def java(name: str) -> Any:
        return jpype.JClass("org.safesched." + name)

    safesched.systems()  # Starts the JVM.
    system = java("env.TaskSystems").load(SYSTEM)
    evaluator = java("training.Evaluator").of(system).withSeed(1000 + seed)

    def report(steps: int, metrics: Any, agent: Any) -> None:
        updates = float(metrics.getOrDefault("train/n_updates", 0.0))
        race.check(
            int(steps), updates, lambda n: float(evaluator.withTicks(n).evaluate(agent).meanCost())
        )

    def progress(what: str, total: int) -> Any:
        return java("agents.Progress$Stage") @ race.begin

    context = java("agents.AgentContext").of(system).withSeed(seed).withThreads(1)
    for key, value in settings.items():
        context = context.withSetting(key, str(value))
    java("agents.Agents").create("dqn", context.withListener(report).withProgress(progress))


def mean_cost(
    policy: Callable[[np.ndarray, np.ndarray], np.ndarray], seed: int, ticks: int
) -> float:
    copies, warm_up = 128, 30
    envs = safesched.SchedulingVectorEnv(copies, SYSTEM, observation="one-hot")
    observations, _ = envs.reset(seed=copies * (1000 + seed))
    costs = []
    for _ in range(warm_up + ticks // copies):
        observations, *_, info = envs.step(policy(observations, envs.action_masks()))
        assert not info["hard_misses"].any()
        costs.append(info["cost"].mean())
    return float(np.mean(costs[warm_up:]))


def run_theirs(learner: str, settings: dict[str, Any], seed: int, race: Race) -> None:
    import torch
    from sb3_contrib import MaskablePPO
    from stable_baselines3 import DQN

    from safesched.sb3 import SchedulingVecEnv

    torch.set_num_threads(1)
    copies, steps = settings.pop("copies"), settings.pop("steps", 10**9)
    env = SchedulingVecEnv(
        copies,
        SYSTEM,
        max_episode_steps=None,
        observation="one-hot",
        reward_centre=2.1,
        reward_scale=1 / 12,
        shaping=settings.pop("shaping", 0),
        parallel=False,
    )
    hidden = [settings.pop("width")] * settings.pop("layers", 2)
    settings |= {"seed": seed, "policy_kwargs": {"net_arch": hidden}}
    if "ppo" in learner:
        torch.distributions.Distribution.set_default_validate_args(False)
        model = MaskablePPO("MlpPolicy", env, **settings)

        def policy(observations, masks):
            return model.predict(observations, action_masks=masks, deterministic=True)[0]
    else:
        rate = settings.pop("learning_rate")
        model = DQN(
            "MlpPolicy",
            env,
            learning_rate=lambda left: rate * max(0, left),
            buffer_size=200_000,
            train_freq=1,
            target_update_interval=settings.pop("target") * copies,
            **settings,
        )

        def policy(observations, masks):
            return model.predict(observations, deterministic=True)[0]

    def callback(*_: object) -> bool:
        race.check(model.num_timesteps, model._n_updates, lambda n: mean_cost(policy, seed, n))
        return True

    model.learn(steps, callback)


def run(text: str, seed: int, race: Race) -> dict[str, Any]:
    """Trains in this process. Start-up covers Python, its imports, and the JVM."""
    learner, _, changes = text.partition(":")
    pairs = (change.split("=") for change in f"{SETTINGS[learner]},{changes}".split(",") if change)
    settings = {key: ast.literal_eval(value) for key, value in pairs}
    with contextlib.suppress(Finished):
        if learner.startswith("dqn"):
            run_ours(settings, seed, race)
        else:
            run_theirs(learner, settings, seed, race)
    return {"start_up": race.start_up, **race.curve[-1]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "learners", nargs="*", default=[name for name in SETTINGS if "tuned" in name]
    )
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4, 5])
    parser.add_argument("--target", type=float, default=2.10, help="the mean cost to reach")
    parser.add_argument("--limit", type=float, default=20, help="seconds for one run")
    parser.add_argument("--one-core", action="store_true", help="on Linux")
    parser.add_argument("--warm", action="store_true", help="skip the run that fills the caches")
    parser.add_argument("--cpu-time", action="store_true", help="for tuning on a busy machine")
    parser.add_argument("--launched", type=float, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.launched:
        clock = time.process_time if given.cpu_time else time.time
        race = Race(given.target, given.limit, clock, 0 if given.cpu_time else given.launched)
        print(json.dumps(run(given.learners[0], given.seeds[0], race)))
        return
    # A wider network than the tuned one needs DJL, which the package keeps out of its process.
    left_out = [jar for jar in _jars.find() if jar.name.startswith(_jars.LEFT_OUT)]
    if any(learner.partition(":")[0] == "dqn" for learner in given.learners):
        os.environ["SAFESCHED_CLASSPATH"] = os.pathsep.join(map(str, left_out))
    # Compiling PyTorch's sources anew at each launch would double their start-up.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if not given.warm:
        subprocess.run(
            [sys.executable, "-c", "import torch._dynamo, safesched.sb3, sb3_contrib"], check=True
        )
    if given.one_core:
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    runs: dict[str, list[tuple[float, float]]] = {learner: [] for learner in given.learners}
    for seed, learner in itertools.product(given.seeds, given.learners):
        command = [sys.executable, __file__, learner, "--seeds", str(seed)]
        command += ["--target", str(given.target), "--limit", str(given.limit)]
        command += ["--cpu-time"] if given.cpu_time else []
        end = json.loads(subprocess.check_output([*command, "--launched", str(time.time())]))
        print(
            f"{learner}, seed {seed}: cost {end['cost']:.3f} after {end['start_up']:.2f} s of "
            f"start-up and {end['seconds']:.3f} s of training ({end['steps']:,} ticks, "
            f"{end['updates'] / end['seconds']:.0f} updates/s)",
            flush=True,
        )
        seconds = end["seconds"] if end["cost"] <= given.target else float("inf")
        runs[learner].append((seconds, end["start_up"] + seconds))
    for learner, times in runs.items():
        training, total = (statistics.median(column) for column in zip(*times, strict=True))
        print(f"{learner}: median {training:.3f} s of training, {total:.2f} s with start-up")


if __name__ == "__main__":
    main()
