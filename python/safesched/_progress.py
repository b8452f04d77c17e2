"""Shows how far long work has come, and lets Ctrl-C end it."""

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

import jpype

from safesched._jvm import bridge

T = TypeVar("T")

Progress = bool | Callable[[str, int, int], object] | None
"""Whether to draw a bar, or a function of the stage's name, the units done and their total.

The total is negative where it is unknown. ``None`` draws a bar in a terminal or a notebook.
"""

_POLL_SECONDS = 0.1


class Meter:
    """Passes the engine's progress on."""

    def __init__(self, progress: Progress) -> None:
        if progress is None:
            progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self._listener = self._draw if progress is True else progress or None
        self._bar: Any = None
        self._shown: tuple[str, int, int] | None = None
        self._due = 0.0
        self.watch = bridge().watch()

    def __enter__(self) -> "Meter":
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        self.watch.setListener(None)  # Neither collector can free a cycle through Java.
        if kind is None:
            self._due = 0
            self.poll()
        if self._bar is not None:
            self._bar.close()

    def run(self, work: Callable[[], T]) -> T:
        """Does Java's work on another thread, as Python acts on no signal during a call to Java."""
        result: Future[T] = Future()
        ended = threading.Event()

        def attempt() -> None:
            try:
                result.set_result(work())
            except BaseException as error:
                result.set_exception(error)
            finally:
                jpype.JClass("java.lang.Thread").detach()
                ended.set()

        threading.Thread(target=attempt, name="safesched", daemon=True).start()
        try:
            while not ended.wait(_POLL_SECONDS):
                self.poll()
        except BaseException:
            self.watch.cancel()
            ended.wait()  # An agent serves one run at a time. A second Ctrl-C ends this wait.
            raise
        return result.result()

    def calling_back(self) -> Any:
        """Returns a Java ``Progress`` for work on this thread. Its calls let Ctrl-C through."""
        self.watch.setListener(self.poll)
        return self.watch

    def poll(self) -> None:
        """Shows where the engine is, unless that was done a moment ago."""
        if self._listener is not None and time.monotonic() >= self._due:
            self._due = time.monotonic() + _POLL_SECONDS / 2
            latest = self.watch.latest()
            if latest is not None:
                self.show(str(latest.what()), int(latest.done()), int(latest.total()))

    def show(self, what: str, done: int, total: int) -> None:
        if self._listener is not None and self._shown != (what, done, total):
            self._listener(what, done, total)
            self._shown = what, done, total

    def _draw(self, what: str, done: int, total: int) -> None:
        from tqdm import tqdm

        if self._shown is None or self._shown[0] != what or done < self._shown[1]:
            if self._bar is not None:
                self._bar.close()
            known = total if total >= 0 else None
            self._bar = tqdm(desc=what, total=known, unit="", unit_scale=True, delay=0.5)
        self._bar.update(done - self._bar.n)
