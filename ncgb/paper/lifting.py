"""A basis over Z/m from the bases modulo coprime factors of m.

The least leading coefficient γ(T) at a word T is the product of the factors' own. So T leads an
element exactly if γ(T) differs from γ of T without its last letter, and without its first. These
are the paper's overlaps of both types, less those whose element would be redundant.
"""

from __future__ import annotations

import contextlib
import itertools
import math
import time
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpz

from ..basis import GroebnerBasis
from ..coefficients.rings import GF, Zmod
from ..engine.choice import make_reducer
from ..engine.reducer import Setting
from ..errors import BackendError, Interrupted
from ..options import Options, Watching
from ..parallel import spread
from ..polynomials.polynomial import Polynomial
from ..support.budget import Stopped, Watch
from ..support.settings import settings
from ..words.divisor_automaton import Automaton
from ..words.orders import Word
from ..words.regular_language import Paths

if TYPE_CHECKING:
    from ..ideal import Ideal

# What a stopped run may still spend on lifting what its factors have reached.
_GRACE_SECONDS = 0.3


def lifting(ideal: Ideal, options: Options) -> GroebnerBasis:
    ring, started = ideal.algebra.ring, time.monotonic()
    if ring.kind not in ("Zmod", "GF"):
        raise BackendError(f"the algorithm 'lifting' is for Zmod(m), not {ring}; 'f4' is for all")
    factors = prime_powers(ring.characteristic)
    images = [ideal._image(GF(q) if _is_prime(q) else Zmod(q)) for q in factors]
    result = _Lifted(_ascending([f for f in ideal.gens() if f]), 0, False)
    bases: list[GroebnerBasis] = []
    stopped = None
    with Watching(options) as watch:
        try:
            bases = _factor_bases(images, options, watch)
            if stopped := next((basis.stopped for basis in bases if basis.stopped), None):
                watch.deadline, watch.memory = time.monotonic() + _GRACE_SECONDS, None
            lift = _Lift(ideal, bases, watch)
            for length in lift.lengths(options.bound):
                result = lift.up_to(length)
        except Stopped as stop:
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
    elements, bound, complete = result
    basis = GroebnerBasis(
        ideal, elements, bound=bound, complete=complete, stats=stats, algorithm="lifting"
    )
    if stopped == "interrupt":
        raise Interrupted(basis)
    return basis


def prime_powers(m: int) -> list[int]:
    """The prime powers in m. Large primes that do not come apart quickly stay together.

    >>> prime_powers(360)
    [8, 9, 5]
    """
    factors = []
    for p, _ in sorted(fmpz(m).factor_smooth(40 if m.bit_length() < 300 else 12, 0)):
        if (q := math.gcd(m, pow(int(p), m.bit_length(), m))) > 1:
            factors.append(q)
            m //= q
    return factors


def _is_prime(q: int) -> bool:
    return q.bit_length() < 2000 and bool(fmpz(q).is_probable_prime())


def _factor_bases(images: Sequence[Ideal], options: Options, watch: Watch) -> list[GroebnerBasis]:
    """The factors' bases: at the bound, complete, or as far as each came."""
    bound = options.bound
    if options.executor is not None and len(images) > 1:
        return spread(images, options._replace(algorithm=None), shared_timeout=True)

    def advance(length: int | None, seconds: float | None = None) -> list[GroebnerBasis]:
        bases = []
        for image in images:
            if seconds != 0 and watch.deadline is not None:
                seconds = max(watch.deadline - time.monotonic(), 0)
            bases.append(image.groebner_basis(length, seconds, threads=options.threads))
        return bases

    try:
        # In step where the run may be stopped, so that no factor is left with nothing.
        first = 0 if bound is None or watch.deadline is not None else bound
        for length in itertools.count(first):
            bases = advance(length)
            watch.length, watch.last_new = length, max(b.stats["last_new_length"] for b in bases)
            watch.elements = sum(map(len, bases))
            if length == bound or any(b.stopped for b in bases) or all(b.complete for b in bases):
                break
            # This shows the progress. If the time is up, the factors stop at the next length.
            with contextlib.suppress(Stopped):
                watch.check()
    except KeyboardInterrupt:
        bases = advance(bound, 0)
        bases[0].stats["stopped"] = "interrupt"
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

    def __init__(self, basis: GroebnerBasis, m: int) -> None:
        ring = basis.algebra.ring
        q = ring.characteristic
        self.idempotent = m // q * pow(m // q, -1, q)
        self.unsettled: list[dict[Word, int]] = []
        by_word: dict[Word, dict[Word, int]] = {(): {(): q}}
        for word, terms in zip(basis.leading_words(), basis._all_terms(), strict=True):
            integers = {w: ring.integer(c) for w, c in terms.items()}
            if basis.stopped and (len(word) > basis.bound or not basis.bound):
                self.unsettled.append(integers)
            else:
                by_word[word] = integers
        self.elements = list(by_word.values())
        self.automaton = Automaton(list(by_word), [f[word] for word, f in by_word.items()])


class _Lift:
    def __init__(self, ideal: Ideal, bases: Sequence[GroebnerBasis], watch: Watch) -> None:
        self._algebra = ideal.algebra
        self._modulus = ideal.algebra.ring.characteristic
        self._watch = watch
        self._settled = min(math.inf if basis.complete else basis.bound for basis in bases)
        self._reached = max(basis.bound for basis in bases)
        self._factors = [_Factor(basis, self._modulus) for basis in bases]
        gammas = tuple(factor.automaton.gammas[0] for factor in self._factors)
        self._empty = _Reading((0,) * len(bases), gammas)
        self._words = Paths({(): (self._empty, None)}, self._explore, watch.check)
        self._longest = self._words.longest()

    def lengths(self, bound: int | None) -> Iterator[int]:
        """Where to lift to; in steps, if it may not get there. Finite bases can lift to no end."""
        end = max(self._longest, self._reached)
        goal = min(self._settled, end if bound is None else bound)
        length = 0
        while length < min(goal, end) and (goal == math.inf or self._watch.deadline is not None):
            self._watch.length = self._watch.last_new = length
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
        reduced = reducer.divisors(rows, [0] * len(rows)).reduce_tails(rows, self._watch)
        elements = [A._polynomial(reducer.terms(row)) for row in reduced]
        for factor in self._factors:
            elements += [A.from_terms(terms) * factor.idempotent for terms in factor.unsettled]
        self._watch.elements = len(elements)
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
        self._watch.check()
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
