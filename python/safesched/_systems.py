"""Loads task systems, and lists what can be chosen by name."""

import json
import os
import warnings
from collections.abc import Mapping
from typing import Any

from safesched._jvm import java, python_errors

System = str | os.PathLike[str] | Mapping[str, Any]
"""A built-in name, a file, or a dictionary in the native format."""


def load(system: System) -> Any:
    """Returns the Java system, and passes the reader's warnings on as Python's."""
    reader = java("env.TaskSystems")
    noted: list[Any] = []
    if isinstance(system, Mapping):
        text = json.dumps(_plain(system), indent=1)
        loaded = reader.parse(text, "system", noted.append)
    else:
        name = os.fspath(system)
        is_path = name not in systems() and ("." in name or os.path.exists(name))
        # The JVM's working folder is fixed at its start, and Python's is not.
        loaded = reader.load(os.path.abspath(name) if is_path else name, noted.append)
    for warning in noted:
        warnings.warn(str(warning), stacklevel=3)
    return loaded


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if value is None else str(value)


def as_dict(loaded: Any) -> dict[str, Any]:
    native: dict[str, Any] = json.loads(str(java("env.TaskSystems").toJson(loaded)))
    return native


def load_system(system: System) -> dict[str, Any]:
    """Validates a system, and returns it as a dictionary in the native format."""
    with python_errors():
        return as_dict(load(system))


def systems() -> list[str]:
    """Returns the names of the built-in systems."""
    return [str(name) for name in java("env.TaskSystems").builtInNames()]


def observations() -> dict[str, str]:
    """Returns each observation's name, and what it shows."""
    return _described(java("env.Observation").all())


def rewards() -> dict[str, str]:
    """Returns each reward's name, and what it pays for."""
    return _described(java("env.Reward").all())


def agents() -> dict[str, str]:
    """Returns each agent's name, and what it does."""
    return _described(java("agents.Agents").factories())


def _described(plugins: Any) -> dict[str, str]:
    return {str(plugin.name()): str(plugin.description()) for plugin in plugins}
