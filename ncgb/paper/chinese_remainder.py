"""A basis over Z/m from the bases modulo coprime factors of m.

The least leading coefficient γ(T) at a word T is the product of the factors' own. So T leads an
element exactly if γ(T) differs from γ of T without its last letter, and without its first. These
are the paper's overlaps of both types, less those whose element would be redundant.
"""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from flint import fmpz

from ..bases.basis import Basis
from ..bases.batch import bases_of
from ..bases.rewriting_system import RewritingSystem
from ..coefficients.rings import Zmod, residue_ring
from ..engine.choice import make_reducer
from ..engine.reducer import Setting
from ..errors import BackendError, Interrupted
from ..linalg.factoring import factorisation
from ..polynomials.polynomial import Polynomial
from ..support.budget import Budget, Spent
from ..support.settings import settings
from ..words.divisor_automaton import Automaton
from ..words.orders import Word
from ..words.regular_language import Paths

# What a stopped run may still spend on lifting what its factors have reached.
_GRACE_SECONDS = 0.3


def lifting(system: RewritingSystem, budget: Budget) -> Basis:
    ring, started = system.ring, time.monotonic()
    if ring.parameters or not ring.characteristic:
        raise BackendError(f"the algorithm 'lifting' is for Zmod(m), not {ring}; 'f4' is for all")
    factors = [p**e for p, e in factorisation(ring.characteristic)]
    images = [system.as_generated().over(residue_ring(q)) for q in factors]
    result = _Lifted(_ascending([*filter(None, system.generators)]), 0, False)
    bases: list[Basis] = []
    stopped, bound = None, budget.bound
    try:
        bases = _factor_bases(images, budget.changed(algorithm=None, extra={}))
        if stopped := next((basis.stopped for basis in bases if basis.stopped), None):
            budget = Budget(None, _GRACE_SECONDS).changed(memory=None)
        lift = _Lift(system, bases, budget)
        for length in lift.lengths(bound):
            result = lift.up_to(length)
    except Spent as stop:
        stopped = stopped or stop.reason
    except KeyboardInterrupt:
        stopped = "interrupt"
    stats: dict[str, Any] = {
        "seconds": time.monotonic() - started,
        "kernel": bases[0].stats["kernel"] if bases else "python",
        **{key: sum(basis.stats[key] for basis in bases) for key in ("pairs", "zero_reductions")},
        # JSON and Python's own printing stop at a few thousand digits.
        "factors": [q if q.bit_length() < 10_000 else str(fmpz(q)) for q in factors],
        **({"stopped": stopped} if stopped else {}),
    }
    basis = Basis(system, *result, stats)
    basis.algorithm = "lifting"
    if stopped == "interrupt":
        raise Interrupted(basis)
    return basis


def _factor_bases(images: Sequence[RewritingSystem], budget: Budget) -> list[Basis]:
    """The factors' bases: at the bound, complete, or as far as each came."""
    if budget.executor is not None and len(images) > 1:
        return bases_of(images, budget, shared_timeout=True)
    bound = budget.bound
    try:
        # In step where the run may be stopped, so that no factor is left with nothing.
        for length in itertools.count(0 if bound is None or budget.timeout is not None else bound):
            bases = [image.basis(budget.up_to(length)) for image in images]
            if length == bound or any(b.stopped for b in bases) or all(b.complete for b in bases):
                break
    except KeyboardInterrupt:
        bases = [image.reached("interrupt", bound) for image in images]
    return bases


class _Lifted(NamedTuple):
    elements: list[Polynomial]
    bound: int
    complete: bool


class _Reading(NamedTuple):
    """Each factor's automaton after a word, and its γ."""

    states: tuple[int, ...]
    gammas: tuple[int, ...]


class _Factor:
    """A factor's basis over the integers, with its modulus as the first element."""

    def __init__(self, basis: Basis, m: int) -> None:
        ring = basis.system.ring
        q = ring.characteristic
        self.idempotent = m // q * pow(m // q, -1, q)
        self.unsettled: list[dict[Word, int]] = []
        by_word: dict[Word, dict[Word, int]] = {(): {(): q}}
        for word, terms in zip(basis.leading_words(), basis.all_terms(), strict=True):
            integers = {w: ring.integer(c) for w, c in terms.items()}
            if basis.stopped and (len(word) > basis.bound or not basis.bound):
                self.unsettled.append(integers)
            else:
                by_word[word] = integers
        self.elements = list(by_word.values())
        self.automaton = Automaton(list(by_word), [f[word] for word, f in by_word.items()])


