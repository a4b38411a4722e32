"""What one computation may spend."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, islice
from operator import length_hint
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar

from ..errors import InputError, Undecided
from .progress import Progress
from .resources import peak_memory, resident_memory, working_time
from .settings import seconds, settings, thread_count, whole_number

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SECONDS_BETWEEN_LOOKS = 0.02
_BATCH = 1024

Item = TypeVar("Item")


class Share(NamedTuple):
    """A fraction of the time that is left; if it is `brief`, of the default budget at most."""

    fraction: float
    brief: bool = False


STAGE = Share(1 / 2)
"""A stage of a computation, which must leave time for the next."""
PREPARATION = Share(1 / 4)
"""What a computation needs before it can begin."""
SHORTCUT = Share(1 / 8)
"""A check that saves work if it succeeds."""
FIRST_TRY = Share(1 / 2, brief=True)
"""The method that gives the better result, before one that gives a weaker one may start."""
LOOK = Share(1 / 10, brief=True)
"""A look for a finite basis, where the computation can do without one."""
GLANCE = Share(1 / 20, brief=True)
"""Making a result more readable, or trying a proof that may well fail."""


class Spent(Undecided):
    """The time or the memory ran out. What a run had before its last round stays valid."""

    def __init__(self, reason: str, opening: str = "", closing: str = "") -> None:
        super().__init__(reason, opening, closing)
        self.reason = reason

    def __str__(self) -> str:
        cause = "the time ran out; raise the timeout or ncgb.settings.budget"
        if self.reason == "memory":
            cause = "the memory limit was reached; see ncgb.settings.memory_limit"
        return f"{self.args[1]}{cause}{self.args[2]}"


class Budget:
    """A bound, a deadline and the means to compute with; a backend gets it as its `options`.

    Every long loop calls `check`, from whichever thread it is on. A timeout goes by the clock.
    The default budget and all shares go by the time in which the process has a processor.
    Inside `with`, a long run shows its progress.
    """

    def __init__(
        self,
        bound: Any = None,
        timeout: Any = None,
        algorithm: str | None = None,
        threads: Any = None,
        executor: Any = None,
        extra: Mapping[str, Any] | None = None,
        compute: Callable[[Any, Budget], Any] | None = None,
    ) -> None:
        self.bound = None if bound is None else whole_number("the bound", bound, 0)
        self.timeout = None if timeout is None else seconds("the timeout", timeout)
        """The seconds that there were at the start."""
        self.algorithm = algorithm
        self.threads = None if threads is None else thread_count(threads)
        self.executor = None if executor is None else _checked_executor(executor)
        self.extra = extra or {}
        """Further keyword arguments, which belong to one backend or algorithm."""
        self.compute = compute
        """What gives a rewriting system its basis, if the engine is not to do it itself."""
        self.memory = settings.memory_limit
        self.is_default = False
        self.progress = Progress()
        # Work that is done elsewhere takes none of this process's time.
        is_here = executor is None and (compute is None or getattr(compute, "is_in_process", False))
        self._clock = working_time if is_here else time.monotonic
        self._started, self._peak = self._clock(), peak_memory()
        self._deadline = time.monotonic() + (math.inf if self.timeout is None else self.timeout)
        self._allowance = math.inf
        self._alarm = min(self._deadline, time.monotonic() + _SECONDS_BETWEEN_LOOKS)

    def or_default(self) -> Self:
        """For a question: with neither a bound nor a timeout, `settings.budget` seconds."""
        if self.bound is not None or self.timeout is not None:
            return self
        default = self.at_most(settings.budget)
        default.is_default = True
        return default

    def or_brief(self) -> Self:
        """For a detour, which a bound alone need not end: then it gets a look."""
        return self.share(LOOK) if self.bound is not None and self.timeout is None else self

    def without_default(self) -> Self:
        """For work that is sure to end, which only the user's own timeout stops."""
        return self.changed(_allowance=math.inf, timeout=None) if self.is_default else self

    def changed(self, **attributes: Any) -> Self:
        other = object.__new__(type(self))
        other.__dict__ = self.__dict__ | attributes
        return other

    def up_to(self, bound: int | None) -> Self:
        return self.changed(bound=bound)

    def within(self, length: int) -> Self:
        """Up to this length, or to the bound if that is less."""
        return self.up_to(length if self.bound is None else min(length, self.bound))

    def natively(self) -> Self:
        return self.changed(compute=None, algorithm=None, extra={}) if self.compute else self

    def at_most(self, seconds: float) -> Self:
        now, worked = time.monotonic(), self._clock()
        left = max(min(self._deadline - now, self._allowance - worked, seconds), 0.0)
        return self.changed(
            timeout=None if left == math.inf else left,
            _allowance=min(self._allowance, worked + seconds),
            _alarm=min(self._alarm, now + seconds),
        )

    def share(self, share: Share) -> Self:
        return self.at_most(self.seconds_for(share))

    def seconds_for(self, share: Share) -> float:
        return min(self.seconds(), settings.budget if share.brief else math.inf) * share.fraction

    def seconds(self) -> float:
        """The time that is left."""
        return max(min(self._deadline - time.monotonic(), self._allowance - self._clock()), 0.0)

    def time_left(self) -> float | None:
        """As a timeout to pass on."""
        return None if (left := self.seconds()) == math.inf else left

    def elapsed(self) -> float:
        return self._clock() - self._started

    @property
    def workers(self) -> int:
        return self.threads or settings.threads

    def check(self) -> None:
        if (now := time.monotonic()) >= self._alarm:
            if not (left := self.seconds()):
                raise Spent("timeout")
            self._alarm = now + min(left, _SECONDS_BETWEEN_LOOKS)
            if self.memory is not None and resident_memory(self._peak) > self.memory:
                raise Spent("memory")
            self.progress.show()

    def excuse(self, stop: Spent) -> None:
        """Pass over a stop that ended only a share of this budget; raise any other again."""
        if stop.reason != "timeout" or not self.seconds():
            raise stop

    def over(self, items: Iterable[Item]) -> Iterable[Item]:
        """The items, with a check before each batch if they are many."""
        if 0 <= length_hint(items, -1) <= _BATCH:
            return items
        return chain.from_iterable(self._batches(iter(items)))

    def _batches(self, items: Iterator[Item]) -> Iterator[list[Item]]:
        while batch := [*islice(items, _BATCH)]:
            self.check()
            yield batch

    def __enter__(self) -> Self:
        if settings.progress:
            self.progress.start(is_endless=self.bound is None and self.timeout is None)
        return self

    def __exit__(self, *_: object) -> None:
        self.progress.erase()


def _checked_executor(executor: Any) -> Executor | None:
    if type(executor).__module__.startswith("distributed.") and hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    if not hasattr(executor, "submit"):
        raise InputError(f"the executor must be a concurrent.futures.Executor, not {executor!r}")
    return executor  # type: ignore[no-any-return]
