"""The engine's own agents."""

import copy
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, overload

import gymnasium
import jpype
import numpy as np
from numpy.typing import NDArray

from safesched import _functions, _onnx, _state, _systems, _training
from safesched._env import SchedulingEnv
from safesched._errors import InputError
from safesched._functions import Callback, Functions
from safesched._jvm import as_long, as_path, bridge, python_errors
from safesched._progress import Meter, Progress
from safesched._state import ObservationFunction, RewardFunction, State


@dataclass(frozen=True)
class Training:
    """What it took to train an agent."""

    steps: int
    """The ticks of experience."""
    seconds: float
    """How long the training took."""
    hard_misses: int
    """The hard deadlines missed while it trained."""
    settings: Mapping[str, str]
    """The agent's settings, defaults included."""


class Agent:
    """One of the engine's schedulers: a fixed rule, a learner or a planner.

    ``name`` is one of :func:`agents`, or the folder of a saved agent. An agent that learns is
    trained when it is made.

    ``system`` is what the agent believes in. It may then run on any system of the same structure.
    ``settings`` are those that ``safesched list AGENT`` shows. ``progress`` says whether to draw a
    bar, or is a function of the stage's name, the units done and their total.

    ```python
    tables = safesched.Agent("tables", "1H2S", settings={"steps": 100_000})
    tables.save("runs/tables")
    print(safesched.evaluate("1H2S", safesched.Agent.load("runs/tables"), ticks=10_000))
    ```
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
        """The agent's name, or the folder that was given in its place."""
        if not is_folder(self.name):
            self._make([system], False, shield, seed, settings, None, progress)
            return
        values, given = _functions.split("dqn", settings)
        if values:
            raise InputError(f"{self.name}: a saved agent keeps its settings. Leave them out.")
        with python_errors():
            believed = _systems.load(system)
            functions = Functions(believed, **given).for_java()
            agent = bridge().loadAgent(as_path(self.name), believed, functions)
            self._adopt(agent, believed, _systems.shield(shield), seed)

    def _make(
        self,
        systems: Iterable[_systems.System],
        tunes: bool,
        shield: str,
        seed: int,
        settings: Mapping[str, object] | None,
        callback: Callback | None,
        progress: Progress,
    ) -> None:
        values, given = _functions.split(self.name, settings)
        with python_errors(), Meter(progress) as meter:
            loaded = [_systems.load(system) for system in systems]
            if not loaded:
                raise InputError("there is no system to train on. Give at least one.")
            context = _training.context(loaded[0], shield, seed, values, meter)
            context = context.withTrainingSystems(jpype.JClass("java.util.ArrayList")(loaded))
            functions = Functions(loaded[0], callback=callback, **given)
            agent = _training.make(self.name, context, tunes, functions, meter)
            if not tunes:
                self._affordable = int(bridge().agentFactory(self.name).suggestedTicks(context))
            self._adopt(agent, loaded[0], context.shieldFactory(), seed)

    def _adopt(self, agent: Any, system: Any, shield: Any, seed: int) -> None:
        self._agent, self._system, self._shield, self._seed = agent, system, shield, seed
        self._adviser = bridge().adviser(agent, system.structure(), shield, as_long(seed))

    @classmethod
    def train(
        cls,
        name: str,
        system: _systems.System | Iterable[_systems.System],
        *,
        shield: str = "mgs",
        seed: int = 1,
        settings: Mapping[str, object] | None = None,
        callback: Callback | None = None,
        progress: Progress = None,
    ) -> "Agent":
        """Trains an agent as ``safesched train`` does, even one that could run without that.

        A ``dqn`` takes several systems, and then also plays systems that it never saw. Its settings
        ``reward`` and ``observation`` may be functions, as in :class:`Options`.

        ``callback`` gets each row of the log as a dictionary. If it returns ``False``, the training
        stops and the agent is returned as it stands. An exception in any of these functions ends
        the training, and is raised here.
        """
        trained = cls.__new__(cls)
        trained.name = name
        one = isinstance(system, str | Mapping) or not isinstance(system, Iterable)
        systems: Any = [system] if one else system
        trained._make(systems, True, shield, seed, settings, callback, progress)
        return trained

    @classmethod
    def load(
        cls,
        folder: str | os.PathLike[str],
        *,
        seed: int = 1,
        observation: ObservationFunction | None = None,
        reward: RewardFunction | None = None,
    ) -> "Agent":
        """Loads an agent that :meth:`save` or the command line wrote. No code in it is run.

        Functions are not saved. A DQN that was trained with an ``observation`` function needs that
        one again. Its ``reward`` may be given too, but playing does not call it.
        """
        loaded = cls.__new__(cls)
        with python_errors():
            functions = None
            if observation is not None:
                functions = Functions(bridge().savedSystem(as_path(folder)), reward, observation)
            agent = bridge().loadAgent(as_path(folder), None, functions and functions.for_java())
            made = agent.provenance()
            loaded.name = str(made.agent())
            if observation is not None and made.settings().asMap().get("observation") != "python":
                raise InputError(f"{os.fspath(folder)} has its own observation. Leave yours out.")
            loaded._adopt(agent, made.system(), made.shieldFactory(), seed)
        return loaded

    def for_system(self, system: _systems.System) -> "Agent":
        """Returns a copy of a DQN that was trained on several systems, which plays another one."""
        with python_errors():
            return self._playing(_systems.load(system))

    def _playing(self, system: Any) -> "Agent":
        agent = bridge().playing(self._agent, system)
        if agent is None:
            difference = system.structure().differenceFrom(self._system.structure())
            why = (
                f"was made for another system: {difference.get()}" if difference.isPresent() else ""
            )
            raise InputError(f"{self.name} {why or 'plays this system as it is'}.")
        moved = copy.copy(self)
        moved._adopt(agent, system, self._shield, self._seed)
        return moved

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

    @overload
    def act(self, env: State) -> NDArray[np.int32]: ...

    @overload
    def act(self, env: gymnasium.Env[Any, Any]) -> int: ...

    def act(self, env: State | gymnasium.Env[Any, Any]) -> NDArray[np.int32] | int:
        """Returns what the agent would do now in an environment, or in each row of a state.

        A state has no past and no mask, so the agent starts afresh in each row, under its shield.
        """
        with python_errors():
            if isinstance(env, State):
                return np.array(self._adviser.actions(self._rows(env)), np.int32)
            return int(self._adviser.act(_inside(env)))

    def values(self, state: State) -> NDArray[np.float64]:
        """Returns what each action is worth, with a row for each of the state's. Higher is better.

        An action that the shield forbids, or that the agent never weighs, is worth ``-inf``. For
        ``dqn`` and ``tables`` a value is the reward to come, in the unit of costs, less a level
        that is the same in all states. The ``generalist`` has scores, which compare within a row.
        """
        with python_errors():
            values = np.array(self._adviser.values(self._rows(state)))
        return values.reshape(len(state), len(state.task_names) + 1)

    def _rows(self, state: State) -> Any:
        return _state.rows_of(state, self._system, f"{self.name} plays")

    def export_onnx(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the agent's network as an ONNX model. It needs the extra ``onnx``.

        The inputs are an ``observation`` and a ``mask``, with a row per copy. The outputs are the
        ``values`` of the actions, and the ``action`` that the agent would choose. Compare values
        within one copy only. The model holds no shield, so it is as safe as its mask.

        A DQN with the observation ``one-hot``, ``compact`` or ``jobs`` takes an environment's own
        observation and mask. Any other model needs :meth:`onnx_inputs`, and a DQN warns of that.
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
        same = system.structure().differenceFrom(self._system.structure()).isEmpty()
        return (self if same else self._playing(system))._adviser.lend()

    def __repr__(self) -> str:
        return f"<safesched.Agent {self.name}>"


def is_folder(name: str) -> bool:
    return name not in _systems.agents() and (os.sep in name or os.path.exists(name))


def _inside(env: gymnasium.Env[Any, Any]) -> Any:
    inner = env.unwrapped
    if not isinstance(inner, SchedulingEnv):
        raise InputError(f"{inner} is not a single safesched environment. Give one.")
    return inner._engine.steps.get(0)
