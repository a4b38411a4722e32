"""Inclusion of ideals within a bound and a timeout, which ncgb's operators cannot be given."""

from __future__ import annotations

import operator
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from ncgb import Undecided

if TYPE_CHECKING:
    from ._ideal import SageIdeal

Question = Callable[[float | None], bool]
"""Takes a timeout, and may raise `Undecided`."""


def holds(
    relation: Any, left: SageIdeal, right: SageIdeal, bound: Any = None, timeout: Any = None
) -> bool:
    """`left == right`, `<=` or `<`, where all its membership tests share the one timeout."""
    inside, around = partial(_inside, left, right, bound), partial(_inside, right, left, bound)
    questions: list[Question] = [inside]
    if relation is not operator.le:
        questions.append(around if relation is operator.eq else _negated(around))
    return _all(questions, None if timeout is None else float(timeout))


def _inside(small: SageIdeal, large: SageIdeal, bound: Any, timeout: float | None) -> bool:
    if small._native is large._native:
        return True
    questions: list[Question] = [partial(large.contains, f, bound) for f in small._known_members()]
    if small._withheld:
        questions.append(partial(_unknown_inside, small, large, bound))
    return _all(questions, timeout)


def _unknown_inside(small: SageIdeal, large: SageIdeal, bound: Any, timeout: float | None) -> bool:
    """The generators that are missing lie in `large` if some ideal around them does."""
    proofs: list[Question] = [partial(_inside, factor, large, bound) for factor in small._factors]
    proofs.append(partial(large.contains, 1, bound))
    with suppress(Undecided):
        if not _all([*map(_negated, proofs)], timeout):
            return True
    raise Undecided(
        f"only a part of the ideal is known, found up to length {small._native.bound}, "
        "and the answer depends on the rest"
    )


def _negated(question: Question) -> Question:
    return lambda timeout: not question(timeout)


def _all(questions: Sequence[Question], timeout: float | None) -> bool:
    """Each gets an equal share of the time, and those left open a share of what remains."""
    deadline = time.monotonic() + (timeout or 0)
    for _ in range(1 if timeout is None else 2):
        failures: dict[Question, Undecided] = {}
        for i, question in enumerate(questions):
            share = max(deadline - time.monotonic(), 0) / (len(questions) - i)
            try:
                if not question(None if timeout is None else share):
                    return False
            except Undecided as failure:
                failures[question] = failure
        if not failures:
            return True
        questions = list(failures)
    raise failures[questions[0]]
