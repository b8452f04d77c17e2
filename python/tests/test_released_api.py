"""Calls written for a release still bind. Run as a script, this prints a package's API."""

import dataclasses
import inspect
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

import safesched

Parameters = list[list[str]]
REQUIRED = "required"


def parameters(function: Any) -> Parameters:
    return [
        [p.name, p.kind.name, REQUIRED if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def members(name: str, value: Any) -> Iterator[tuple[str, Parameters | None]]:
    """Yields each public name under ``name``, with its parameters if it can be called."""
    if not inspect.isclass(value):
        yield name, parameters(value) if inspect.isfunction(value) else None
        return
    yield name, None if issubclass(value, Exception) else parameters(value)
    for base in value.__mro__[1:-1]:
        if base.__module__.split(".")[0] in ("builtins", "gymnasium"):
            yield f"{name} is a {base.__name__}", None
    own = {key for c in value.__mro__ if c.__module__.startswith("safesched") for key in vars(c)}
    if dataclasses.is_dataclass(value):
        own |= {field.name for field in dataclasses.fields(value)}
    for key in sorted(key for key in own if not key.startswith("_")):
        yield from members(f"{name}.{key}", getattr(value, key, None))


def api() -> dict[str, Parameters | None]:
    return dict(
        pair for name in safesched.__all__ for pair in members(name, getattr(safesched, name))
    )


def breaks(old: Parameters, new: Parameters) -> list[str]:
    """Returns the parameters that stop a call of the old signature from meaning what it did."""
    found = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    broken = []
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR"):
            kept = any(kind == other for _, other, _ in new)
        elif name not in found:
            kept = False
        else:
            new_place, new_kind, new_default = found[name]
            kept = default in (REQUIRED, new_default) and (
                kind == "KEYWORD_ONLY" or (place, kind) == (new_place, new_kind)
            )
        if not kept:
            broken.append(name)
    names = {name for name, _, _ in old}
    return broken + [
        name
        for name, kind, default in new
        if name not in names and default == REQUIRED and not kind.startswith("VAR")
    ]


@pytest.mark.parametrize("commit", ["a2a41b0", "d7ac4b7"])
def test_every_released_name_and_call_still_works(commit: str) -> None:
    pinned = Path(__file__).with_name(f"release-{commit}.json")
    released, current = json.loads(pinned.read_text()), api()
    assert released.keys() - current.keys() == set()
    broken = {name: breaks(old, current[name] or []) for name, old in released.items() if old}
    assert {name: names for name, names in broken.items() if names} == {}


def test_released_attributes_are_still_set() -> None:
    single = safesched.SchedulingEnv("1H2S")
    vector = safesched.SchedulingVectorEnv(2, "1H2S")
    assert len(single.task_names) == 3
    assert vector.task_names == single.task_names
    assert safesched.Agent("edf", "1H2S").name == "edf"


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (lambda a, b=1, c=2, *, d=3: 0, []),
        (lambda a: 0, ["b"]),
        (lambda a, b=2: 0, ["b"]),
        (lambda a, *, b=1: 0, ["b"]),
        (lambda a, c=0, b=1: 0, ["b"]),
        (lambda a, b=1, *, c: 0, ["c"]),
    ],
)
def test_a_broken_signature_is_found(new: Any, broken: list[str]) -> None:
    assert breaks(parameters(lambda a, b=1: 0), parameters(new)) == broken


if __name__ == "__main__":
    lines = (f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in api().items())
    print("{\n" + ",\n".join(lines) + "\n}")
