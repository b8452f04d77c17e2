"""Steps per second from Python, beside Gymnasium's CartPole.

python results/benchmarks/python_speed.py

The ratio of the Python reward and observation is to the built-in ones.
Rounds alternate between the contenders, so that a slow moment of the machine touches them all.
"""

import statistics
import time
from collections.abc import Callable

import gymnasium
import numpy as np

import safesched

ID = "safesched/Scheduling-v0"
COPIES = 1024
ROUNDS = 7
SECONDS = 0.3


def reward(step: safesched.Transition) -> np.ndarray:
    """Charges a miss once it is certain, as the built-in reward does."""
    before, after = ((s.pending & ~s.can_finish) @ s.cost for s in (step.before, step.after))
    return before - after - step.cost


def observation(state: safesched.State) -> np.ndarray:
    """Shows five scaled numbers for each task, as the built-in observation does."""
    left, work = state.time_left, state.max_remaining
    scaled = [times / state.deadline for times in (work, left, state.age)]
    return np.hstack([state.can_finish, work / np.maximum(left, 1), *scaled], dtype=np.float32)


def single(env: gymnasium.Env) -> Callable[[], int]:
    actions = np.random.default_rng(1).integers(env.action_space.n, size=2000).tolist()
    env.reset(seed=1)

    def play() -> int:
        for action in actions:
            _, _, terminated, truncated, _ = env.step(action)
            if terminated or truncated:
                env.reset()
        return len(actions)

    return play


def vector(env: gymnasium.vector.VectorEnv) -> Callable[[], int]:
    batches = np.random.default_rng(1).integers(env.single_action_space.n, size=(997, COPIES))
    played = 0
    env.reset(seed=1)

    def play() -> int:
        nonlocal played
        played += 1
        env.step(batches[played % len(batches)])
        return COPIES

    return play


def rate(play: Callable[[], int]) -> float:
    steps = 0
    start = time.perf_counter()
    while time.perf_counter() - start < SECONDS:
        steps += play()
    return steps / (time.perf_counter() - start)


def main() -> None:
    one, many = "CartPole-v1, single", "CartPole-v1, SyncVectorEnv"
    contenders = {
        one: (single(gymnasium.make("CartPole-v1")), one),
        "2H5S, single": (single(gymnasium.make(ID)), one),
        many: (vector(gymnasium.make_vec("CartPole-v1", COPIES, "sync")), many),
        "CartPole-v1, its NumPy vector": (vector(gymnasium.make_vec("CartPole-v1", COPIES)), many),
        "2H5S, vector": (vector(gymnasium.make_vec(ID, COPIES)), many),
        "2H5S, vector, one thread": (vector(gymnasium.make_vec(ID, COPIES, parallel=False)), many),
        "2H5S, vector, one-hot": (
            vector(gymnasium.make_vec(ID, COPIES, observation="one-hot")),
            many,
        ),
        "2H5S, vector, Python shapes": (
            vector(gymnasium.make_vec(ID, COPIES, reward=reward, observation=observation)),
            "2H5S, vector",
        ),
    }
    rates: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(1 + ROUNDS):
        for name, (play, _) in contenders.items():
            rates[name].append(rate(play))
    print(f"{'':<30} {'steps/s':>11} {'range':>24} {'ratio':>6}")
    for name, (_, peer) in contenders.items():
        warm = rates[name][1:]
        median = statistics.median(warm)
        spread = f"{min(warm):,.0f} to {max(warm):,.0f}"
        ratio = median / statistics.median(rates[peer][1:])
        print(f"{name:<30} {median:>11,.0f} {spread:>24} {ratio:>6.2f}")


if __name__ == "__main__":
    main()
