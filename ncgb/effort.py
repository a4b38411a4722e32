"""What one question may spend, and the loop that computes as much basis as the question needs."""

from __future__ import annotations

import copy
import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from .backend import find_backend
from .errors import Undecided
from .options import Options, Watching, make_options
from .support.budget import Stopped, Watch
from .support.settings import settings

if TYPE_CHECKING:
    from .basis import GroebnerBasis
    from .ideal import Ideal
    from .polynomials.polynomial import Polynomial

T = TypeVar("T")

_MODEST_TERMS = 200_000
_LEAST_TURN = 0.01


class Spent(Undecided):
    """The time or the memory ran out."""

    def __init__(self, reason: str, opening: str = "") -> None:
        super().__init__(reason, opening)
        self.reason = reason

    def __str__(self) -> str:
        if self.reason == "memory":
            return f"{self.args[1]}the memory limit was reached; see ncgb.settings.memory_limit"
        return f"{self.args[1]}the time ran out; raise the timeout or ncgb.settings.budget"


class Effort:
    """A bound and a deadline. With neither, the deadline is `settings.budget` seconds away.

    A question loops over `bases(ideal)`, returns as soon as one of them proves an answer, and
    otherwise raises `undecided`. A basis proves what `basis.complete` or `final_degree(basis)`
    allow, and no more: both take into account that an ideal may be known only in part.
    """

    def __init__(self, bound: Any = None, timeout: Any = None) -> None:
        options = make_options(bound, timeout)
        self.bound = options.bound
        self.is_default = bound is None and timeout is None
        seconds = settings.budget if self.is_default else options.timeout
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        self._reason: str | None = None
        self._patience = time.monotonic() + settings.budget / 20 if self.is_default else math.inf

    def seconds(self) -> float:
        """The time that is left."""
        return max(self._deadline - time.monotonic(), 0.0)

    def at_most(self, seconds: float) -> Effort:
        part = copy.copy(self)
        part._deadline = min(self._deadline, time.monotonic() + seconds)
        return part

    def up_to(self, bound: int | None) -> Effort:
        other = copy.copy(self)
        other.bound = bound
        return other

    def options(self) -> Options:
        return Options(self.bound, None if self._deadline == math.inf else self.seconds())

    def check(self) -> None:
        if not self.seconds():
            raise Spent("timeout")

    @contextmanager
    def watch(self) -> Iterator[Watch]:
        """The engine's view of this effort. A stop comes out as `Spent`."""
        try:
            with Watching(self.options()) as watch:
                yield watch
        except Stopped as stop:
            raise Spent(stop.reason) from None
        except MemoryError:
            raise Spent("memory") from None

    def bases(self, ideal: Ideal) -> Iterator[GroebnerBasis]:
        """The basis that the ideal remembers, then ever longer ones. There is at least one."""
        basis = self.advance(ideal) if ideal._latest is None else ideal._latest
        yield ideal._qualified(basis)
        while not basis.stopped and self.can_advance(ideal):
            basis = self.advance(ideal)
            yield ideal._qualified(basis)

    def search(self, ideal: Ideal) -> Iterator[GroebnerBasis]:
        """As `bases`, for a question that has a partial answer.

        With no limit from the user, it ends early once the basis looks infinite.
        """
        enough = modest_length(ideal) if self.bound is None else math.inf
        for basis in self.bases(ideal):
            yield basis
            if basis.bound >= enough and time.monotonic() > self._patience:
                return

    def race(self, ways: Sequence[Callable[[Effort], T]], seconds: float) -> T:
        """The result of the first way that ends without `Spent`. Turns grow from `seconds`."""
        seconds = max(seconds, _LEAST_TURN) if len(ways) > 1 else math.inf
        while True:
            for way in ways:
                try:
                    return way(self.at_most(seconds))
                except Spent as stop:
                    if stop.reason != "timeout" or not self.seconds():
                        raise
            seconds *= 10

    def last_basis(
        self, ideal: Ideal, suffices: Callable[[GroebnerBasis], bool] | None = None
    ) -> GroebnerBasis:
        """The first basis that `suffices`, or the last; all its elements will be looked at.

        If the time ends first, an earlier one that is small enough to convert may stand in.
        """
        modest = None
        for basis in self.search(ideal):
            if suffices is not None and not basis.complete and suffices(basis):
                return basis
            if not basis.stopped and sum(map(len, basis._engine().rows)) <= _MODEST_TERMS:
                modest = basis
        return modest if basis.stopped and modest is not None else basis

    def can_advance(self, ideal: Ideal) -> bool:
        basis = ideal._latest
        return basis is None or not (
            basis.complete or (self.bound is not None and basis.bound >= self.bound)
        )

    def advance(self, ideal: Ideal) -> GroebnerBasis:
        """The next basis of the ideal's generators, which it remembers unless it was stopped."""
        with ideal._lock:
            before, run = ideal._latest, ideal._completion
            length = 0 if before is None else before.bound + 1 + before.bound // 16
            if run is not None and run.state.settled >= run.state.reached:
                length = max(length, run.state.reached)
            if self.bound is not None:
                length = min(length, self.bound)
            basis = ideal._basis_by(find_backend(None), self.options()._replace(bound=length))
            self._reason = basis.stopped
            if not basis.stopped:
                ideal._latest = basis
            return basis

    def normal_forms(
        self, basis: GroebnerBasis, polynomials: Sequence[Polynomial]
    ) -> list[Polynomial]:
        """As `basis.normal_forms`, but `Undecided` is raised at the deadline."""
        with self.watch() as watch:
            forms = basis._engine().normal_forms([f._terms for f in polynomials], watch)
        return [basis.algebra._polynomial(terms) for terms in forms]

    def undecided(self, question: str, ideal: Ideal | None = None) -> Undecided:
        """The error for a question, such as "membership", that this effort did not answer."""
        basis = None if ideal is None else ideal._latest
        reached = "" if basis is None else f" with the basis settled up to length {basis.bound}"
        opening = f"{question} is undecided{reached}: "
        if self._reason or not self.seconds():
            return Spent(self._reason or "timeout", opening)
        if ideal is not None and not ideal.complete:
            why = f"only a part is known, found up to length {ideal.bound}"
        elif self.bound is not None:
            why = f"the bound {self.bound} is too small"
        else:
            why = "no proof of either answer was found"
        return Undecided(opening + why)


def longest_relation(ideal: Ideal) -> int:
    return max([0, *(f.degree() for f in ideal.gens())])


def short_length(ideal: Ideal) -> int:
    """A length by which a basis has shown that it is finite, if the order suits the relations."""
    return 2 * longest_relation(ideal) + 6


def modest_length(ideal: Ideal, degree: int = 0) -> int:
    """A length by which most bases that are finite have shown it."""
    return 2 * max(degree, longest_relation(ideal)) + 30


def final_degree(basis: GroebnerBasis) -> float:
    """The degree up to which normal forms are those of the whole ideal: −1 to infinity."""
    if basis.complete:
        return math.inf
    ideal = basis.ideal
    # A stopped run says 0 also where it settled nothing.
    if not ideal._is_graded() or (basis.stopped and not basis.bound):
        return -1
    return basis.bound if ideal._part is None else min(basis.bound, ideal._part.exact)
