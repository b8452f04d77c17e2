"""Storm beside the solver, on the same systems and at the same precision.

Run .venv/bin/python results/benchmarks/storm.py with one of:
  check MODEL...   the optimum of exported models, as JSON
  late MODEL T     the same from ticks T to 2T alone
  settings         Storm's settings compared on one system
  table [SYSTEM...]   the two tools side by side

A system is a built-in name, or tasks of 2H5S by position, such as 2H5S:0,1,2,3.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

LAUNCHER = Path(__file__).resolve().parents[2] / "safesched"
COST = 'R{"cost"}min=? [LRA]'
HARD_MISSES = 'R{"hard_misses"}max=? [LRA]'
PRECISION = ["--lra:precision", "1e-6", "--lra:absolute"]
BEST = ["sparse"]
CANDIDATES = [
    ["sparse"],
    ["sparse", "--lra:aperiodicfactor", "0.05"],
    ["sparse", "--lra:aperiodicfactor", "0.3"],
    ["sparse", "--lra:aperiodicfactor", "0.5"],
    ["sparse", "--lra:aperiodicfactor", "0.7"],
    ["sparse", "--multiplier:type", "native"],
    ["sparse", "--lra:nondetmethod", "lp"],
    ["bisimulation"],
    ["dd-to-sparse"],
]
SYSTEMS = ["1H3S", "2H5S:0,1,2,3", "2H5S:0,1,3,4,6"]


def storm(model: str, query: str, engine: str, *flags: str) -> dict[str, float]:
    """Checks one query. Storm's flags can be set only once in a process."""
    import stormpy

    if flags:
        stormpy.developer.set_from_exploded_string(list(flags))
    program = stormpy.parse_prism_program(model)
    formula = stormpy.parse_property(query, program)
    if engine in ("sparse", "bisimulation"):
        built = stormpy.build_model(program, [formula])
    else:
        built = stormpy.build_symbolic_model(program.substitute_formulas(), [formula])
    states = built.nr_states
    if engine == "bisimulation":
        built = stormpy.transformations.perform_bisimulation(built, [formula])
    if engine == "dd-to-sparse":
        built = stormpy.transformations.transform_to_sparse_model(built, [formula])
    # An environment made in any other way ignores the flags.
    environment = stormpy.developer.EnvironmentBuilder.build_environment()
    result = stormpy.model_checking(
        built, formula, only_initial_states=True, environment=environment
    )
    return {"states": states, "optimum": result.get_value(built.initial_states[0])}


def late_cost(model: str, ticks: int) -> float:
    """Two finite horizons, for a model whose period is too long for Storm's long-run average."""
    import stormpy

    program = stormpy.parse_prism_program(model)
    queries = [f'R{{"cost"}}min=? [C<={end}]' for end in (ticks, 2 * ticks)]
    formulas = [stormpy.parse_property(query, program) for query in queries]
    built = stormpy.build_model(program, formulas)
    short, long = (
        stormpy.model_checking(built, formula).get_value(built.initial_states[0])
        for formula in formulas
    )
    return float(long - short) / ticks


def timed(command: list[Any], limit: int = 600) -> dict[str, Any]:
    """Runs a command that prints JSON, for so many CPU seconds at most, and adds what it took."""
    start = time.perf_counter()
    arguments = ["prlimit", f"--cpu={limit}", *map(str, command)]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    result = json.loads(printed[printed.index("{") :]) if status == 0 else {}
    return result | {
        "wall": time.perf_counter() - start,
        "cpu": usage.ru_utime + usage.ru_stime,
        "megabytes": usage.ru_maxrss / 1024,
    }


def time_storm(model: Path, settings: list[str], limit: int) -> dict[str, Any]:
    return timed([sys.executable, __file__, "one", model, *settings, *PRECISION], limit)


def export(system: str, folder: Path) -> tuple[str, Path]:
    """Returns a system as the command line takes it, and its model."""
    name, _, positions = system.partition(":")
    if positions:
        tasks = timed([LAUNCHER, "check", name, "--json"])["tasks"]
        name = str(folder / "part.json")
        Path(name).write_text(json.dumps({"tasks": [tasks[int(k)] for k in positions.split(",")]}))
    model = folder / "model.prism"
    timed([LAUNCHER, "export", name, "--out", model, "--force", "--json"])
    return name, model


def show(label: str, run: dict[str, Any]) -> None:
    found = f"{run['optimum']:.7f} {run['states']:>11,} states" if "optimum" in run else "no answer"
    print(
        f"{label:<36} {found:<28} {run['wall']:6.1f} s {run['cpu']:6.1f} CPU s"
        f" {run['megabytes']:6.0f} MB",
        flush=True,
    )


def main(mode: str = "", *arguments: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        if mode == "one":
            print(json.dumps(storm(arguments[0], COST, *arguments[1:])))
        elif mode == "check":
            answers = {}
            for model in arguments:
                flags = [] if answers else ["--lra:precision", "1e-7", "--lra:absolute"]
                answers[model] = storm(model, COST, "sparse", *flags)
                answers[model]["hard_misses"] = storm(model, HARD_MISSES, "sparse")["optimum"]
            print(json.dumps(answers))
        elif mode == "late":
            print(json.dumps({"optimum": late_cost(arguments[0], int(arguments[1]))}))
        elif mode == "settings":
            _, small = export(arguments[0] if arguments else SYSTEMS[1], Path(folder))
            for settings in CANDIDATES:
                show(" ".join(settings), time_storm(small, settings, 15))
        elif mode == "table":
            for system in arguments or SYSTEMS:
                name, exported = export(system, Path(folder))
                ours = timed([LAUNCHER, "solve", name, "--json", "--quiet"])
                show(f"{system} safesched", ours)
                theirs = time_storm(exported, BEST, 600)
                show(f"{system} Storm", theirs)
                wall, cpu = (theirs[kind] / ours[kind] for kind in ("wall", "cpu"))
                about = "" if "optimum" in theirs else "over "
                print(f"{'':<36} {about}{wall:.1f} times the time, {about}{cpu:.1f} the CPU time")
        else:
            raise SystemExit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
