"""Safe real-time scheduling as a Gymnasium environment, over the Java engine in this process.

Importing the package registers ``safesched/Scheduling-v0``. The JVM starts on first use.
"""

import gymnasium

from safesched._agents import Agent, Solution, solve
from safesched._engine import Options
from safesched._env import SchedulingEnv
from safesched._errors import InputError, JavaError, RefusedError
from safesched._evaluation import Estimate, Evaluation, compare, evaluate
from safesched._systems import agents, load_system, observations, rewards, systems
from safesched._vector import SchedulingVectorEnv

__all__ = [
    "Agent",
    "Estimate",
    "Evaluation",
    "InputError",
    "JavaError",
    "Options",
    "RefusedError",
    "SchedulingEnv",
    "SchedulingVectorEnv",
    "Solution",
    "agents",
    "compare",
    "evaluate",
    "load_system",
    "observations",
    "rewards",
    "solve",
    "systems",
]

gymnasium.register(
    "safesched/Scheduling-v0",
    entry_point="safesched:SchedulingEnv",
    vector_entry_point="safesched:SchedulingVectorEnv",
    max_episode_steps=1000,
)
