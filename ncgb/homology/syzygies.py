"""Syzygies and kernels, by eliminating the target's free generators.

Each generator g gets a tag e that counts for its degree, and the members of the span of all g + e
that hold nothing but tags are the syzygies. Under a bound the input is first made homogeneous
with a central letter: no reduction then lowers a length, so none within the bound is missed.
"""

from __future__ import annotations

from ..bases.deepening import basis_within
from ..bases.span import Span, Syzygies, split
from ..engine.record import Cofactors
from ..polynomials.homogenisation import filled
from ..polynomials.new_letters import NewLetters, collected, commutators, fresh_names
from ..polynomials.polynomial import Polynomial
from ..support.budget import PREPARATION, STAGE, Budget
from ..syntax.term_arithmetic import Terms


def syzygies(span: Span, budget: Budget) -> Syzygies:
    # Turning a basis into vectors takes longer than finding it.
    budget = budget.share(STAGE)
    if span.system.is_homogeneous:
        return _Graph(span, budget.bound, homogenise=False).syzygies(budget)
    if budget.bound is None:
        # As it stands the input often has a finite basis where the homogeneous one has none.
        found = _Graph(span, None, homogenise=False).syzygies(budget.share(STAGE))
        if found.complete:
            return found
    span = _settled(span, budget.share(PREPARATION))
    return _Graph(span, budget.bound, homogenise=True).syzygies(budget)


def _settled(span: Span, budget: Budget) -> Span:
    """What is divided out, as a basis: a short member of it must not count as a long one."""
    system = span.system
    relations = [*basis_within(system.derive(span.relations), budget, stepwise=True)]
    modulo: list[Polynomial] = []
    if span.modulo:
        known = set(relations)
        basis = basis_within(system.derive([*span.modulo, *relations]), budget, stepwise=True)
        modulo = [f for f in basis if f not in known]
    system = system.derive([*span.generators, *modulo, *relations])
    return span._replace(system=system, divided=len(modulo), related=len(relations))


class _Graph:
    """The submodule of all g + e. Its letters are `variables`, `targets`, `tags` and `central`."""

    def __init__(self, span: Span, bound: int | None, homogenise: bool) -> None:
        self._span = span
        self.degrees = [max(f.degree() - bool(span.rank), 0) for f in span.generators]
        self.variables = range(len(span.system.algebra.variables) - span.rank)
        # The algebra is the bimodule with one generator that commutes with everything.
        self.targets = range(self.variables.stop, self.variables.stop + (span.rank or 1))
        self.tags = range(self.targets.stop, self.targets.stop + len(self.degrees))
        self.central = range(self.tags.stop, self.tags.stop + homogenise)
        lengths = dict.fromkeys(self.targets, 0) | dict(zip(self.tags, self.degrees, strict=True))
        algebra = self._letters(lengths, by_length=bound is not None or homogenise).algebra
        kept = [i for i, degree in enumerate(self.degrees) if bound is None or degree <= bound]
        self._has_all = len(kept) == len(self.degrees)
        one = algebra.ring.one
        rows = [self._in_target(span.generators[i]) | {(self.tags[i],): one} for i in kept]
        rows += [*map(self._in_target, span.modulo), *map(self._homogeneous, span.relations)]
        passed = range(self.tags.stop) if span.side == "twosided" else self.variables
        generators = [
            *map(algebra._polynomial, rows),
            *commutators(algebra, () if span.rank else self.targets, self.variables),
            *commutators(algebra, self.central, passed),
        ]
        self._system = span.system.derive(generators, algebra, markers=lengths)

    def syzygies(self, budget: Budget) -> Syzygies:
        basis = basis_within(self._system, budget, stepwise=True)
        words = enumerate(basis.leading_words())
        found = [
            self._cofactors(basis[i]) for i, word in words if any(x in self.tags for x in word)
        ]
        complete = basis.complete and self._has_all
        bound = basis.settled if budget.bound is None or not basis.is_finished else budget.bound
        if budget.bound is not None:
            short = [one for one in found if self._length(one) <= bound]
            found, complete = short, complete and len(short) == len(found)
        # Over ZZ[q] the run counts the letters q too, so its bound vouches for no length of ours.
        return Syzygies(
            found, bound if complete or self._system.ring._is_euclidean else 0, complete
        )

    def _letters(self, lengths: dict[int, int], by_length: bool) -> NewLetters:
        """The order eliminates the targets, and then goes by the length with the tags' degrees."""
        given, n = self._span.system.algebra, len(self.variables)
        weights = [block[:n] for block in given.order.blocks[self._span.position_first :] if n]
        plain = given._like(given.variables[:n], given.order.name, weights)
        letters = range(self.central.stop)
        first = [[int(x in self.targets) for x in letters]]
        if by_length or plain.order.by_length:
            first.append([lengths.get(x, int(x in self.variables)) for x in letters])
        return NewLetters(plain, fresh_names(plain, "e", len(letters) - n), first)

    def _homogeneous(self, f: Polynomial) -> Terms:
        on_right = self._span.side == "right"
        return filled(f._terms, self.central[0], on_right=on_right) if self.central else f._terms

    def _in_target(self, f: Polynomial) -> Terms:
        marker = () if self._span.rank else (self.targets[0],)
        return {marker + word: c for word, c in self._homogeneous(f).items()}

    def _cofactors(self, f: Polynomial) -> Cofactors:
        terms = f._terms
        if self.central:
            words = (tuple(x for x in word if x not in self.central) for word in terms)
            terms = collected(zip(words, terms.values(), strict=True))
        return {split(word, self.tags.start): c for word, c in terms.items()}

    def _length(self, cofactors: Cofactors) -> int:
        return max((len(u) + self.degrees[i] + len(v) for u, i, v in cofactors), default=0)
