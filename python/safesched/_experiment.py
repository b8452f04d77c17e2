"""Runs an experiment in a JVM of its own. ``PythonExperiment.java`` is the other side."""

import hashlib
import inspect
import json
import os
import pickle
import tempfile
import uuid
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import cloudpickle

from safesched import _systems, _training
from safesched._errors import InputError
from safesched._functions import Functions
from safesched._jvm import as_path, bridge, python_errors
from safesched._progress import Meter, Progress

_SHAPES = {key + ending: key for key in ("reward", "observation") for ending in ("", "s")}


class Results(list[dict[str, Any]]):
    """What :func:`run` returns: a row for each finished trial, with the columns of
    ``results.csv``.

    ``pandas.DataFrame`` takes it as it is. It prints as the command's report does.
    """

    def __init__(self, found: Mapping[str, Any]) -> None:
        super().__init__(found["rows"])
        self.report = Path(found["report"])
        """The report's page."""
        self.figures = [Path(file) for file in found["figures"]]
        """The SVG files."""
        self.ranking: list[dict[str, Any]] = found["results"]
        """A row per system, agent and shield. Its ``statistic`` says what ``mean_cost`` is."""
        self.effects: list[dict[str, Any]] = found["effects"]
        """A row for each level of a factor, with its effect against the factor's first level."""
        self.cautions: list[str] = found["cautions"]
        """What a reader must know before trusting the ranking."""
        self.failures: list[str] = found["failures"]
        """What failed, and why. Such trials have no row."""
        self._text = str(found["text"])

    def __str__(self) -> str:
        return self._text


def run(
    experiment: Mapping[str, Any] | str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    workers: int | None = None,
    progress: Progress = None,
) -> Results:
    """Runs an experiment, which is a grid of systems, agents, shields and seeds.

    Only the trials that the folder ``out`` does not hold yet are run, and the report is written
    there.

    ``experiment`` is a file, or a dictionary with the keys of one. In a dictionary, a system may be
    a dictionary too, and a DQN's rewards and observations may be functions. A function goes by its
    name, and its trials run again when its code or the values that it uses have changed.

    ```python
    grid = {"systems": "1H2S", "agents": ["density", "edf"], "seeds": [1, 2], "ticks": 5_000}
    rows = safesched.run(grid, "runs/study")
    print([(row["agent"], row["mean_cost"]) for row in rows], rows.report)
    ```
    """
    shapes = _Shapes()
    with python_errors(), tempfile.TemporaryDirectory(prefix="safesched-") as folder:
        order: dict[str, Any] = {"out": os.fspath(out), "workers": workers}
        if isinstance(experiment, Mapping):
            order["experiment"] = json.dumps(_plain(experiment, "", shapes, folder), indent=1)
            order["versions"] = shapes.versions()
        else:
            order["file"] = os.fspath(experiment)
        with Meter(progress) as meter:
            _training.order_apart(order, folder, shapes, meter)
        found = json.loads(Path(folder, "found.json").read_text(encoding="utf-8"))
    for warning in shapes.warnings:
        warnings.warn(warning, stacklevel=2)
    return Results(found)


def report(out: str | os.PathLike[str], meter: Meter) -> None:
    """Writes the report of a folder."""
    with tempfile.TemporaryDirectory(prefix="safesched-") as folder:
        _training.order_apart({"out": os.fspath(out)}, folder, _Shapes(), meter)


class _Shapes:
    """The functions of an experiment, by setting and name."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self._named: dict[str, dict[str, Callable[..., Any]]] = {"reward": {}, "observation": {}}
        self._opened: list[Functions] = []

    def name(self, setting: str, function: Callable[..., Any]) -> str:
        """Returns the function's own name, with a number if another shape has that one."""
        known = self._named[setting]
        built_in = _systems.rewards() if setting == "reward" else _systems.observations()
        name = stem = getattr(function, "__name__", type(function).__name__).strip("<>")
        number = 1
        while name in built_in or name == "python" or known.setdefault(name, function) != function:
            number += 1
            name = f"{stem}_{number}"
        return name

    def versions(self) -> dict[str, dict[str, str]]:
        return {
            setting: {name: _version(function) for name, function in known.items()}
            for setting, known in self._named.items()
        }

    def answer(self, kind: object, question: Any) -> bytes:
        if kind == "log":
            line = bytes(question).decode()
            if line.startswith("warning: "):
                self.warnings.append(line.removeprefix("warning: "))
            return b""
        if kind == "open":
            setting, name, system = json.loads(bytes(question))
            loaded = bridge().parseSystem(system, lambda warning: None)
            self._opened.append(Functions(loaded, **{setting: self._named[setting][name]}))
            return json.dumps([len(self._opened) - 1, self._opened[-1].order["observed"]]).encode()
        asked, _, number = str(kind).partition(":")
        return self._opened[int(number)].answer(asked, question)


def _version(function: Callable[..., Any]) -> str:
    """A digest of a function with all that it refers to, and of the module that it comes from."""
    try:
        digest = hashlib.sha256(cloudpickle.dumps(function))
    except (pickle.PickleError, TypeError, ValueError, RuntimeError):
        return uuid.uuid4().hex  # Nothing tells that it is unchanged, so its trials run again.
    # What can be imported is pickled by its name alone.
    module = inspect.getmodule(getattr(function, "func", function))
    file = getattr(module, "__file__", None)
    if module is not None and module.__name__ != "__main__" and file and os.path.isfile(file):
        digest.update(Path(file).read_bytes())
    return digest.hexdigest()


def _plain(value: Any, key: str, shapes: _Shapes, folder: str) -> Any:
    """Returns the value under a key as a file would hold it."""
    if isinstance(value, Mapping) and key == "systems" and "tasks" in value:
        system = _systems.load(value)
        digest = hashlib.sha256(str(bridge().systemJson(system)).encode()).hexdigest()
        file = Path(folder, f"{digest[:16]}.json")
        bridge().writeSystem(system, as_path(file))
        return str(file)
    if isinstance(value, Mapping):
        return {str(name): _plain(item, str(name), shapes, folder) for name, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), key, shapes, folder)
    if value is None or isinstance(value, str | int | float):
        return value
    if callable(value) and key in _SHAPES:
        return shapes.name(_SHAPES[key], value)
    if isinstance(value, Iterable):
        return [_plain(item, key, shapes, folder) for item in value]
    raise InputError(
        f"{key}: an experiment cannot hold {value!r}. Only a reward or an observation may be a "
        "function. Save a trained agent and give its folder, or pass it to compare."
    )
