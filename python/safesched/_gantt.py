"""Draws the recent past of an environment as a Gantt chart, quickly enough for video."""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from safesched._jvm import bridge

# The kinds of Strip.java.
_RAN, _SWITCHED, _ARRIVED, _MISSED = range(4)

# Video encoders want sides that are multiples of 16.
_WIDTH = 800
_ROW = 16
_LEFT = 120
_RIGHT = _WIDTH - 16
_TOP = 24
_BOTTOM = 24

_HARD, _SOFT, _SWITCH, _INK, _MISS = "#0072b2", "#e69f00", "#999999", "#222222", "#d00000"


@functools.cache
def _font() -> Any:
    return ImageFont.load_default(11)


def draw(system: Any, marks: NDArray[np.int64], now: int, length: int) -> NDArray[np.uint8]:
    """Returns the ``length`` ticks up to ``now`` as an array of height, width and colour."""
    tasks = [(str(task.name()), bool(task.hard())) for task in system.structure().tasks()]
    floor = _TOP + _ROW * len(tasks)
    image = Image.new("RGB", (_WIDTH, floor + _BOTTOM), "white")
    pen = ImageDraw.Draw(image)
    first = max(0, now - length)

    def x(tick: int) -> int:
        return _LEFT + (_RIGHT - _LEFT) * max(0, tick - first) // length

    for row, (name, _) in enumerate(tasks):
        y = _TOP + _ROW * row
        if row % 2 == 0:
            pen.rectangle((_LEFT, y, _RIGHT, y + _ROW - 1), "#f2f2f2")
        label = " ".join(name.split())
        label = label if len(label) <= 18 else label[:16] + "..."
        pen.text((_LEFT - 8, y + _ROW // 2), label, _INK, _font(), "rm")
    spacing = _spacing(length)
    for tick in range(-(-first // spacing) * spacing, first + length + 1, spacing):
        pen.line((x(tick), _TOP, x(tick), floor + 3), "#d9d9d9")
        time = str(bridge().showTime(tick, system))
        anchor = "ra" if x(tick) > _RIGHT - 20 else "ma"
        pen.text((x(tick), floor + 6), time, _INK, _font(), anchor)
    # Sorting by kind puts arrivals and misses on top of the bars.
    for kind, task, start, end in sorted(marks.tolist()):
        _mark(pen, kind, tasks[task][1], x(start), x(end), _TOP + _ROW * task)
    _legend(pen)
    return np.array(image)


def _spacing(length: int) -> int:
    """Returns a round number of ticks that cuts the view into at most six."""
    power: int = 10 ** int(math.log10(length / 6))
    return next(step * power for step in (1, 2, 5, 10) if 6 * step * power >= length)


def _mark(pen: ImageDraw.ImageDraw, kind: int, hard: bool, left: int, right: int, y: int) -> None:
    if kind in (_RAN, _SWITCHED):
        colour = _SWITCH if kind == _SWITCHED else _HARD if hard else _SOFT
        pen.rectangle((left, y + 3, max(left, right - 1), y + _ROW - 4), colour)
    elif kind == _ARRIVED:
        pen.line((left, y + 1, left, y + _ROW - 2), _INK)
    else:
        pen.line((left - 3, y + 4, left + 3, y + _ROW - 5), _MISS, 2)
        pen.line((left - 3, y + _ROW - 5, left + 3, y + 4), _MISS, 2)


def _legend(pen: ImageDraw.ImageDraw) -> None:
    entries = [
        (_RAN, True, "hard job"),
        (_RAN, False, "soft job"),
        (_SWITCHED, False, "switch"),
        (_ARRIVED, False, "arrival"),
        (_MISSED, False, "miss"),
    ]
    for place, (kind, hard, label) in enumerate(entries):
        left = _LEFT + 84 * place
        _mark(pen, kind, hard, left + (0 if kind in (_RAN, _SWITCHED) else 7), left + 12, 4)
        pen.text((left + 17, 4 + _ROW // 2), label, _INK, _font(), "lm")
