"""Measures the C export on an emulated Cortex-M3.

python3 results/benchmarks/device.py [size|flight|embedded|rules]

QEMU counts instructions, so the figures are the same on any machine with the same compiler.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = os.environ.get("SAFESCHED", str(ROOT / "safesched"))
FLIGHT = (ROOT / "examples/device/flight.yaml").read_text()
CORTEX = ["arm-none-eabi-gcc", "-mcpu=cortex-m3", "-mthumb", "-std=c99", "-ffunction-sections"]


def run(*command: object, folder: Path = ROOT) -> str:
    words = list(map(str, command))
    return subprocess.run(words, cwd=folder, check=True, capture_output=True, text=True).stdout


def export(text: str, agent: str, folder: Path) -> Path:
    """Exports an agent, whose name may be followed by options."""
    system = folder / "system.yaml"
    system.write_text(text)
    options = ("--format", "c", "--out", folder, "--force", "--agent", *agent.split())
    run(LAUNCHER, "export", system, *options)
    return system


def board(folder: Path, *settings: str) -> str:
    return run("make", "-s", "-C", folder / "examples/bare-metal", *settings)


def flash(folder: Path, level: str, *entries: str) -> int:
    """Returns the bytes of some functions, and of all that they need."""
    kept = "".join(f",-u,safesched_{entry}" for entry in entries)
    link = f"-Wl,--gc-sections,-e,safesched_{entries[0]}{kept}"
    run(*CORTEX, level, "-fdata-sections", "-nostdlib", link, *folder.glob("*.c"), folder=folder)
    return int(run("arm-none-eabi-size", folder / "a.out").splitlines()[1].split()[0])


def size(folder: Path) -> None:
    preemptive = re.sub(r"(?m)^(preemptive|switch_time):.*\n", "", FLIGHT)
    for name, text in (("flight", FLIGHT), ("preemptive flight", preemptive)):
        for agent in ("none", "density", "generalist", "embedded", "embedded --set width=4"):
            level = "-Os" if agent == "none" else "-O2"
            export(text, agent, folder)
            calls = ("init", "finish", "release", "guard" if agent == "none" else "pick")
            counts = board(
                folder,
                f"MAIN={ROOT}/device/tests/count.c",
                f"CFLAGS=-std=c99 {level}",
                "JOBS=20000",
            )
            print(
                f"{name}, {agent}, {level}: flash {flash(folder, level, *calls)},",
                f"of which the shield's rule {flash(folder, level, 'shield')}, {counts.strip()}",
                flush=True,
            )


def flight(folder: Path) -> None:
    """Runs each policy with the least switch time that covers its decisions, found on seed 2."""
    for agent, jobs in (("density", 1_000_000), ("admission", 50_000), ("generalist", 50_000)):
        text = FLIGHT
        while agent != "density":
            export(text, agent, folder)
            trial = board(folder, "-i", "JOBS=20000", "SEED=2")
            if not (needed := re.search(r'Set "switch_time: (\d+)"', trial)):
                break
            text = re.sub(r"switch_time:.*", f"switch_time: {int(needed[1]) + 1}", text)
        system = export(text, agent, folder)
        weights = ["--set", "weights=small"] if agent == "generalist" else []
        simulated = json.loads(
            run(LAUNCHER, "evaluate", system, "--agent", agent, *weights, "--ticks", 3e7, "--json")
        )
        print(board(folder, "-i", f"JOBS={jobs}"), end="")
        print(f"Simulated: {simulated['mean_cost']:.5g} ± {simulated['ci95']:.2g}\n", flush=True)


def embedded(folder: Path) -> None:
    """Runs the embedded policy beside first-fit, with each paying only for its own decisions."""
    export(FLIGHT, "embedded", folder)
    print(board(folder, "-i", "JOBS=1000000", "PROMPT=1"), flush=True)


def rules(folder: Path) -> None:
    """Runs each form of each controller's own rule beside density, on the same jobs."""
    for rule, form in (
        ("first-fit", ""),
        ("first-fit", "-DEXTRA_TIME=0"),
        ("first-fit", "-DFIT_LONGEST=1"),
        ("aged-priority", ""),
        ("inav", ""),
    ):
        export(re.sub(r"scheduler:.*", f"scheduler: {rule}", FLIGHT), "density", folder)
        table = board(folder, "-i", "JOBS=100000", f"RULE={form}")
        print(rule, form, *re.findall(r"(?m)^(?:hard misses|mean cost).*", table), sep="\n")


if __name__ == "__main__":
    parts = {"size": size, "flight": flight, "embedded": embedded, "rules": rules}
    for part in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[part](Path(scratch))
