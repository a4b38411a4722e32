"""Stopping a run from outside: the clock, the memory limit and Ctrl-C."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SECONDS_BETWEEN_LOOKS = 0.02
_BATCH = 1024

Item = TypeVar("Item")


class Stopped(Exception):
    """Unwinds a round that must not go on; the state before the round stays valid."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Progress(NamedTuple):
    length: int
    elements: int
    last_new: int
    seconds: float


class Watch:
    """The resources of one run. Every long loop calls `check`, from whichever thread it is on."""

    def __init__(
        self,
        timeout: float | None = None,
        memory: int | None = None,
        threads: int = 1,
        report: Callable[[Progress], None] | None = None,
        executor: Executor | None = None,
    ) -> None:
        self.started = time.monotonic()
        self.deadline = None if timeout is None else self.started + timeout
        self.memory = memory
        self.threads = threads
        self.executor = executor
        self.length = 0
        self.elements = 0
        self.last_new = 0
        self.phases: dict[str, float] = {}
        self._report = report
        self._next_look = self.started + _SECONDS_BETWEEN_LOOKS

    def check(self) -> None:
        now = time.monotonic()
        if self.deadline is not None and now >= self.deadline:
            raise Stopped("timeout")
        if now >= self._next_look:
            self._next_look = now + _SECONDS_BETWEEN_LOOKS
            if self.memory is not None and resident_memory() > self.memory:
                raise Stopped("memory")
            if self._report is not None:
                self._report(
                    Progress(self.length, self.elements, self.last_new, now - self.started)
                )

    def over(self, items: Sequence[Item]) -> Iterable[Item]:
        """The items, with a check before each batch if they are many."""
        if len(items) <= _BATCH:
            return items
        return chain.from_iterable(self._batches(items))

    def _batches(self, items: Sequence[Item]) -> Iterator[Sequence[Item]]:
        for start in range(0, len(items), _BATCH):
            self.check()
            yield items[start : start + _BATCH]

    def charge(self, phase: str, since: float) -> float:
        """Add the time from `since` to a phase, and return the present."""
        now = time.monotonic()
        self.phases[phase] = self.phases.get(phase, 0.0) + now - since
        return now


def resident_memory() -> int:
    """The bytes that this process holds; its peak where the system tells no more."""
    try:
        with open("/proc/self/statm", "rb") as statm:
            return int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        if sys.platform == "win32":
            return 0
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024
