"""Makes the engine's agents, in another process if they need PyTorch."""

import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jpype

from safesched import _runtime, _systems
from safesched._errors import InputError, JavaError, RefusedError
from safesched._jvm import as_long, as_path, bridge
from safesched._progress import Meter

Settings = Mapping[str, object] | None


def context(system: Any, shield: str, seed: int, settings: Settings, meter: Meter) -> Any:
    made = (
        bridge()
        .context(system)
        .withShield(_systems.shield(shield))
        .withSeed(as_long(seed))
        .withProgress(meter.watch)
    )
    for key, value in (settings or {}).items():
        made = made.withSetting(key, _text(value))
    return made


def _text(value: object) -> str:
    return str(Path(value).absolute()) if isinstance(value, Path) else str(value)


def make(
    how: str, name: str, system: Any, shield: str, seed: int, settings: Settings, meter: Meter
) -> Any:
    """Returns the Java agent of a name. ``how`` is a method of ``Agents``: create or train."""
    given = context(system, shield, seed, settings, meter)
    # In this process a DQN would fall back to plain Java, which is slower.
    if name.lower() != "dqn" or (settings or {}).get("engine") == "java":
        try:
            return meter.run(lambda: bridge().makeAgent(name, given, how == "train"))
        except jpype.JException as error:
            missing = jpype.JClass("java.lang.NoClassDefFoundError")
            if not any(isinstance(cause, missing) for cause in (error, error.getCause())):
                raise
    pairs = [part for key, value in (settings or {}).items() for part in (key, _text(value))]
    with tempfile.TemporaryDirectory(prefix="safesched-") as folder:
        bridge().writeSystem(system, as_path(Path(folder, "system.json")))
        _train_apart([folder, name, how, str(shield), str(int(as_long(seed))), *pairs], meter)
        return bridge().loadAgent(as_path(folder), None)


def _train_apart(arguments: list[str], meter: Meter) -> None:
    with subprocess.Popen(
        [*_runtime.command(_runtime.BRIDGE), *arguments],
        env=_runtime.variables(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        assert process.stdout is not None
        said = ""
        try:
            for line in process.stdout:
                if line.startswith("progress\t"):
                    _, done, total, what = line.rstrip("\n").split("\t", 3)
                    meter.show(what, int(done), int(total))
                else:
                    said += line
            process.wait()
        finally:
            process.kill()
    _, explained, message = said.partition("error\t")
    if explained:
        raise (InputError if process.returncode == 2 else RefusedError)(message.strip())
    if process.returncode != 0:
        raise JavaError(f"the training process ended with status {process.returncode}.\n{said}")
