"""A simulator for planners."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from safesched._engine import Engine, Options
from safesched._errors import InputError
from safesched._state import State, Transition
from safesched._systems import System


class Simulator:
    """Plays out imagined futures of a :class:`State`, in many copies at once.

    A state holds no drawn time, so a planner that uses this cannot see the jobs to come, as it
    could in a deep copy of the environment. ``system`` is the planner's model. Its probabilities
    may differ from the true ones.

    ```python
    env = safesched.SchedulingEnv("2H5S")
    env.reset(seed=1)
    simulator = safesched.Simulator("2H5S", copies=100)
    simulator.imagine(env.state(), 7)
    print(simulator.step(simulator.action_masks().argmax(axis=1)).cost.mean())
    ```
    """

    def __init__(
        self, system: System, copies: int = 1, *, shield: str = "mgs", event_steps: bool = False
    ) -> None:
        # Functions, which no step here calls, spare Java an observation and a reward.
        options = Options(system, shield, _unseen, _unpaid, event_steps=event_steps)
        self._engine = Engine(options, copies, parallel=True)
        self.copies = copies

    def imagine(self, state: State, seed: int | Sequence[int] | NDArray[np.integer]) -> None:
        """Puts every copy in a state, with a future drawn from what that state leaves possible.

        The state has one row, or a row per copy. One seed gives every copy a future of its own.
        With a seed per copy, equal seeds give equal futures, so that actions can be compared on
        common random numbers.
        """
        if not isinstance(state, State):
            raise InputError(f"{type(state).__name__} is no State. Use env.unwrapped.state().")
        if state._structure.signature != self._engine.structure.signature:
            raise InputError(
                "the state is of another system. A model may differ in its probabilities only."
            )
        if isinstance(seed, int | np.integer):
            seed = np.random.default_rng(int(seed) % 2**64).integers(2**63, size=self.copies)
        seeds = np.asarray(seed)
        if len(state) not in (1, self.copies):
            raise InputError(f"the state has {len(state)} rows. Give 1, or {self.copies}.")
        if seeds.shape != (self.copies,) or seeds.dtype.kind not in "iu":
            raise InputError(f"give one seed, or {self.copies} integers.")
        self._engine.imagine(state, seeds.astype(np.int64))

    def step(self, actions: ArrayLike) -> Transition:
        """Plays one action in each copy. One that is not allowed is replaced."""
        self._engine.choose(actions)
        return self._engine.transition()

    def state(self) -> State:
        """Returns the state of each copy."""
        return self._engine.state()

    def action_masks(self) -> NDArray[np.bool_]:
        """Returns whether each action is allowed now, with a row per copy."""
        return self._engine.masks.astype(np.bool_)


def _unseen(state: State) -> NDArray[np.float64]:
    return np.zeros((len(state), 1))


def _unpaid(step: Transition) -> NDArray[np.float64]:
    return np.zeros(len(step.after))
