"""The ways to a member's certificate. Each is short where another one swells."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import product
from typing import TYPE_CHECKING

from ..algebra import FreeAlgebra
from ..effort import Effort, Spent
from ..homogenising import Homogenised
from ..membership import members, verdict
from ..presentation import fresh_names
from ..support.settings import settings
from .lifting import recording

if TYPE_CHECKING:
    from ..backend import Span
    from ..engine.record import Cofactors
    from ..ideal import Ideal
    from ..options import Options
    from ..polynomials.polynomial import Polynomial
    from ..words.orders import Word

_MAX_EVIDENT = 300


def lift(span: Span, f: Polynomial, options: Options) -> Cofactors | None:
    ideal, effort = span.ideal, Effort(options.bound, options.timeout)
    if not f:
        return {}
    if f in ideal.gens():
        return {((), ideal.gens().index(f), ()): f.algebra.ring.one}
    if (cofactors := _evident(ideal, f, effort)) is not None:
        return cofactors
    # A run without a record is quicker, and only a member is worth one with.
    is_member = verdict(members(ideal, [f], effort))
    if is_member is None:
        raise effort.undecided("membership", ideal)
    if not is_member:
        return None
    # The basis that proved it may have been remembered from a run beyond this bound.
    effort = effort if ideal._part else effort.up_to(None)
    ways: list[Callable[[Effort], Cofactors]] = [partial(_certificate, ideal, f)]
    # Any order gives certificates, and those that go by length the shorter ones.
    for other in ideal._reordered[: not ideal.algebra.order.by_length]:
        ways.append(partial(_certificate, other, other.algebra.convert(f)))
    if ideal._reordered and not ideal._is_homogeneous and ideal.algebra.ring.kind != "polynomial":
        ways.append(_Shallow(ideal, f).certificate)
    try:
        return effort.race(ways, min(effort.seconds(), settings.budget) / 25)
    except Spent as stop:
        raise Spent(stop.reason, "it is a member, but has no certificate yet: ") from None


def _evident(ideal: Ideal, f: Polynomial, effort: Effort) -> Cofactors | None:
    """By linear algebra on the multiples of the generators all of whose words occur in f."""
    ring = ideal.algebra.ring
    if len(f._terms) > _MAX_EVIDENT or ring.kind == "polynomial" or ideal._setting().markers:
        return None
    columns: dict[Word, Word] = {word: (i,) for i, word in enumerate(f._terms)}
    rows = {}
    for left, i, right in _occurrences(ideal, f):
        terms = ideal.gens()[i]._terms
        if all(left + word + right in columns for word in terms):
            rows[left, i, right] = {columns[left + w + right]: c for w, c in terms.items()}
            if len(rows) > _MAX_EVIDENT:
                return None
    if len({column for row in rows.values() for column in row}) < len(columns):
        return None
    # With a letter for each word, a run to the length 1 is that linear algebra over any ring.
    linear = FreeAlgebra(ring, fresh_names(ideal.algebra, "w", len(columns)))
    span = recording(linear.ideal([*map(linear._polynomial, rows.values())]))
    basis = effort.up_to(1).last_basis(span)
    if basis.stopped:
        return None
    rest, found = basis._engine().divide({columns[w]: c for w, c in f._terms.items()})
    places = [*rows]
    return None if rest else {places[k]: c for (_, k, _), c in found.items()}


def _occurrences(ideal: Ideal, f: Polynomial) -> Iterator[tuple[Word, int, Word]]:
    """Where the generators' leading words stand in the words of f."""
    leading: dict[Word, list[int]] = {}
    for i, g in enumerate(ideal.gens()):
        if g:
            leading.setdefault(g.leading_word(), []).append(i)
    for word, n in product(f._terms, sorted({*map(len, leading)})):
        for at in range(len(word) - n + 1):
            yield from ((word[:at], i, word[at + n :]) for i in leading.get(word[at : at + n], ()))


def _certificate(ideal: Ideal, f: Polynomial, effort: Effort) -> Cofactors:
    """From the first basis of a recorded run that reduces the member to zero."""
    if ideal._recording is None:
        ideal._recording = recording(ideal)
    for basis in effort.bases(ideal._recording):
        if not effort.normal_forms(basis, [f])[0]:
            with effort.watch() as watch:
                return basis._engine().divide(f._terms, watch)[1]
    raise effort.undecided("it is a member, but its certificate", ideal)


class _Shallow:
    """Seeks the certificate whose longest word is the shortest possible.

    Each time that a run lowers a length, it uses the result in longer words again, and the
    certificates multiply in size. A homogeneous run never does that.
    """

    def __init__(self, ideal: Ideal, f: Polynomial) -> None:
        self._ideal = ideal if ideal.algebra.order.by_length else ideal._reordered[0]
        self._f = f
        self._length = f.degree()

    @cached_property
    def _homogenised(self) -> Homogenised:
        return Homogenised(self._ideal)

    def certificate(self, effort: Effort) -> Cofactors:
        while True:
            filled, ideal = self._homogenised.up(self._f, self._length), self._homogenised.ideal
            basis = effort.up_to(self._length).last_basis(ideal)
            if not effort.normal_forms(basis, [filled])[0]:
                return self._homogenised.lowered(_certificate(ideal, filled, effort))
            effort.check()
            if basis.stopped:
                raise Spent(basis.stopped)
            self._length += 1