class _Lift:
    def __init__(self, system: RewritingSystem, bases: Sequence[Basis], budget: Budget) -> None:
        self._algebra = system.algebra
        self._modulus = system.ring.characteristic
        self._budget = budget
        self._settled = min(math.inf if basis.complete else basis.bound for basis in bases)
        self._reached = max(basis.bound for basis in bases)
        self._factors = [_Factor(basis, self._modulus) for basis in bases]
        gammas = tuple(factor.automaton.gammas[0] for factor in self._factors)
        self._empty = _Reading((0,) * len(bases), gammas)
        self._words = Paths({(): (self._empty, None)}, self._explore, budget.check)
        self._longest = self._words.longest()

    def lengths(self, bound: int | None) -> Iterator[int]:
        """Where to lift to; in steps, if it may not get there. Finite bases can lift to no end."""
        end = max(self._longest, self._reached)
        goal = min(self._settled, end if bound is None else bound)
        length = 0
        while length < min(goal, end) and (goal == math.inf or self._budget.timeout is not None):
            self._budget.progress.length = self._budget.progress.last_new = length
            yield length
            length += 1 + length // 16
        yield int(goal)

    def up_to(self, length: int) -> _Lifted:
        # An element beyond the bound comes from a long generator, which must not be lost.
        words = {w for factor in self._factors for w in factor.automaton.words}
        words.update(self._words.ascending(length))
        A = self._algebra
        setting = Setting(Zmod(self._modulus), A.order)
        reducer = make_reducer(setting, None, settings.kernel)
        rows = [reducer.row(self._element(word)) for word in words]
        reduced = reducer.divisors(rows, [0] * len(rows)).reduce_tails(rows, self._budget)
        elements = [A._polynomial(reducer.terms(row)) for row in reduced]
        for factor in self._factors:
            elements += [A.from_terms(terms) * factor.idempotent for terms in factor.unsettled]
        self._budget.progress.elements = len(elements)
        complete = self._settled == math.inf and self._longest <= length
        return _Lifted(_ascending([f for f in elements if f]), length, complete)

    def _step(self, reading: _Reading, letter: int) -> _Reading:
        states, gammas = [], []
        for factor, state, gamma in zip(self._factors, *reading, strict=True):
            automaton = factor.automaton
            states.append(automaton.step(state, letter))
            gammas.append(min(gamma, automaton.gamma(automaton.best[states[-1]])))
        return _Reading(tuple(states), tuple(gammas))

    def _explore(self, state: tuple[_Reading, _Reading | None]) -> tuple[list[int], dict[int, Any]]:
        """A state is the reading of a word, and of that word without its first letter."""
        whole, rest = state
        leading, moves = [], {}
        for letter in range(len(self._algebra.variables)):
            longer = self._step(whole, letter)
            without_first = self._empty if rest is None else self._step(rest, letter)
            if longer.gammas not in (whole.gammas, without_first.gammas):
                leading.append(letter)
            if longer != without_first and max(longer.gammas) > 1:
                moves[letter] = (longer, without_first)
        return leading, moves

    def _element(self, word: Word) -> dict[Word, int]:
        """Modulo each factor, the multiple of its best element that has the leading term γ·word."""
        self._budget.check()
        found = [factor.automaton.divisor(word) or (0, 0) for factor in self._factors]
        gammas = [f.automaton.gammas[i] for f, (i, _) in zip(self._factors, found, strict=True)]
        gamma = math.prod(gammas)
        total: dict[Word, int] = {}
        for factor, (i, at), own in zip(self._factors, found, gammas, strict=True):
            left, right = word[:at], word[at + len(factor.automaton.words[i]) :]
            scale = factor.idempotent * (gamma // own)
            for w, c in factor.elements[i].items():
                w = left + w + right
                total[w] = (total.get(w, 0) + scale * c) % self._modulus
        return {**{w: c for w, c in total.items() if c}, word: gamma}


def _ascending(elements: list[Polynomial]) -> list[Polynomial]:
    return sorted(elements, key=lambda f: f.algebra._descending(f.leading_word()), reverse=True)
