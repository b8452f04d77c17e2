"""Java environments, and NumPy views of the buffers that they fill."""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import jpype
import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from safesched import _jvm, _observations, _state, _systems
from safesched._errors import InputError
from safesched._jvm import as_long, bridge, python_errors, view
from safesched._state import ObservationFunction, RewardFunction, State, Transition

RENDER_MODES = ["ansi", "human", "rgb_array"]


@dataclass(frozen=True)
class Options:
    """How an environment is put together. These are the keywords of ``gymnasium.make``."""

    system: _systems.System = "2H5S"
    """A built-in name, a file, or a dictionary in the native format."""
    shield: str = "mgs"
    """``mgs``, ``edf`` or ``none``."""
    observation: str | ObservationFunction = "compact"
    """One of :func:`observations`, or a function of a :class:`State` that gives a row per copy.

    The function may also give a dictionary of such arrays.
    """
    reward: str | RewardFunction = "early"
    """One of :func:`rewards`, or a function of a :class:`Transition` that gives a number per copy.

    The shaping, penalties, centre and scale below apply to either.
    """
    placement: str = "mask"
    """``mask`` offers only safe actions. ``replace-idle`` and ``replace-random`` offer all."""
    hard_penalty: float | None = None
    """For a hard miss. By default 1,000 times the dearest soft miss."""
    intervention_penalty: float = 0.0
    """For each action that is replaced."""
    shaping: float = 0.0
    """The weight of a potential that pays for progress on a job."""
    reward_centre: float = 0.0
    """Added to the reward for each tick. The mean cost centres it."""
    reward_scale: float = 1.0
    """Multiplies each reward, after that."""
    event_steps: bool = False
    """Whether a step lasts from one decision to the next, and not one tick.

    Its reward and cost are then sums over ``info["ticks"]`` ticks.
    """
    observation_space: spaces.Box | spaces.Dict | None = None
    """The bounds of what an ``observation`` function gives. By default there are none."""
    mask_inside: str | None = None
    """Makes each observation a dictionary that holds the mask too, as a library expects it.

    The keys are ``obs`` and ``mask`` for ``"tianshou"``, and ``observations`` and ``action_mask``
    for ``"rllib"``.
    """


