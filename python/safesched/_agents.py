"""The engine's own agents."""

import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from safesched import _onnx, _systems, _training
from safesched._env import SchedulingEnv
from safesched._errors import InputError
from safesched._jvm import as_long, as_path, bridge, python_errors
from safesched._progress import Meter, Progress


@dataclass(frozen=True)
class Training:
    """What it took to train an agent."""

    steps: int
    """The ticks of experience."""
    seconds: float
    hard_misses: int
    settings: Mapping[str, str]
    """All of them, defaults included."""


class Agent:
    """One of :func:`agents` by name, or the folder of a saved one. One that learns trains here.

    ``system`` is what the agent believes in. It may then run on any system of the same structure.
    ``settings`` are those that ``safesched list AGENT`` shows. ``progress`` says whether to draw a
    bar, or is a function of the stage's name, the units done and their total.
    """

    _affordable = sys.maxsize
    """The ticks of evaluation that take some tens of seconds."""

    def __init__(
        self,
        name: str | os.PathLike[str],
        system: _systems.System,
        *,
        shield: str = "mgs",
        seed: int = 1,
        settings: Mapping[str, object] | None = None,
        progress: Progress = None,
    ) -> None:
        self.name = os.fspath(name)
        with python_errors(), Meter(progress) as meter:
            believed = _systems.load(system)
            if not is_folder(self.name):
                agent = _training.make("create", self.name, believed, shield, seed, settings, meter)
                context = _training.context(believed, shield, seed, settings, meter)
                factory = bridge().agentFactory(self.name)
                self._affordable = int(factory.suggestedTicks(context))
            elif settings:
                raise InputError(f"{self.name}: a saved agent keeps its settings. Leave them out.")
            else:
                agent = bridge().loadAgent(as_path(self.name), believed)
            self._adopt(agent, believed, seed)

    def _adopt(self, agent: Any, system: Any, seed: int) -> None:
        self._agent = agent
        self._structure = system.structure()
        self._adviser = bridge().adviser(agent, self._structure, as_long(seed))

    @classmethod
    def train(
        cls,
        name: str,
        system: _systems.System,
        *,
        shield: str = "mgs",
        seed: int = 1,
        settings: Mapping[str, object] | None = None,
        progress: Progress = None,
    ) -> "Agent":
        """Trains an agent as ``safesched train`` does, even one that could run without that."""
        trained = cls.__new__(cls)
        trained.name = name
        with python_errors(), Meter(progress) as meter:
            believed = _systems.load(system)
            agent = _training.make("train", name, believed, shield, seed, settings, meter)
            trained._adopt(agent, believed, seed)
        return trained

    @classmethod
    def load(cls, folder: str | os.PathLike[str], *, seed: int = 1) -> "Agent":
        """Loads an agent that :meth:`save` or the command line wrote. No code in it is run."""
        loaded = cls.__new__(cls)
        with python_errors():
            agent = bridge().loadAgent(as_path(folder), None)
            loaded.name = str(agent.provenance().agent())
            loaded._adopt(agent, agent.provenance().system(), seed)
        return loaded

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Saves a trained agent, for :meth:`load` and for the command line's ``--agent``."""
        with python_errors():
            if self.training is None:
                raise InputError(f"{self.name} has learnt nothing to save. Use it by its name.")
            if bridge().holdsAgent(as_path(folder)) and not overwrite:
                raise InputError(
                    f"{os.fspath(folder)} already holds an agent. "
                    "Choose another folder, or pass overwrite=True."
                )
            for name in "agent.json", "weights.bin":
                if os.path.lexists(os.path.join(folder, name)) and not overwrite:
                    raise InputError(
                        f"{os.fspath(folder)} already holds a file named {name}. "
                        "Choose another folder, or pass overwrite=True."
                    )
            bridge().saveAgent(self._agent, as_path(folder))

    @property
    def training(self) -> Training | None:
        """How the agent was trained, or ``None`` if it learns nothing beforehand."""
        if not bridge().isTrained(self._agent):
            return None
        made = self._agent.provenance()
        settings = {str(key): str(value) for key, value in made.settings().asMap().items()}
        return Training(int(made.steps()), float(made.seconds()), int(made.hardMisses()), settings)

    def act(self, env: gymnasium.Env[Any, Any]) -> int:
        """Returns what the agent would do now in an environment, which may be wrapped."""
        with python_errors():
            return int(self._adviser.act(_inside(env)))

    def export_onnx(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the agent's network as an ONNX model. It needs the extra ``onnx``.

        The inputs are an ``observation`` and a ``mask``, with a row per copy: see
        :meth:`onnx_inputs`. The outputs are the ``values`` of the actions, and the best ``action``
        within the mask. Compare values within one copy only. The model holds
        no shield, so it is as safe as the mask that it is given.
        """
        if os.path.lexists(path) and not overwrite:
            raise InputError(
                f"{os.fspath(path)} exists. Choose another name, or pass overwrite=True."
            )
        with python_errors():
            _onnx.export(self._agent, self.name, path)

    def onnx_inputs(self, env: gymnasium.Env[Any, Any]) -> dict[str, NDArray[Any]]:
        """Returns what the agent gives its network now, as an ONNX session takes it.

        The mask is narrower than the environment's. It leaves out actions that the network never
        learnt to value, such as a job that cannot finish, or idling where that cannot help.
        """
        with python_errors():
            _onnx.require_network(self._agent, self.name)
            given = self._adviser.inputs(_inside(env))
        return {
            "observation": np.array([given.observation], np.float32),
            "mask": np.array([given.mask], np.bool_),
        }

    def _lend(self, system: Any) -> Any:
        difference = system.structure().differenceFrom(self._structure)
        if difference.isPresent():
            raise InputError(f"{self.name} was made for another system: {difference.get()}.")
        return self._adviser.lend()

    def __repr__(self) -> str:
        return f"<safesched.Agent {self.name}>"


def is_folder(name: str) -> bool:
    return name not in _systems.agents() and (os.sep in name or os.path.exists(name))


def _inside(env: gymnasium.Env[Any, Any]) -> Any:
    inner = env.unwrapped
    if not isinstance(inner, SchedulingEnv):
        raise InputError(f"{inner} is not a single safesched environment. Give one.")
    return inner._engine.steps.get(0)
