"""Puts the engine's jars into the wheel, building them first."""

import runpy
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WheelJars(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # It runs from the checkout, and builds as the launcher does.
            return
        # The jars hold this platform's PyTorch and ND4J, and nothing that depends on the Python.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(tag=f"py3-none-{platform}", pure_python=False)
        root = Path(self.root)
        jars = runpy.run_path(str(root / "python/safesched/_jars.py"))
        for jar in jars["built_in"](root):
            build_data["force_include"][str(jar.resolve())] = f"safesched/jars/{jar.name}"
