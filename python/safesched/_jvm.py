"""Starts the JVM on first use, and carries values and errors across."""

import atexit
import gc
import operator
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

import jpype
import jpype.config
import numpy as np
from numpy.typing import DTypeLike, NDArray

from safesched import _jars, _runtime
from safesched._errors import InputError, JavaError, RefusedError

_lock = threading.Lock()
_started = False

forked = False
"""Whether this process is a fork of one that ran Java. Any call to Java may then hang."""


def bridge() -> Any:
    """Returns the one Java class that this package names. Every Java object comes from it."""
    global _started
    if forked:
        refuse_fork()
    with _lock:
        if not _started:
            _start()
            _started = True
    return jpype.JClass(_runtime.BRIDGE)


def refuse_fork() -> NoReturn:
    raise JavaError(
        "this process was forked from one that runs Java, and a JVM does not survive that. "
        "Use gymnasium.make_vec's default mode, or start processes with context='spawn', "
        "as multiprocessing.get_context('spawn') does."
    )


def _after_fork() -> None:
    global forked
    if _lock.locked() or jpype.isJVMStarted():
        forked = True
        jpype.config.onexit = False
        # JPype would follow Python's collections with Java's, whose threads are gone.
        gc.callbacks[:] = [c for c in gc.callbacks if getattr(c, "__module__", "") != "_jpype"]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _start() -> None:
    jars = [str(jar) for jar in _jars.find() if not jar.name.startswith(_jars.LEFT_OUT)]
    for entry in [*jars, *_runtime.own_class_path()]:
        jpype.addClassPath(entry)
    if not jpype.isJVMStarted():
        try:
            # With -Xrs, neither Java nor JPype takes SIGINT, SIGTERM or SIGHUP from Python.
            jpype.startJVM("-Xrs", *_runtime.options(50), jvmpath=_library(), interrupt=False)
        except (jpype.JVMNotFoundException, jpype.JVMNotSupportedException, OSError) as error:
            raise JavaError(f"safesched cannot find a JVM to start. {_runtime.INSTALL}") from error
        except RuntimeError as error:
            raise JavaError(
                f"the JVM did not start: {error}. Check SAFESCHED_JAVA_OPTS. {_runtime.INSTALL}"
            ) from error
        # To destroy the JVM is to wait for the thread that started it, which may be gone.
        jpype.config.destroy_jvm = False
        atexit.register(_stop_calling_python)
    version = jpype.getJVMVersion()[0]
    if version < _runtime.OLDEST:
        raise JavaError(f"safesched cannot run on Java {version}. {_runtime.INSTALL}")


def _stop_calling_python() -> None:
    """Ends JPype's thread that frees Python objects, which would abort a Python that is exiting."""
    if not forked and jpype.isJVMStarted():
        jpype.JClass("org.jpype.ref.JPypeReferenceQueue").getInstance().stop()


def _library() -> str | None:
    """Returns the library of the chosen runtime, or leaves the search to JPype."""
    home = _runtime.home()
    names = "lib/server/libjvm.so", "lib/libjli.dylib", "bin/server/jvm.dll"
    return next((str(home / name) for name in names if home and (home / name).exists()), None)


@contextmanager
def python_errors() -> Iterator[None]:
    """Raises the engine's errors as Python's, without a Java stack trace."""
    if forked:
        refuse_fork()
    try:
        yield
    except jpype.JException as error:
        invalid_path = isinstance(error, jpype.JClass("java.nio.file.InvalidPathException"))
        kinds: list[tuple[bool, type[BaseException]]] = [
            (invalid_path or bridge().isBadInput(error), InputError),
            (bridge().isRefusal(error), RefusedError),
            (isinstance(error, jpype.JClass("java.io.UncheckedIOException")), OSError),
            (isinstance(error, jpype.JClass("java.lang.OutOfMemoryError")), MemoryError),
        ]
        for fits, python_kind in kinds:
            if fits:
                raise python_kind(str(error.getMessage())) from None
        raise


def view(buffer: Any, dtype: DTypeLike, *shape: int) -> NDArray[Any]:
    """Returns an array over the memory of a direct Java buffer, which it keeps alive."""
    return np.asarray(memoryview(buffer)).view(dtype).reshape(shape)


def as_long(seed: int) -> Any:
    """Returns any integer as a Java seed, by its low 64 bits."""
    return jpype.JLong((operator.index(seed) + 2**63) % 2**64 - 2**63)


def as_path(path: str | os.PathLike[str]) -> Any:
    """Returns a Java path. The JVM's working folder is fixed at its start, and Python's is not."""
    return jpype.JClass("java.io.File")(str(Path(path).absolute())).toPath()
