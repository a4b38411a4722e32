"""Eliminating variables."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Iterable, Sequence, Set
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Any

from .algebra import FreeAlgebra
from .coefficients.rings import QQ, ZZ
from .effort import Effort, Spent, final_degree, modest_length
from .errors import NcgbWarning
from .homogenising import Homogenised
from .membership import Attempt, Part, members, only, part_of
from .support.settings import settings
from .tidying import tidied
from .torsion import torsion_ideal

if TYPE_CHECKING:
    from .basis import GroebnerBasis
    from .ideal import Ideal
    from .polynomials.polynomial import Polynomial

_MAX_SUBSTITUTED_TERMS = 20_000
# What the first attempt at a proof may take; later ones get as long as the search has had.
_SECONDS_FOR_PROOF = 0.5


def eliminate(ideal: Ideal, variables: Iterable[Any], effort: Effort) -> Ideal:
    algebra = ideal.algebra
    letters = set(map(algebra.index, variables))
    if not letters:
        return ideal
    block = tuple(int(letter in letters) for letter in range(len(algebra.variables)))
    order = algebra.order._replace(blocks=(block, *algebra.order.blocks))
    ordered = FreeAlgebra(algebra.ring, algebra.variables, order)
    graph = ideal._like(map(ordered.convert, ideal.gens()), part_of(ideal), ordered)
    found, part = members_without(graph, letters, algebra, effort)
    # Over Z a basis of the answer holds the letters again, as in f·x·g. Setting them to zero takes
    # generators to generators, because the answer has some without the letters.
    images = (algebra.from_terms(t for t in f.terms() if letters.isdisjoint(t[0])) for f in found)
    generators = dict.fromkeys(filter(None, images))

    def test(asked: Sequence[Polynomial], effort: Effort) -> Attempt:
        attempt = members(ideal, asked, effort)
        return attempt if all(is_free_of(letters, f) for f in asked) else only(False, attempt)

    return ideal._like(generators, part and part._replace(test=test, within=(ideal,)))


def members_without(
    ideal: Ideal,
    letters: Set[int],
    algebra: FreeAlgebra,
    effort: Effort,
    are_all: Callable[[list[Polynomial], Effort], bool] | None = None,
    may_homogenise: bool = True,
) -> tuple[Sequence[Polynomial], Part | None]:
    """Generators, in `algebra`, of the members without letters that the order eliminates.

    `are_all` may prove, of those that were found up to a length, that they suffice.
    Under a bound, a run that takes long races with one on the homogenised relations.
    """
    # A basis that is finite usually shows it soon, and then gives the better generators.
    patience = 2 * max((f.degree() for f in ideal.gens()), default=0)
    started, due = time.monotonic(), _SECONDS_FOR_PROOF
    proven: Sequence[Polynomial] | None = None

    def suffices(basis: GroebnerBasis) -> bool:
        nonlocal patience, due, proven
        spent = time.monotonic() - started
        is_due = basis.bound >= patience or basis.bound == effort.bound or spent > due
        if not ideal.complete or not is_due:
            return False
        patience, due = basis.bound + 1 + basis.bound // 4, 3 * max(spent, due)
        brief = effort.up_to(basis.bound).at_most(max(_SECONDS_FOR_PROOF, spent))
        with suppress(Spent):
            proven = _retraction(basis, letters, algebra, brief)
            if proven is None and are_all is not None:
                found = _without(basis, letters, algebra)
                proven = found if are_all(found, brief) else None
            elif proven is None and algebra.ring == ZZ:
                proven = _from_the_rationals(basis, letters, algebra, brief)
        # A costly attempt that failed is not repeated at each length.
        if time.monotonic() - started - spent > _SECONDS_FOR_PROOF / 5:
            patience = max(patience, min(3 * basis.bound, modest_length(ideal)))
        return proven is not None

    def directly(turn: Effort) -> GroebnerBasis:
        basis = turn.last_basis(ideal, suffices)
        return basis if proven is not None else _finished(basis, ideal, turn)

    def by_homogenising(turn: Effort) -> GroebnerBasis:
        return _finished(turn.last_basis(homogenised().ideal), homogenised().ideal, turn)

    # An order that eliminates can make the work explode even under a small bound.
    homogenised, basis = cache(lambda: Homogenised(ideal)), None
    if may_homogenise and effort.bound is not None and not ideal._is_homogeneous:
        with suppress(Spent):
            first = min(effort.seconds(), settings.budget) / 2
            basis = effort.race([directly, by_homogenising], first)
    if basis is None:
        basis = effort.last_basis(ideal, suffices)
    if proven is not None:
        return tidied(algebra.ideal(proven), effort).gens(), None
    if basis.algebra != ideal.algebra:
        return _instead(ideal, homogenised(), letters, algebra, effort)
    return _without(basis, letters, algebra), _missing(basis, ideal)


def _finished(basis: GroebnerBasis, ideal: Ideal, turn: Effort) -> GroebnerBasis:
    if turn.can_advance(ideal):
        raise Spent(turn._reason or "timeout")
    return basis


def _missing(basis: GroebnerBasis, ideal: Ideal) -> Part | None:
    if basis.complete:
        return None
    if ideal._part is None:
        return Part(basis.bound, int(final_degree(basis)))
    reached = 0 if ideal._latest is None else ideal._latest.bound
    return Part(min(reached, ideal._part.bound), int(final_degree(basis)))


def _instead(
    ideal: Ideal, homogenised: Homogenised, letters: Set[int], algebra: FreeAlgebra, effort: Effort
) -> tuple[Sequence[Polynomial], Part]:
    """What the direct run has so far, and the members with a certificate within the bound."""
    warnings.warn(
        "the elimination did not reach the bound in its time, so the relations were made "
        "homogeneous: the result holds the members that have a certificate within the bound",
        NcgbWarning,
        stacklevel=5,
    )
    found = [] if ideal._latest is None else _without(ideal._latest, letters, algebra)
    more = _without(effort.last_basis(homogenised.ideal), letters, homogenised.algebra)
    found += map(algebra.convert, filter(None, map(homogenised.down, more)))
    bound = effort.bound or 0
    return [*dict.fromkeys(found)], Part(min(bound, ideal._part.bound) if ideal._part else bound)


def _without(basis: GroebnerBasis, letters: Set[int], algebra: FreeAlgebra) -> list[Polynomial]:
    kept = [i for i, word in enumerate(basis.leading_words()) if letters.isdisjoint(word)]
    return [algebra.convert(basis[i]) for i in kept]


def _from_the_rationals(
    basis: GroebnerBasis, letters: Set[int], algebra: FreeAlgebra, effort: Effort
) -> Sequence[Polynomial] | None:
    """The integral members of the answer over Q, if these are members over Z too."""
    rational = basis.ideal._image(QQ)
    field = algebra.change_ring(QQ)
    generators, part = members_without(rational, letters, field, effort, may_homogenise=False)
    if part is not None:
        return None
    cleared = [f * math.lcm(*(int(c.q) for c in f._terms.values())) for f in generators]
    integral = torsion_ideal(algebra.ideal(map(algebra.convert, cleared)), effort)
    outside = effort.normal_forms(basis, [*map(basis.algebra.convert, integral.gens())])
    return integral.gens() if integral.complete and not any(outside) else None


def _retraction(
    basis: GroebnerBasis, letters: Set[int], algebra: FreeAlgebra, effort: Effort
) -> list[Polynomial] | None:
    """The generators after a substitution for the letters, if that leaves them members.

    A member without the letters is its own image, so these generate all such members.
    """
    variables, generators = basis.algebra.gens(), basis.ideal.gens()
    forms = effort.normal_forms(basis, variables)
    for constant in map(basis.algebra, (0, 1)):
        values = [
            x if i not in letters else form if is_free_of(letters, form) else constant
            for i, (x, form) in enumerate(zip(variables, forms, strict=True))
        ]
        sizes = [len(value._terms) or 1 for value in values]
        gained = sum(math.prod(sizes[a] for a in w) - 1 for f in generators for w in f._terms)
        if gained <= _MAX_SUBSTITUTED_TERMS:
            images = [f(*values) for f in generators]
            if not any(effort.normal_forms(basis, images)):
                return [*map(algebra.convert, images)]
    return None


def is_free_of(letters: Set[int], f: Polynomial) -> bool:
    return all(map(letters.isdisjoint, f._terms))
