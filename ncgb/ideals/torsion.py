"""Dividing an ideal by an integer, and the torsion of its quotient. See docs/method.md."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress

from ..bases.basis import Basis
from ..bases.deepening import deepen, has_tried_enough
from ..bases.parameters_as_letters import brought_down
from ..bases.partial import Part
from ..bases.rewriting_system import RewritingSystem
from ..coefficients.rings import QQ, ZZ
from ..errors import InputError, Undecided
from ..linalg.factoring import Splits, coprime_factors, factorisation, is_prime
from ..models.search import rival_weight, search
from ..polynomials.polynomial import Polynomial
from ..support.attempts import HEAD_START, Attempt, Turns, only, verdict
from ..support.bounded_list import Bounded
from ..support.budget import SHORTCUT, STAGE, Budget, Spent
from .division import all_quotients, is_monoid_algebra, quotients
from .membership import members
from .short_generators import glimpse, tidied


def colon(system: RewritingSystem, n: int, saturate: bool, budget: Budget) -> RewritingSystem:
    """I : n, or I : n^∞."""
    algebra, ring = system.algebra, system.ring
    if not ring(n):
        return system.derive([algebra.one()])
    if ring.is_field:
        return system
    if system.running is not system:
        return brought_down(system, colon(system.running, n, saturate, budget))
    integral = system
    if m := ring._modulus:
        n, saturate = math.gcd(pow(n, m.bit_length(), m) if saturate else n, m), False
        above = algebra.change_ring(ZZ)
        lifted = ({w: ring.integer(c) for w, c in f._terms.items()} for f in system.generators)
        integral = system.derive(
            [*map(above.from_terms, lifted), above(m)], above, shortfall=system.part
        )
    division = _Division(integral, budget)
    division.divide(n, saturate)

    def test(asked: Sequence[Polynomial], budget: Budget) -> Attempt[bool]:
        if saturate:
            return only(False, _over_the_rationals(system, asked, budget))
        return members(system, [n * f for f in asked], budget)

    return tidied(division.result(system), budget).defined_by(test=test)


def torsion_ideal(system: RewritingSystem, budget: Budget) -> RewritingSystem:
    if system.running is not system:
        return brought_down(system, torsion_ideal(system.running, budget))
    n, part = _suspects(system, budget.share(STAGE), insist=False)
    division = _Division(system, budget, part)
    division.divide(n, saturate=True)
    found = tidied(division.result(system), budget)
    return found.defined_by(test=lambda asked, budget: _over_the_rationals(system, asked, budget))


def annihilator(system: RewritingSystem, budget: Budget) -> int | None:
    """A number that kills all torsion. None if the bound does not allow a proof."""
    n, part = _suspects(system, budget, insist=True)
    if part is None:
        division = _Division(system, budget, insist=True)
        division.divide(n, saturate=True)
        if division.shortfall is None:
            return division.divided_by
    budget.check()
    return None


def torsion_primes(system: RewritingSystem, budget: Budget) -> Bounded[int]:
    system, insist = system.running, budget.bound is None
    n, part = _suspects(system, budget.share(STAGE), insist)
    primes, complete = [], part is None and system.part is None
    bound, todo = 0 if part is None else part.bound, coprime_factors(n)
    while todo:
        p, share = todo.pop(0), budget.at_most(budget.seconds() / (len(todo) + 1))
        try:
            answer, reached = _has_torsion(system, p, share)
        except Splits as split:
            todo += coprime_factors(*split.divisors)
            continue
        if answer and is_prime(p):
            primes.append(p)
        complete &= answer is False or p in primes
        bound = max(bound, reached)
    if not complete and insist:
        known = f"; there is torsion at {', '.join(map(str, primes))}" if primes else ""
        raise Undecided(f"the torsion primes are undecided{known}; with bound=, some are listed")
    return Bounded(sorted(set(primes)), bound if budget.bound is None else budget.bound, complete)


def _has_torsion(system: RewritingSystem, p: int, budget: Budget) -> tuple[bool | None, int]:
    """At p, and the length up to which it was sought."""
    open_cases: list[Polynomial] = []
    bound = 0
    for found in filter(None, quotients(system.as_generated(), p, budget, insist=True)):
        open_cases, bound = open_cases + found.new, max(bound, found.bound)
        answer = verdict(
            members(system, open_cases, budget if found.complete else budget.share(SHORTCUT))
        )
        if answer is False or (answer and found.complete):
            return not answer, bound
        open_cases = [] if answer else open_cases
    return None, bound


class _Division:
    """An ideal over Z that is divided by one factor after another."""

    def __init__(
        self,
        system: RewritingSystem,
        budget: Budget,
        part: Part | None = None,
        insist: bool = False,
    ) -> None:
        self.shortfall = system.part and Part(system.part.bound, system.part.exact)
        self.divided_by = 1
        """The product of the factors that changed the ideal."""
        self._system = system.as_generated()
        self._budget = budget
        self._insist = insist
        if part is not None:
            self._falls_short(part.bound, part.exact)

    def result(self, source: RewritingSystem) -> RewritingSystem:
        generators = filter(None, map(source.algebra.convert, self._system.generators))
        return source.derive(generators, shortfall=self.shortfall)

    def divide(self, n: int, saturate: bool) -> None:
        todo = [(p, math.inf if saturate else e) for p, e in factorisation(n)]
        while todo and not (self._insist and self.shortfall):
            p, times = todo.pop(0)
            try:
                new = self._outside(self._quotients(p))
            except Splits as split:
                todo += [(factor, times) for factor in split.divisors]
                continue
            if not new or (times > 1 and self._are_members(new)):
                continue
            larger = self._system.plus(*new)
            self._system = self._system.remembered((p, *new), lambda: tidied(larger, self._budget))  # noqa: B023
            self.divided_by *= p
            bound = self._budget.bound
            # Under a bound, a saturation that only gains ever longer elements has to end.
            if times == math.inf and bound is not None and min(h.degree() for h in new) > bound:
                self._falls_short(bound, bound)
            elif times > 1:
                todo.append((p, times - 1))

    def _quotients(self, p: int) -> list[Polynomial]:
        budget = self._budget if self._insist else self._budget.share(STAGE)
        new: list[Polynomial] = []
        bound = -1
        system = self._system
        attempt = (
            all_quotients(system, p, budget)
            if self._insist
            else quotients(system, p, budget, False)
        )
        for found in filter(None, attempt):
            new, bound = new + found.new, max(bound, found.bound)
            if found.complete:
                return new
        self._falls_short(max(bound, 0), bound)
        return new

    def _outside(self, polynomials: list[Polynomial]) -> list[Polynomial]:
        """The remainders of those that are not soon seen to be members."""
        if polynomials:
            with suppress(Spent):
                basis = glimpse(self._system, polynomials, self._budget)
                polynomials = basis.normal_forms(polynomials, self._budget)
        return [*filter(None, dict.fromkeys(polynomials))]

    def _are_members(self, polynomials: list[Polynomial]) -> bool:
        return bool(verdict(members(self._system, polynomials, self._budget.share(SHORTCUT))))

    def _falls_short(self, bound: int, exact: int) -> None:
        part = self.shortfall or Part(bound, exact)
        exact = min(part.exact, exact) if self._system.is_graded else -1
        self.shortfall = Part(min(part.bound, bound), exact)


def _suspects(system: RewritingSystem, budget: Budget, insist: bool) -> tuple[int, Part | None]:
    """A multiple of every torsion prime, or of those that show within the budget."""
    if system.ring is not ZZ:
        raise InputError(f"torsion is defined over ZZ, not over {system.ring}")
    contents = {f: math.gcd(*map(int, f._terms.values())) for f in system.generators if f}
    if is_monoid_algebra([f / content for f, content in contents.items()]):
        return math.lcm(*contents.values()), None
    whole, rational = system.as_generated(), system.as_generated().over(QQ)
    turns: Turns[int] = Turns()
    turns.add(_by_the_rationals(whole, rational, turns, budget))
    turns.add(_by_a_model(whole, budget), HEAD_START, rival_weight(rational, budget, False))
    for n in turns:
        if n is not None:
            return n, None
        if not insist and has_tried_enough(rational, budget):
            break
    over_q, over_z = rational.latest(), whole.latest()
    if over_q is None or over_z is None:
        return 1, Part(0)
    gammas = _gammas(over_q, over_z)
    bound = over_q.settled if all(gammas) else min(over_q.settled, over_z.settled)
    bound = over_z.settled if over_q.complete and not all(gammas) else bound
    is_exact = system.part is None and system.is_graded
    return math.lcm(*filter(None, gammas)), Part(bound, bound if is_exact else -1)


def _by_a_model(system: RewritingSystem, budget: Budget) -> Attempt[int]:
    """Once the leading coefficients of a complete basis are inverted, the quotient is free."""
    for model in search(system, budget, stepwise=True):
        yield math.lcm(*model.basis.gammas()) if model and model.basis.complete else None


def _by_the_rationals(
    system: RewritingSystem, rational: RewritingSystem, turns: Turns[int], budget: Budget
) -> Attempt[int]:
    """It is free too once each leading word over Q is that of a monic member."""

    def matched(over_q: Basis, over_z: RewritingSystem) -> Attempt[int]:
        for basis in deepen(over_z, budget if over_z is system else budget.or_brief()):
            yield None if basis is None else math.lcm(*_gammas(over_q, basis)) or None

    pending = 0
    for model in search(rational, budget):
        if model and model.basis.complete and isinstance(model.basis, Basis):
            pending += 1
            turns.add(matched(model.basis, model.rewritten.beside(system).system))
        yield None
        if pending > 2:
            return


def _gammas(over_q: Basis, over_z: Basis) -> list[int]:
    """γ over Z at each leading word over Q; 0 where there is none yet."""
    return [*map(over_z.gamma, over_q.leading_words())]


def _over_the_rationals(
    system: RewritingSystem, asked: Sequence[Polynomial], budget: Budget
) -> Attempt[bool]:
    image = system.over(QQ)
    return members(image, map(image.algebra.convert, asked), budget)
