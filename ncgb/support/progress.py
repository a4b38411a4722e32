"""Showing a long run's progress on a terminal or in Jupyter, and nowhere else."""

from __future__ import annotations

import sys
import threading

from .budget import Progress

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LINES = 0.25
_SECONDS_BEFORE_ADVICE = 5.0


def _is_watched() -> bool:
    stream = sys.stderr
    try:
        return type(stream).__module__.startswith("ipykernel") or stream.isatty()
    except (AttributeError, ValueError):
        return False


class ProgressLine:
    """One line on standard error, which is rewritten as the run goes on and erased at its end."""

    def __init__(self, unbounded: bool) -> None:
        self._may_advise = unbounded
        self._due = _QUIET_SECONDS
        self._width = 0
        self._lock = threading.Lock()

    def __call__(self, progress: Progress) -> None:
        with self._lock:
            if progress.seconds < self._due:
                return
            self._due = progress.seconds + _SECONDS_BETWEEN_LINES
            if self._may_advise and progress.seconds >= _SECONDS_BEFORE_ADVICE:
                self._may_advise = False
                self.erase()
                print(f"ncgb: {_advice(progress)}", file=sys.stderr, flush=True)
            if _is_watched():
                line = (
                    f"length {progress.length}, {progress.elements} elements, "
                    f"{progress.seconds:.0f} s"
                )
                print(f"\r{line:<{self._width}}", end="", file=sys.stderr, flush=True)
                self._width = max(self._width, len(line))

    def erase(self) -> None:
        if self._width:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0


def _advice(progress: Progress) -> str:
    if progress.length > progress.last_new + 3:
        state = f"nothing new has come since length {progress.last_new}, but no proof either"
    else:
        state = (
            f"the basis keeps growing ({progress.elements} elements at length {progress.length})"
        )
    return f"{state}, and this run may never end. Give a bound: --bound N, or bound=N in Python."
