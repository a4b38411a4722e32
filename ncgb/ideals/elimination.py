"""Eliminating variables: which runs are made, and when a proof is tried that they have enough."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence, Set
from contextlib import suppress

from ..bases.basis import Basis
from ..bases.deepening import deepen, has_tried_enough, is_at_end, is_modest, modest_length
from ..bases.partial import Part
from ..bases.rewriting_system import RewritingSystem
from ..errors import NcgbWarning
from ..models.search import search
from ..polynomials.algebra import Algebra
from ..polynomials.homogenisation import Homogenisation
from ..polynomials.polynomial import Polynomial
from ..support.attempts import Attempt, any_of, only, verdict
from ..support.budget import FIRST_TRY, GLANCE, Budget, Spent
from ..support.settings import outside_ncgb
from .elimination_proofs import from_the_rationals, is_free_of, retraction, without
from .membership import members
from .short_generators import tidied

AreAll = Callable[[list[Polynomial], Budget], bool]
"""May prove, of the members that were found up to a length, that they generate all."""


def eliminate(system: RewritingSystem, letters: Set[int], budget: Budget) -> RewritingSystem:
    algebra = system.algebra
    if not letters:
        return system
    block = tuple(int(letter in letters) for letter in range(len(algebra.variables)))
    ordered = algebra._like(algebra.variables, algebra.order.name, (block, *algebra.order.blocks))
    graph = system.remembered(
        ordered, lambda: system.derive(map(ordered.convert, system.generators), ordered)
    )
    found = Elimination(graph, letters, algebra, given=system).result(budget)
    # Over Z a basis of the answer holds the letters again, as in f·x·g. Setting them to zero takes
    # generators to generators, because the answer has some without the letters.
    kept = ({w: c for w, c in f._terms.items() if letters.isdisjoint(w)} for f in found.generators)
    found = found.derive(
        dict.fromkeys(map(algebra._polynomial, filter(None, kept))), shortfall=found.part
    )

    def test(asked: Sequence[Polynomial], budget: Budget) -> Attempt[bool]:
        attempt = members(system, asked, budget)
        return attempt if all(is_free_of(letters, f) for f in asked) else only(False, attempt)

    return found.defined_by(test=test, within=(system,))


class Elimination:
    """The ideal, in `algebra`, of the members without the letters that the order eliminates.

    The system may be `given` under another order too, in which its models are known.
    """

    def __init__(
        self,
        system: RewritingSystem,
        letters: Set[int],
        algebra: Algebra,
        are_all: AreAll | None = None,
        given: RewritingSystem | None = None,
    ) -> None:
        self._system, self._letters, self._algebra = system, letters, algebra
        self._are_all = are_all
        self._given = given or system
        self._modest: Basis | None = None

    def result(self, budget: Budget, may_homogenise: bool = True) -> RewritingSystem:
        ways = [self._directly(budget)]
        # An order that eliminates can make the work explode even under a small bound.
        if may_homogenise and budget.bound is not None and not self._system.is_homogeneous:
            ways.append(self._by_homogenising(budget))
        return verdict(any_of(ways, budget.seconds_for(FIRST_TRY))) or self._so_far()

    def _directly(self, budget: Budget) -> Attempt[RewritingSystem]:
        system, pace = self._system, _Pace(self._system, budget)
        frame = (tuple(int(x in self._letters) for x in range(len(system.algebra.variables))),)
        for model in search(system, budget, frame, stepwise=True):
            if model is not None and model.is_as_given and isinstance(model.basis, Basis):
                self._modest = model.basis if is_modest(model.basis, budget) else self._modest
                if model.basis.is_finished:
                    break
                if (found := pace.tried(self._proof, model.basis)) is not None:
                    yield self._whole(found, budget)
            elif model is not None and model.basis.complete:
                rewritten = model.rewritten
                heavy = {x for x, weight in enumerate(rewritten.weights(frame[0])) if weight}
                kept = (f for f in model.basis if is_free_of(heavy, f))
                found = [self._algebra.convert(rewritten.back(f, budget)) for f in kept]
                yield self._whole(found, budget)
            if has_tried_enough(system, budget):
                break
            yield None
        if is_at_end(system, budget) or budget.bound is None:
            yield self._so_far()

    def _proof(self, basis: Basis, budget: Budget) -> Sequence[Polynomial] | None:
        letters, algebra = self._letters, self._algebra
        if (found := retraction(basis, letters, algebra, self._given, budget)) is not None:
            return found
        if self._are_all is not None:
            found = without(basis, letters, algebra)
            return found if self._are_all(found, budget) else None

        def over(rational: RewritingSystem) -> RewritingSystem:
            field = algebra.change_ring(rational.ring)
            return Elimination(rational, letters, field).result(budget, may_homogenise=False)

        return from_the_rationals(basis, over, algebra, budget)

    def _by_homogenising(self, budget: Budget) -> Attempt[RewritingSystem]:
        """What the direct run has so far, and the members with a certificate within the bound."""
        system, h = self._system, Homogenisation(self._system.algebra)
        homogeneous = system.derive(h.generators(system.generators), h.algebra)
        yield from (None for _ in deepen(homogeneous, budget))
        warnings.warn(
            "the elimination did not reach the bound in its time, so the relations were made "
            "homogeneous: the result holds the members that have a certificate within the bound",
            NcgbWarning,
            stacklevel=outside_ncgb(),
        )
        more = map(h.down, without(homogeneous.latest(), self._letters, h.algebra))
        found = [*self._so_far().generators, *map(self._algebra.convert, filter(None, more))]
        yield system.derive(dict.fromkeys(found), self._algebra, shortfall=Part(budget.bound or 0))

    def _whole(self, generators: Iterable[Polynomial], budget: Budget) -> RewritingSystem:
        return tidied(self._system.derive(generators, self._algebra), budget)

    def _so_far(self) -> RewritingSystem:
        basis = self._modest or self._system.reached("timeout")
        part = None if basis.complete else Part(basis.settled, int(basis.final_degree))
        found = without(basis, self._letters, self._algebra)
        return self._system.derive(found, self._algebra, shortfall=part)


class _Pace:
    """Spaces the attempts at a proof, so that they take about as long as the run."""

    def __init__(self, system: RewritingSystem, budget: Budget) -> None:
        self._system, self._budget = system, budget
        self._least = budget.seconds_for(GLANCE)
        self._next_time = budget.elapsed() + self._least
        # A basis that is finite usually shows it soon, and then gives the better generators.
        self._next_length = 2 * system.longest_relation

    def tried(
        self, proof: Callable[[Basis, Budget], Sequence[Polynomial] | None], basis: Basis
    ) -> Sequence[Polynomial] | None:
        budget, length, now = self._budget, basis.settled, self._budget.elapsed()
        is_last = budget.bound is not None and length >= budget.bound
        if self._system.part or not (
            is_last or length >= self._next_length or now > self._next_time
        ):
            return None
        found = None
        with suppress(Spent):
            found = proof(basis, budget.up_to(length).at_most(max(self._least, now)))
        self._next_time, self._next_length = 3 * max(now, self._next_time), length + 1 + length // 4
        if budget.elapsed() - now > self._least / 5:
            self._next_length = max(self._next_length, min(3 * length, modest_length(self._system)))
        return found