class Engine:
    """Copies of an environment. Each array has a row per copy, and the next step overwrites it."""

    def __init__(self, options: Options, copies: int, parallel: bool, drawn: bool = False) -> None:
        with python_errors():
            self.system = system = _systems.load(options.system)
            self.steps = steps = bridge().sharedSteps(_builder(system, options), copies, parallel)
        # A pickle holds the system itself, since its file may be gone by then.
        self.options = replace(options, system=_systems.as_dict(system))
        self._recipe = self.options, copies, parallel, drawn
        self.copies = copies
        self.structure = _state.Structure(system)
        self._strips = steps.recordStrips() if drawn else None
        self._state: State | None = None

        self.chosen = view(steps.chosen, np.int32, copies)
        self.masks = view(steps.masks, np.int8, copies, -1)
        self.rewards = view(steps.rewards, np.float32, copies)
        self.facts = {
            "cost": view(steps.costs, np.float64, copies),
            "ticks": view(steps.ticks, np.int32, copies),
            "hard_misses": view(steps.hardMisses, np.int32, copies),
            "action": view(steps.actions, np.int32, copies),
            "replaced": view(steps.replaced, np.bool_, copies),
        }
        function = options.observation
        self._layout = _observations.Layout(function, self.state()) if callable(function) else None
        self.observations: NDArray[np.float32] = (
            view(steps.observations, np.float32, copies, -1)
            if self._layout is None
            else np.zeros((copies, self._layout.size), np.float32)
        )
        self.observation_space = _observations.space_with_mask(
            options.mask_inside, self._space(options), self.masks.shape[1]
        )
        self._observe()

    def _space(self, options: Options) -> spaces.Space[Any]:
        if self._layout is not None:
            return self._layout.space(options.observation_space)
        if options.observation_space is not None:
            raise InputError("a built-in observation has its own space. Leave yours out.")
        box = self.steps.get(0).observationSpace()
        low, high = (np.array(bound, np.float32) for bound in (box.low(), box.high()))
        return spaces.Box(low, high, dtype=np.float32)

    def on(self, system: _systems.System) -> "Engine":
        """Returns an engine like this one for another system, whose spaces must be the same."""
        _, copies, parallel, drawn = self._recipe
        other = Engine(replace(self.options, system=system), copies, parallel, drawn)
        if other.masks.shape != self.masks.shape:
            raise InputError(
                f"{other.system.name()} has {other.system.size()} tasks, and this environment has "
                f"actions for {self.system.size()}. Give systems of one size."
            )
        if other.observation_space != self.observation_space:
            raise InputError(
                f"{other.system.name()} has another observation space than this environment. "
                "Use an observation that is the same for both, such as compact or jobs."
            )
        return other

    def seen(self, rows: int | slice, copy: bool = True) -> Any:
        """Returns the observations of some copies, in the form of the observation space."""
        flat = self.observations[rows].copy() if copy else self.observations[rows]
        shaped = flat if self._layout is None else self._layout.shaped(flat)
        return _observations.with_mask(self.options.mask_inside, shaped, self.masks[rows])

    @cached_property
    def _states(self) -> _state.StateBuffer:
        with python_errors():
            return _state.StateBuffer(self.steps.followStates(), self.structure, self.copies)

    @cached_property
    def _counts(self) -> NDArray[np.int32]:
        tasks = len(self.structure.names)
        with python_errors():
            return view(self.steps.countJobs().counts, np.int32, -1, self.copies, tasks)

    def state(self, anew: bool = False) -> State:
        """Returns a snapshot. Ask ``anew`` after stepping Java directly."""
        if anew or self._state is None:
            self._state = self._states.snapshot()
        return self._state

    def _observe(self) -> None:
        if self._layout is not None:
            self.observations[:] = self._layout.flat(self.state())

    def reset(self, seeds: dict[int, int | None]) -> None:
        """Starts an episode in some copies: on the jobs of a seed, or else on the next ones."""
        with python_errors():
            for copy, seed in seeds.items():
                if seed is not None:
                    self.steps.reset(copy, as_long(seed))
        self.restart([copy for copy, seed in seeds.items() if seed is None])

    def restart(self, copies: ArrayLike) -> None:
        self.steps.restart(jpype.JArray.of(np.asarray(copies, np.int32)))
        self._state = None
        self._observe()

    def imagine(self, state: State, seeds: NDArray[np.int64]) -> None:
        with python_errors():
            self._states.jobs[:] = state._jobs
            self._states.cpu[:] = state._cpu
            self.steps.imagine(self._states.rows, jpype.JArray.of(seeds))
        self._state = None

    def choose(self, actions: ArrayLike) -> None:
        given = np.asarray(actions)
        if given.shape != self.chosen.shape or given.dtype.kind not in "iu":
            raise InputError(
                f"the actions are {given.dtype} of shape {given.shape}. "
                f"Give {self.copies} integers."
            )
        self.chosen[:] = given

    def advance(self) -> None:
        """Plays the chosen actions in Java alone."""
        if _jvm.forked:
            _jvm.refuse_fork()
        self.steps.step()
        self._state = None

    def transition(self) -> Transition:
        """Plays the chosen actions in Java alone, and returns all that happened."""
        before = self.state()
        self._counts.fill(0)
        self.advance()
        ran, finished, missed, arrived = self._counts.copy()
        facts: dict[str, Any] = {key: values.copy() for key, values in self.facts.items()}
        return Transition(
            before,
            self.state(),
            ran=ran,
            finished=finished,
            missed=missed,
            arrived=arrived,
            **facts,
        )

    def step(self) -> None:
        """Plays the chosen actions, and calls the user's functions once for all copies."""
        reward = self.options.reward
        if callable(reward):
            paid = _state.checked(reward(self.transition()), "reward", (self.copies,), np.float64)
            self.rewards += self.options.reward_scale * paid
        else:
            self.advance()
        self._observe()

    def render(self, copy: int) -> Any:
        """Returns a picture of the copy if its past is recorded, and else its state as text."""
        with python_errors():
            environment = self.steps.get(copy)
            if self._strips is None:
                return str(environment.render())
            from safesched import _gantt  # Loading Pillow would slow every other use.

            strip = self._strips[copy]
            marks = np.array(strip.marks(), np.int64).reshape(-1, 4)
            return _gantt.draw(self.system, marks, int(environment.ticks()), int(strip.length()))

    def __reduce__(self) -> tuple[Any, ...]:
        with python_errors():
            return Engine, self._recipe, bytes(self.steps.save())

    def __setstate__(self, saved: bytes) -> None:
        with python_errors():
            self.steps.restore(saved)
        self._state = None
        self._observe()


def system_option(options: dict[str, Any] | None, *others: str) -> Any:
    """Returns the system among the options of a reset, and warns of those that mean nothing."""
    for key in (options or {}).keys() - {"system", *others}:
        known = ", ".join(("system", *others))
        warnings.warn(f"reset ignores the option {key!r}. It knows: {known}.", stacklevel=3)
    return (options or {}).get("system")


def checked_render_mode(mode: str | None) -> str | None:
    if mode is not None and mode not in RENDER_MODES:
        raise InputError(f"unknown render_mode {mode!r}. Use one of: {', '.join(RENDER_MODES)}.")
    return mode


def placement(name: str) -> Any:
    known = {str(one.name()).lower().replace("_", "-"): one for one in bridge().placements()}
    if name not in known:
        raise InputError(f"unknown placement {name!r}. Use one of: {', '.join(known)}.")
    return known[name]


def name_of(kind: str, given: object) -> str | None:
    """Returns the name of an observation or a reward, or ``None`` for a function."""
    if not isinstance(given, str) and not callable(given):
        raise InputError(f"the {kind} is {given!r}. Give a name or a function.")
    return given if isinstance(given, str) else None


def _builder(system: Any, options: Options) -> Any:
    builder = (
        bridge()
        .environment(system)
        .shield(_systems.shield(options.shield).create(system.structure()))
        .placement(placement(options.placement))
        .observation(bridge().observation(name_of("observation", options.observation)))
        .reward(bridge().reward(name_of("reward", options.reward)))
        .interventionPenalty(float(options.intervention_penalty))
        .shaping(float(options.shaping))
        .rewardCentre(float(options.reward_centre))
        .rewardScale(float(options.reward_scale))
        .eventSteps(bool(options.event_steps))
    )
    if options.hard_penalty is not None:
        builder.hardPenalty(float(options.hard_penalty))
    return builder
