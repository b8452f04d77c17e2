"""The engine's own agents, and the optimum."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import gymnasium
import jpype

from safesched import _systems
from safesched._env import SchedulingEnv
from safesched._errors import InputError
from safesched._jvm import as_long, java, python_errors


class Agent:
    """One of :func:`agents` by name, or the folder of a saved one. One that learns trains here.

    ``system`` is what the agent believes in. It may then run on any system of the same structure.
    ``settings`` are those that ``safesched list AGENT`` shows.
    """

    def __init__(
        self,
        name: str | os.PathLike[str],
        system: _systems.System,
        *,
        shield: str = "mgs",
        seed: int = 1,
        settings: Mapping[str, object] | None = None,
    ) -> None:
        self.name = os.fspath(name)
        agents = java("agents.Agents")
        with python_errors():
            believed = _systems.load(system)
            self._structure = believed.structure()
            context = _context(believed, shield, seed, settings)
            is_path = os.sep in self.name or os.path.exists(self.name)
            if self.name in _systems.agents() or not is_path:
                agent = agents.create(self.name, context)
            elif settings:
                raise InputError(f"{self.name}: a saved agent keeps its settings. Leave them out.")
            else:
                folder = jpype.JClass("java.nio.file.Paths").get(os.path.abspath(self.name))
                agent = agents.load(folder, believed)
            adviser = java("training.internal.python.Adviser")
            self._adviser = adviser(agent, self._structure, as_long(seed))

    def act(self, env: gymnasium.Env[Any, Any]) -> int:
        """Returns what the agent would do now in an environment, which may be wrapped."""
        inner = env.unwrapped
        if not isinstance(inner, SchedulingEnv):
            raise InputError(f"{inner} is not a single safesched environment. Give one.")
        with python_errors():
            return int(self._adviser.act(inner._engine.steps.get(0)))

    def _lend(self, system: Any) -> Any:
        difference = system.structure().differenceFrom(self._structure)
        if difference.isPresent():
            raise InputError(f"{self.name} was made for another system: {difference.get()}.")
        return self._adviser.lend()


@dataclass(frozen=True)
class Solution:
    """A proven interval around the least mean cost that a safe scheduler can have."""

    lower: float
    upper: float
    converged: bool
    """Whether the interval is as narrow as was asked. If not, it still holds."""
    states: int
    seconds: float


def solve(
    system: _systems.System, *, shield: str = "mgs", settings: Mapping[str, object] | None = None
) -> Solution:
    """Finds the optimum, or raises :class:`RefusedError` if the system is too large.

    ``settings`` are those of the agent ``optimal``.
    """
    with python_errors():
        context = _context(_systems.load(system), shield, 1, settings)
        found = java("agents.exact.Solver").of(context).solve()
    return Solution(
        float(found.lower()),
        float(found.upper()),
        bool(found.converged()),
        int(found.states()),
        float(found.seconds()),
    )


def _context(system: Any, shield: str, seed: int, settings: Mapping[str, object] | None) -> Any:
    context = (
        java("agents.AgentContext")
        .of(system)
        .withShield(java("shields.ShieldKind").named(str(shield)))
        .withSeed(as_long(seed))
        .withProgress(java("training.internal.python.Interruptible")())
    )
    for key, value in (settings or {}).items():
        context = context.withSetting(key, str(value))
    return context
