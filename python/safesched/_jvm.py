"""Starts the JVM on first use, and carries values and errors across."""

import operator
import os
import shlex
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import jpype
import numpy as np
from numpy.typing import DTypeLike, NDArray

from safesched import _jars
from safesched._errors import InputError, JavaError, RefusedError

_INSTALL = (
    "Install Java 17 or later (Debian: apt install openjdk-17-jre-headless), "
    "or set JAVA_HOME to such an installation."
)
_lock = threading.Lock()
_owner: int | None = None


def java(name: str) -> Any:
    """Returns a class of the engine by its name after ``org.safesched``."""
    global _owner
    if _owner not in (None, os.getpid()):
        raise JavaError(
            "this process was forked from one that runs Java, and a JVM does not survive that. "
            "Use gymnasium.make_vec's default mode, or start processes with context='spawn'."
        )
    with _lock:
        if _owner is None:
            _start()
            _owner = os.getpid()
    return jpype.JClass("org.safesched." + name)


def _start() -> None:
    own = os.environ.get("SAFESCHED_CLASSPATH", "").split(os.pathsep)
    for entry in [*map(str, _jars.find()), *filter(None, own)]:
        jpype.addClassPath(entry)
    if not jpype.isJVMStarted():
        options = shlex.split(os.environ.get("SAFESCHED_JAVA_OPTS", ""))
        try:
            jpype.startJVM(
                "-XX:+UseParallelGC",
                "-Xms64m",
                "-XX:MaxRAMPercentage=50",
                *options,
                interrupt=False,
            )
        except (jpype.JVMNotFoundException, jpype.JVMNotSupportedException, OSError) as error:
            raise JavaError(f"safesched cannot find a JVM to start. {_INSTALL}") from error
        except RuntimeError as error:
            raise JavaError(
                f"the JVM did not start: {error}. Check SAFESCHED_JAVA_OPTS. {_INSTALL}"
            ) from error
    version = jpype.getJVMVersion()[0]
    if version < 17:
        raise JavaError(f"safesched cannot run on Java {version}. {_INSTALL}")


@contextmanager
def python_errors() -> Iterator[None]:
    """Raises the engine's errors as Python's, without a Java stack trace."""
    try:
        yield
    except jpype.JException as error:
        kinds: list[tuple[Any, type[BaseException]]] = [
            (java("env.InputException"), InputError),
            (java("env.RefusedException"), RefusedError),
            (jpype.JClass("java.io.UncheckedIOException"), OSError),
            (jpype.JClass("java.lang.OutOfMemoryError"), MemoryError),
            (jpype.JClass("java.util.concurrent.CancellationException"), KeyboardInterrupt),
        ]
        for java_kind, python_kind in kinds:
            if isinstance(error, java_kind):
                raise python_kind(str(error.getMessage())) from None
        raise


def view(buffer: Any, dtype: DTypeLike, *shape: int) -> NDArray[Any]:
    """Returns an array over the memory of a direct Java buffer, which it keeps alive."""
    return np.asarray(memoryview(buffer)).view(dtype).reshape(shape)


def as_long(seed: int) -> Any:
    """Returns any integer as a Java seed, by its low 64 bits."""
    return jpype.JLong((operator.index(seed) + 2**63) % 2**64 - 2**63)
