"""A reinforcement-learning workbench for safe real-time scheduling.

Tasks share one CPU, and time passes in whole *ticks*. A *hard* task must never miss a deadline, and
each miss of a *soft* task has a cost. An *agent* picks the job to run, and a *shield* forbids the
choices that could lead to a hard miss. The default shield, ``mgs``, is the most general safe
scheduler: it forbids no more than it must.

Start from :class:`SchedulingEnv` to bring your own learner, from :class:`Agent` to train one of
ours, and from :func:`compare` to rank them. Wherever a ``system`` is asked for, give the name of a
built-in one, the path of a file, or what :func:`build_system` returns.

Importing the package registers ``safesched/Scheduling-v0``. The work is done by a Java engine in
this process, whose JVM starts on first use.

```python
import safesched

print(safesched.compare("2H5S", ["density", "edf"], ticks=10_000))
```
"""

import gymnasium

from safesched._agents import Agent, Training
from safesched._benchmark import Scores, benchmark
from safesched._comparison import Comparison, compare
from safesched._diagnosis import Explanation, Regrets, Verification, explain, verify
from safesched._engine import Options
from safesched._env import SchedulingEnv
from safesched._errors import InputError, JavaError, RefusedError
from safesched._evaluation import Estimate, Evaluation, TaskStatistics, evaluate
from safesched._exact import Bound, Solution, bound, solve
from safesched._experiment import Results, run
from safesched._policy import Policy
from safesched._simulator import Simulator
from safesched._state import State, Transition
from safesched._systems import (
    Imported,
    Interrupt,
    Task,
    agents,
    build_system,
    generate_system,
    import_system,
    job_features,
    load_system,
    observations,
    rewards,
    save_system,
    systems,
)
from safesched._vector import SchedulingVectorEnv

__all__ = [
    "Agent",
    "Bound",
    "Comparison",
    "Estimate",
    "Evaluation",
    "Explanation",
    "Imported",
    "InputError",
    "Interrupt",
    "JavaError",
    "Options",
    "Policy",
    "RefusedError",
    "Regrets",
    "Results",
    "SchedulingEnv",
    "SchedulingVectorEnv",
    "Scores",
    "Simulator",
    "Solution",
    "State",
    "Task",
    "TaskStatistics",
    "Training",
    "Transition",
    "Verification",
    "agents",
    "benchmark",
    "bound",
    "build_system",
    "compare",
    "evaluate",
    "explain",
    "generate_system",
    "import_system",
    "job_features",
    "load_system",
    "observations",
    "rewards",
    "run",
    "save_system",
    "solve",
    "systems",
    "verify",
]

gymnasium.register(
    "safesched/Scheduling-v0",
    entry_point="safesched:SchedulingEnv",
    vector_entry_point="safesched:SchedulingVectorEnv",
    max_episode_steps=1000,
)
