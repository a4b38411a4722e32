"""Showing a long run's progress on a terminal or in Jupyter, and nowhere else."""

from __future__ import annotations

import math
import sys
import threading
import time
from collections.abc import Callable

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LINES = 0.25
_SECONDS_BEFORE_ADVICE = 5.0


def _is_watched() -> bool:
    stream = sys.stderr
    try:
        return type(stream).__module__.startswith("ipykernel") or stream.isatty()
    except (AttributeError, ValueError):
        return False


class Progress:
    """One line on standard error, which is rewritten as the run goes on and erased at its end."""

    length = elements = last_new = 0
    """What the run says of itself."""
    better_order: Callable[[], str] = str
    """Gives a sentence on an order that suits the relations better, or no text."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._due = math.inf
        self._may_advise = False
        self._width = 0
        self._lock = threading.Lock()

    def start(self, is_endless: bool) -> None:
        self._due, self._may_advise = _QUIET_SECONDS, is_endless

    def show(self) -> None:
        with self._lock:
            if (seconds := time.monotonic() - self._started) < self._due:
                return
            self._due = seconds + _SECONDS_BETWEEN_LINES
            if self._may_advise and seconds >= _SECONDS_BEFORE_ADVICE:
                self._may_advise = False
                self.erase()
                print(f"ncgb: {self._advice()}", file=sys.stderr, flush=True)
            if _is_watched():
                line = f"length {self.length}, {self.elements} elements, {seconds:.0f} s"
                print(f"\r{line:<{self._width}}", end="", file=sys.stderr, flush=True)
                self._width = max(self._width, len(line))

    def erase(self) -> None:
        if self._width:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0

    def _advice(self) -> str:
        if self.length > self.last_new + 3:
            state = f"nothing new has come since length {self.last_new}, but no proof either"
        else:
            state = f"the basis keeps growing ({self.elements} elements at length {self.length})"
        remedy = f"Give a bound: --bound N, or bound=N in Python. {self.better_order()}"
        return f"{state}, and this run may never end. {remedy}".rstrip()
