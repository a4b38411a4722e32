"""The scheduler. No single way to an answer always ends, so several take turns."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Generic, TypeVar

from .budget import Budget, Spent
from .resources import working_time

T = TypeVar("T")

Attempt = Iterator[T | None]
"""Gives None after each piece of work, and what it finds. It may end without finding any."""

HEAD_START = 0.01
# Work that is cut off is lost, so each turn may be several times all those before it.
_GROWTH = 3


class Turns(Generic[T]):
    """Goes on with the attempt that has had the least time for its weight. All results come out.

    An attempt whose time runs out ends. More may be added while the others run.
    """

    def __init__(self) -> None:
        self._spent: dict[Attempt[T], float] = {}
        self._terms: dict[Attempt[T], tuple[float, Callable[[], float]]] = {}

    def add(
        self, attempt: Attempt[T], delay: float = 0.0, weight: Callable[[], float] = lambda: 1.0
    ) -> None:
        self._terms[attempt] = min(map(self._due, self._spent), default=0.0) + delay, weight
        self._spent[attempt] = 0.0

    def __len__(self) -> int:
        return len(self._spent)

    def __iter__(self) -> Attempt[T]:
        spent = self._spent
        while spent:
            attempt = min(spent, key=self._due) if len(spent) > 1 else next(iter(spent))
            started = working_time()
            try:
                # What the caller does with a result counts as the attempt's time.
                yield next(attempt)
                spent[attempt] += working_time() - started
            except MemoryError:
                raise Spent("memory") from None
            except (StopIteration, Spent) as end:
                if isinstance(end, Spent) and end.reason != "timeout":
                    raise
                del spent[attempt], self._terms[attempt]

    def _due(self, attempt: Attempt[T]) -> float:
        """An attempt whose weight has grown makes up for the time that it lacked."""
        (start, weight), spent = self._terms[attempt], self._spent[attempt]
        return start + spent / weight() if spent else start


def any_of(attempts: Iterable[Attempt[T]], head_start: float = HEAD_START) -> Attempt[T]:
    """Several attempts at one question. Each has a head start on the next."""
    turns: Turns[T] = Turns()
    for i, attempt in enumerate(attempts):
        turns.add(_until_found(attempt), i * head_start)
    return iter(turns)


def all_of(attempts: list[Attempt[bool]]) -> Attempt[bool]:
    """False as soon as one attempt says so, and True once all do."""
    proven = 0
    for answer in any_of(attempts):
        proven += answer is True
        yield False if answer is False else None
    if proven == len(attempts):
        yield True


def all_found(attempts: list[Attempt[T]]) -> Attempt[list[T]]:
    """The first result of each."""
    found: dict[int, T] = {}
    numbered = (_numbered(i, attempt) for i, attempt in enumerate(attempts))
    for pair in any_of(numbered, 0):
        found.update([pair] if pair else [])
        yield None
    if len(found) == len(attempts):
        yield [found[i] for i in range(len(attempts))]


def first_found(attempt: Iterable[T | None]) -> Generator[None, None, T | None]:
    """For `yield from` in another attempt: its pauses, and as the value its first result."""
    for answer in attempt:
        if answer is not None:
            return answer
        yield None
    return None


def negated(attempt: Attempt[bool]) -> Attempt[bool]:
    return (None if answer is None else not answer for answer in attempt)


def only(wanted: bool, attempt: Attempt[bool]) -> Attempt[bool]:
    """An attempt whose other verdict proves nothing."""
    for answer in attempt:
        if answer is (not wanted):
            return
        yield answer


def verdict(attempt: Attempt[T]) -> T | None:
    """The first result, or None if the attempt or its time ends without one."""
    try:
        for answer in attempt:
            if answer is not None:
                return answer
    except MemoryError:
        raise Spent("memory") from None
    except Spent as stop:
        if stop.reason != "timeout":
            raise
    return None


def in_growing_turns(way: Callable[[Budget], T | None], budget: Budget, first: float) -> Attempt[T]:
    """An attempt from a computation that cannot pause. It starts again with ever more time."""
    seconds = max(first, HEAD_START)
    while True:
        try:
            yield way(budget.at_most(seconds))
            return
        except Spent as stop:
            budget.excuse(stop)
        seconds *= _GROWTH
        yield None


def _numbered(i: int, attempt: Attempt[T]) -> Attempt[tuple[int, T]]:
    return (None if answer is None else (i, answer) for answer in attempt)


def _until_found(attempt: Attempt[T]) -> Attempt[T]:
    for answer in attempt:
        yield answer
        if answer is not None:
            return
