"""Prints pyRTA's worst-case time from arrival to finish for each task of each set in a file.

A line is a task set, from the highest priority to the lowest. A task is its computation time,
period, least and greatest jitter, and its longest non-preemptive stretch, or 0 for its whole time.
-1 stands for no bound.
"""

import sys
from pathlib import Path

from response_time_analysis import fp, model


def execution(work: int, stretch: int) -> model.PreemptionModel:
    if stretch > 1:
        return model.FloatingNonPreemptive(model.WCET(work), stretch)
    return (model.FullyPreemptive if stretch else model.FullyNonPreemptive)(model.WCET(work))


def response_times(rows: list[list[int]]) -> list[int]:
    tasks = [
        model.Task(
            model.PeriodicWithJitter(period, latest - soonest),
            execution(work, stretch),
            priority=model.Priority(len(rows) - rank),
        )
        for rank, (work, period, soonest, latest, stretch) in enumerate(rows)
    ]
    times = []
    for task, (_, _, soonest, latest, _) in zip(tasks, rows, strict=True):
        found = fp.rta(model.taskset(tasks), task, model.IdealProcessor(), horizon=100_000)
        # pyRTA counts from a job's release. The first job of its busy window has had the greatest
        # jitter, and the later ones the least.
        jobs = (found.search_space or ()) if found.bound_found() else ()
        waits = [(time or 0) + (soonest if offset else latest) for offset, _, time in jobs]
        times.append(max(waits, default=-1))
    return times


for line in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines():
    print(*response_times([[int(word) for word in task.split()] for task in line.split(",")]))
