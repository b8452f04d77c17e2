"""The optimum, and lower bounds on it."""

from collections.abc import Mapping
from dataclasses import dataclass

from safesched import _systems, _training
from safesched._errors import InputError
from safesched._jvm import bridge, python_errors
from safesched._progress import Meter, Progress


@dataclass(frozen=True)
class Solution:
    """A proven interval around the least mean cost that a safe scheduler can have."""

    lower: float
    """A cost per tick that no safe scheduler beats."""
    upper: float
    """A cost per tick that some safe scheduler does not exceed."""
    converged: bool
    """Whether the interval is as narrow as was asked. If not, it still holds."""
    states: int
    """The number of states that were valued."""
    seconds: float
    """How long it took."""


@dataclass(frozen=True)
class Bound:
    """An estimate of a mean cost that no safe scheduler beats."""

    lower_bound: float
    """The estimate, per tick."""
    ci95: float
    """The half-width of its 95% interval."""
    method: str
    """The easier problem that was solved, as ``safesched bound`` names it."""
    ticks: int
    """The ticks that were sampled."""


def solve(
    system: _systems.System,
    *,
    shield: str = "mgs",
    settings: Mapping[str, object] | None = None,
    progress: Progress = None,
) -> Solution:
    """Finds the optimum, or raises :class:`RefusedError` if the system is too large.

    ``settings`` are those of the agent ``optimal``.
    """
    with python_errors(), Meter(progress) as meter:
        context = _training.context(_systems.load(system), shield, 1, settings, meter)
        found = meter.run(lambda: bridge().solve(context))
    return Solution(
        float(found.lower()),
        float(found.upper()),
        bool(found.converged()),
        int(found.states()),
        float(found.seconds()),
    )


def bound(
    system: _systems.System,
    *,
    shield: str = "mgs",
    method: str | None = None,
    ticks: int | None = None,
    seed: int = 1,
    progress: Progress = None,
) -> Bound:
    """Bounds the optimum from below by information relaxation, for systems too large to solve.

    ``method`` is one of those of ``safesched bound``; the default is the tightest that is quick.
    More ``ticks`` narrow the interval.
    """
    with python_errors(), Meter(progress) as meter:
        methods = {str(one): one for one in bridge().boundMethods()}
        if method is not None and method not in methods:
            raise InputError(f"unknown method {method!r}. Use one of: {', '.join(methods)}.")
        context = _training.context(_systems.load(system), shield, seed, None, meter)
        chosen = None if method is None else methods[method]
        found = meter.run(lambda: bridge().bound(context, chosen, ticks or 0))
    return Bound(float(found.value()), float(found.ci95()), str(found.method()), int(found.ticks()))
