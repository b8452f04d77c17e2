"""The time of a DQN's training on a Python reward and observation, over that on built-in ones.

    python results/benchmarks/python_shapes.py [STEPS]

The functions are the built-in reward `early` and observation `compact`, rewritten.
"""

import sys
import time

from python_speed import observation, reward

import safesched


def seconds(shapes: dict[str, object]) -> float:
    steps = sys.argv[1] if len(sys.argv) > 1 else "1e6"
    start = time.perf_counter()
    safesched.Agent.train("dqn", "2H5S", settings={"steps": steps} | shapes)
    return time.perf_counter() - start


if __name__ == "__main__":
    safesched.systems()  # Starts the JVM.
    built_in = seconds({"reward": "early", "observation": "compact"})
    ours = seconds({"reward": reward, "observation": observation})
    print(f"built in {built_in:.1f} s, Python {ours:.1f} s: {ours / built_in:.2f} times")
