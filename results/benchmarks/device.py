"""Measures the C export on an emulated Cortex-M3.

python3 results/benchmarks/device.py [size|flight|embedded|rules|worst|motor]

QEMU counts instructions, so the figures are the same on any machine with the same compiler.
"""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = os.environ.get("SAFESCHED", str(ROOT / "safesched"))
FLIGHT = (ROOT / "examples/device/flight.yaml").read_text()
PREEMPTIVE = re.sub(r"(?m)^(preemptive|switch_time):.*\n", "", FLIGHT)
MOTOR = (ROOT / "examples/device/motor.yaml").read_text()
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


def chip(folder: Path, *settings: str) -> str:
    return run("make", "-s", "-i", "-C", folder / "examples/preemptive", *settings)


def simulate(system: Path, *options: str) -> str:
    result = json.loads(run(LAUNCHER, "evaluate", system, *options, "--ticks", 3e7, "--json"))
    return f"Simulated: {result['mean_cost']:.5g} ± {result['ci95']:.2g}\n"


def flash(folder: Path, level: str, *entries: str) -> int:
    """Returns the bytes of some functions, and of all that they need."""
    kept = "".join(f",-u,safesched_{entry}" for entry in entries)
    link = f"-Wl,--gc-sections,-e,safesched_{entries[0]}{kept}"
    run(*CORTEX, level, "-fdata-sections", "-nostdlib", link, *folder.glob("*.c"), folder=folder)
    return int(run("arm-none-eabi-size", folder / "a.out").splitlines()[1].split()[0])


def count(folder: Path, name: str, agent: str, level: str = "-O2") -> None:
    """Prints the flash, instructions and stack of the library that is in a folder."""
    calls = ("init", "finish", "release", "guard" if agent == "none" else "pick")
    part = "shield" if agent == "none" else "policy"
    counts = board(
        folder, f"MAIN={ROOT}/device/tests/count.c", f"CFLAGS=-std=c99 {level}", "JOBS=20000"
    )
    print(
        f"{name}, {agent}, {level}: flash {flash(folder, level, *calls)},",
        f"of which the {part} {flash(folder, level, part)}, {counts.strip()}",
        flush=True,
    )


def size(folder: Path) -> None:
    for name, text in (("flight", FLIGHT), ("preemptive flight", PREEMPTIVE)):
        for agent, level in (("none", "-Os"), ("density", "-O2")):
            export(text, agent, folder)
            count(folder, name, agent, level)


def flight(folder: Path) -> None:
    """Runs each policy with a switch time that covers its decisions, found on seed 2.

    Jobs wait for the end of that time, as they do in the simulator.
    """
    for agent in ("density", "admission"):
        text = FLIGHT
        while True:
            system = export(text, agent, folder)
            trial = board(folder, "-i", "JOBS=10000", "SEED=2", "PROMPT=0")
            if not (needed := re.search(r'Set "switch_time: (\d+)"', trial)):
                break
            text = re.sub(r"switch_time:.*", f"switch_time: {int(needed[1]) + 1}", text)
        print(board(folder, "-i", "JOBS=50000", "PROMPT=0"), end="")
        print(simulate(system, "--agent", agent), flush=True)


def embedded(folder: Path) -> None:
    """Counts the embedded policy's instructions, and runs it and a distilled one."""
    export(FLIGHT, "embedded", folder)
    count(folder, "flight", "embedded")
    print(board(folder, "-i", "JOBS=1000000"), flush=True)
    export(FLIGHT, "generalist", folder)
    print(board(folder, "-i", "JOBS=100000"), flush=True)
    quick = "embedded --set steps=2e6 --set from=density --set lessons=10000"
    for name, text, setting in (
        ("flight", FLIGHT, "width=4"),
        ("preemptive flight", PREEMPTIVE, "flash=12288"),
    ):
        export(text, f"{quick} --set {setting}", folder)
        count(folder, name, f"embedded with {setting}")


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


def worst(folder: Path) -> None:
    """Runs the motor controller at its worst: unaware of its interrupts, and then as it is."""
    world = folder / "examples/workload_config.c"
    export(MOTOR, "density", folder)
    with_interrupts = world.read_text()
    export(re.sub(r"interrupts:\n(  - .*\n)+", "", MOTOR), "density", folder)
    world.write_text(with_interrupts)
    print(chip(folder, "JOBS=5000", "WORST=1"), flush=True)
    export(MOTOR, "density", folder)
    for seed in range(1, 5):
        print(chip(folder, "JOBS=250000", "WORST=1", f"SEED={seed}"), flush=True)


def motor(folder: Path) -> None:
    """Sets the motor controller's cost with drawn times beside the simulator's."""
    system = export(MOTOR, "density", folder)
    costs = []
    for seed in range(1, 9):
        table = chip(folder, "JOBS=40000", f"SEED={seed}")
        costs += map(float, re.findall(r"mean cost per tick +(\S+)", table))
        print(costs[-1], *re.findall(r"\d+ dispatches.*", table), flush=True)
    student = 2.365  # for 95% and 7 degrees of freedom
    interval = student * statistics.stdev(costs) / len(costs) ** 0.5
    print(f"Under QEMU: {statistics.mean(costs):.5g} ± {interval:.2g}")
    print(simulate(system, "--agent", "density"), flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (size, flight, embedded, rules, worst, motor)}
    for part in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[part](Path(scratch))
