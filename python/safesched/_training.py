"""Makes the engine's agents, in another process if they need PyTorch."""

import contextlib
import json
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO, Any, Protocol

import jpype

from safesched import _runtime, _systems
from safesched._errors import InputError, JavaError, RefusedError
from safesched._functions import Functions
from safesched._jvm import as_long, as_path, bridge
from safesched._progress import Meter

Settings = Mapping[str, object] | None

_ERRORS = {"bad-input": InputError, "refused": RefusedError, "unwritable": OSError}


class Answerer(Protocol):
    """What serves the other process's questions."""

    def answer(self, kind: object, question: Any) -> bytes: ...


def context(system: Any, shield: str, seed: int, settings: Settings, meter: Meter) -> Any:
    made = (
        bridge()
        .context(system)
        .withShield(_systems.shield(shield))
        .withSeed(as_long(seed))
        .withProgress(meter.watch)
    )
    for key, value in (settings or {}).items():
        made = made.withSetting(key, _text(key, value))
    return made


def _text(key: str, value: object) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    # The JVM's working folder is fixed at its start, and Python's is not.
    is_file = key == "from" and str(value) not in _systems.agents() and Path(str(value)).exists()
    return str(Path(str(value)).absolute()) if isinstance(value, Path) or is_file else str(value)


def make(name: str, given: Any, tunes: bool, functions: Functions, meter: Meter) -> Any:
    """Returns the Java agent of a name. With ``tunes``, even one that ships trained is trained."""
    settings = {str(key): str(value) for key, value in given.settings().asMap().items()}
    # In this process a DQN would fall back to plain Java, which is slower.
    if name.lower() != "dqn" or settings.get("engine") == "java":
        try:
            return meter.run(lambda: bridge().makeAgent(name, given, tunes, functions.for_java()))
        except jpype.JException as error:
            missing = jpype.JClass("java.lang.NoClassDefFoundError")
            if not any(isinstance(cause, missing) for cause in (error, error.getCause())):
                raise
    order = functions.order | {
        "agent": name,
        "tunes": tunes,
        "systems": [str(bridge().systemJson(system)) for system in given.trainingSystems()],
        "shield": str(given.shieldFactory().id()),
        "seed": int(given.seed()),
        "settings": settings,
    }
    with tempfile.TemporaryDirectory(prefix="safesched-") as folder:
        order_apart(order, folder, functions, meter)
        return bridge().loadAgent(as_path(folder), None, functions.for_java())


def order_apart(order: Mapping[str, Any], folder: str, functions: Answerer, meter: Meter) -> None:
    """Has a JVM of its own carry out an order, and leave what it made in a folder."""
    Path(folder, "order.json").write_text(json.dumps(order), encoding="utf-8")
    _train_apart([*_runtime.command(_runtime.BRIDGE), folder], functions, meter)


def _train_apart(command: Sequence[str], functions: Answerer, meter: Meter) -> None:
    with tempfile.TemporaryFile() as log:
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            command, env=_runtime.variables(), stdin=pipe, stdout=pipe, stderr=log
        )
        assert process.stdin is not None
        assert process.stdout is not None
        _widen(process.stdin, process.stdout)
        try:
            printed = _converse(process.stdout, process.stdin, functions, meter)
            process.wait()
        finally:
            process.kill()
            with contextlib.suppress(OSError):
                process.stdin.close()
            process.stdout.close()
            process.wait()
        log.seek(0)
        said = (printed + log.read()).decode(errors="replace")
    if process.returncode != 0:
        raise JavaError(f"the training process ended with status {process.returncode}.\n{said}")
    print(said, end="", file=sys.stderr)


def _widen(*pipes: IO[bytes]) -> None:
    """Lets a batch pass at once, where the system allows that."""
    if sys.platform == "linux":
        import fcntl

        for pipe in pipes:
            with contextlib.suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)


def _converse(asked: IO[bytes], answers: IO[bytes], functions: Answerer, meter: Meter) -> bytes:
    """Serves ``TrainingProcess.java`` until it ends, and returns what else the JVM printed."""
    printed = b""
    while header := asked.readline():
        kind, _, length = header.decode(errors="replace").rstrip().partition(" ")
        if not length.isdigit():
            printed += header
            continue
        message = asked.read(int(length))
        if len(message) < int(length):
            break
        if kind in _ERRORS:
            raise _ERRORS[kind](message.decode())
        if kind == "progress":
            done, total, what = message.decode().split(" ", 2)
            meter.show(what, int(done), int(total))
            continue
        answer = functions.answer(kind, message)
        with contextlib.suppress(OSError):  # If the process is gone, its status says why.
            answers.write(len(answer).to_bytes(4, "big") + answer)
            answers.flush()
    return printed
