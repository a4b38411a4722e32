"""From Singular's elements to the canonical form, by steps that form no pair.

What Singular has lost stays lost: `confirm` finds that out, and repairs nothing.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from math import gcd
from typing import Any, NamedTuple

from ncgb.coefficients.rings import Coefficient, Ring
from ncgb.effort import Effort
from ncgb.engine.choice import make_reducer
from ncgb.engine.reducer import Setting
from ncgb.engine.snapshot import Snapshot
from ncgb.ideal import Ideal
from ncgb.membership import members, verdict
from ncgb.support.budget import Watch
from ncgb.support.settings import settings
from ncgb.syntax.term_arithmetic import Terms
from ncgb.words.divisor_automaton import Automaton
from ncgb.words.orders import Word


class Element(NamedTuple):
    word: Word
    gamma: int
    terms: Terms
    """Singular's element of this number, times this unit."""
    number: int
    unit: Coefficient


def canonical(setting: Setting, elements: Iterable[Terms]) -> list[Terms]:
    """Leading coefficients normalised, redundant elements left out, tails reduced, and sorted."""
    needed, redundant = minimal(setting, elements)
    divisors = _divisors(setting, needed)
    # In a basis these are all zero. Any other stays, or the ideal would shrink.
    remainders = divisors.normal_forms([e.terms for e in redundant])
    kept = needed + [e for e, rest in zip(redundant, remainders, strict=True) if rest]
    descending = setting.order.descending()
    kept.sort(key=lambda e: descending(e.word), reverse=True)
    tails = divisors.normal_forms([{w: c for w, c in e.terms.items() if w != e.word} for e in kept])
    return [{e.word: e.terms[e.word], **tail} for e, tail in zip(kept, tails, strict=True)]


def remainders(
    setting: Setting, elements: Iterable[Terms], polynomials: Sequence[Terms]
) -> list[Terms]:
    """The remainders in symmetric residues, by elements that need not be a basis."""
    return _divisors(setting, minimal(setting, elements)[0]).normal_forms(polynomials)


def confirm(ideal: Ideal, elements: Sequence[Terms], bound: int, watch: Watch) -> tuple[bool, bool]:
    """Whether the elements are settled up to the bound, and whether they are proven complete."""
    setting = ideal._setting()
    needed = minimal(setting, elements)[0]
    # The engine makes these Bézout combinations when it inserts, so `owed` does not list them.
    automaton = Automaton([e.word for e in needed], [e.gamma for e in needed])
    if any(automaton.read(part)[1] % e.gamma for e in needed for part in (e.word[1:], e.word[:-1])):
        return False, False
    basis = _divisors(setting, needed)
    if any(basis.normal_forms([*elements, *(f._terms for f in ideal.gens())], watch)):
        return False, False
    divisors = basis.reducer.divisors(basis._elements, [1] * len(basis._elements))
    for length in range(bound + 1):
        if (owed := divisors.owed(length, 0, watch)) and divisors.eliminate(owed, (), watch):
            return False, False
    if divisors.owes_beyond(bound, watch):
        return True, False
    # They are a basis of an ideal that holds the generators; it must hold no more.
    left = settings.budget if watch.deadline is None else watch.deadline - time.monotonic()
    effort = Effort(None, max(min(left, settings.budget), 0))
    polynomials = [*map(ideal.algebra._polynomial, elements)]
    are_members = verdict(members(ideal._like(ideal.gens()), polynomials, effort))
    return are_members is not False, bool(are_members)


def minimal(setting: Setting, given: Iterable[Terms]) -> tuple[list[Element], list[Element]]:
    """One element for each leading word, unless a shorter one divides its term; and the rest."""
    descending = setting.order.descending()
    elements = [
        _normalised(setting.ring, min(f, key=descending), f, i) for i, f in enumerate(given) if f
    ]
    elements.sort(key=lambda e: (e.gamma, len(e.terms)))
    best = {e.word: e for e in reversed(elements)}
    automaton = Automaton(list(best), [e.gamma for e in best.values()])

    def is_needed(e: Element) -> bool:
        parts = (e.word[1:], e.word[:-1]) if e.word else ()
        gammas = (automaton.read(part)[1] for part in parts)
        return best[e.word] is e and not any(gamma and e.gamma % gamma == 0 for gamma in gammas)

    split: tuple[list[Element], list[Element]] = [], []
    for element in elements:
        split[not is_needed(element)].append(element)
    return split


def _divisors(setting: Setting, elements: Sequence[Element]) -> Snapshot:
    reducer = make_reducer(setting, None, settings.kernel)
    return Snapshot.of(setting, reducer, [e.terms for e in elements])


def _normalised(ring: Ring, word: Word, terms: Terms, number: int) -> Element:
    unit = _unit(ring, terms[word])
    if unit != ring.one:
        terms = {w: unit * c for w, c in terms.items()}
    return Element(word, 1 if ring.is_field else ring.integer(terms[word]), terms, number, unit)


def _unit(ring: Ring, c: Coefficient) -> Any:
    """The unit that takes c to 1 over a field, to |c| over Z, and to gcd(c, m) over Z/m."""
    if ring.is_field:
        return ring.one / c
    n, m = ring.integer(c), ring.characteristic
    if not m:
        return ring(1 if n > 0 else -1)
    step = m // gcd(n, m)
    unit = pow(n // gcd(n, m), -1, step)
    while gcd(unit, m) != 1:
        unit += step
    return ring(unit)
