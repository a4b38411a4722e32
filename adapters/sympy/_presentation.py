"""The algebra and the ideal that a request stands for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sympy import Expr

from ncgb import Ideal, InputError, settings

from ._algebra import Dictionary, SymPyAlgebra
from ._coefficients import Coefficients
from ._families import unpaired
from ._formal import MatrixLetter, Product, Unit
from ._gates import gate_weight, symbolic_gates
from ._input import Request
from ._known import known_relations
from ._letters import arranged, parts
from ._matrices import (
    block_relations,
    inverse_letters,
    mirror_images,
    one_beside,
    outside,
    require_scalars,
    sizes,
    unit_relations,
)
from ._names import Names, shown
from ._wishes import Ordering, Wish, granting


class Presentation(NamedTuple):
    dictionary: Dictionary
    ideal: Ideal
    has_rules: bool
    """Whether SymPy's own rules for the operators are among the generators."""
    notes: list[str]
    """What the user should be warned of."""


class _Alphabet:
    """The letters and the field for some expressions, and the relations that go without saying."""

    def __init__(
        self, request: Request, others: Sequence[Expr] = (), all_units: bool = False
    ) -> None:
        self.request = request
        found = parts([*request.relations, *others, *request.listed])[0]
        is_matrix = {x.has(MatrixLetter, Unit) for x in found}
        if len(is_matrix) > 1:
            raise InputError("matrices and operators cannot be mixed; use one kind of variable")
        self.rules = known_relations(found)
        self.mirrored = mirror_images(request.relations, found)
        found += parts([*self.rules, *self.mirrored, *inverse_letters(found)])[0]
        inverses = [x for x in dict.fromkeys(found) if x.is_Pow]
        if len(sizes(found)) > 1:
            units = map(Unit, sizes(found)) if all_units else map(one_beside, inverses)
            found += units
            self.letters = arranged(request.listed, found)
        else:
            self.letters = [x for x in arranged(request.listed, found) if not isinstance(x, Unit)]
        self.unsaid = [
            *self.rules,
            *(Product(*p) - one_beside(x) for x in inverses for p in ((x, x.base), (x.base, x))),
            *unit_relations(self.letters),
        ]
        names = Names()
        self._names = [names.add(x) for x in self.letters]
        related = parts([*request.relations, *self.mirrored, *self.unsaid])[1]
        unrelated = parts(others)[1]
        require_scalars([*related, *unrelated], self.letters)
        self._field = Coefficients.generated_by(related, unrelated, names)

    def usual_order(self) -> Ordering:
        """A letter without a weight has 1, unless it is a gate, or the inverse of one with more."""
        given, order = self.request.weights, self.request.order

        def weight(x: Expr) -> Any:
            if given and x in given:
                return given[x]
            return weight(x.base) if x.is_Pow else gate_weight(x)

        weights = list(map(weight, self.letters))
        is_needed = given is not None or (order == "deglex" and max(weights, default=1) > 1)
        return Ordering(list(range(len(self.letters))), order, weights if is_needed else None)

    def dictionary(self, ordering: Ordering) -> Dictionary:
        ranking, order, weights = ordering
        names, letters = ([row[i] for i in ranking] for row in (self._names, self.letters))
        ranked = None if weights is None else [weights[i] for i in ranking]
        algebra = SymPyAlgebra(self._field.ring, names, order, ranked)
        algebra._set(dictionary=Dictionary(algebra, letters, self._field))
        return algebra.dictionary

    def presented(self, ordering: Ordering) -> tuple[Dictionary, Ideal]:
        dictionary = self.dictionary(ordering)
        relations = (*self.request.relations, *self.mirrored, *self.unsaid)
        return dictionary, dictionary.algebra.ideal([*map(dictionary.from_sympy, relations)])

    def notes(self) -> list[str]:
        unused = {
            "SymPy's rules ignore their labels": unpaired(self.letters),
            "their matrices hold symbols": symbolic_gates(self.letters),
        }
        return [
            f"not all that SymPy knows of {shown(found)} is used, since {cause}; "
            "give the relations that you need"
            for cause, found in unused.items()
            if found
        ]


def present(request: Request, others: Sequence[Expr] = ()) -> Presentation:
    """The ideal of the relations, in an algebra that holds the `others` too."""
    alphabet = _Alphabet(request, others)
    ordering = alphabet.usual_order()
    dictionary, ideal = alphabet.presented(ordering)
    is_free = request.weights is None and request.order == "deglex"
    wishes = [_wish(dictionary, *sides) for sides in request.wishes]
    if wishes:
        listed = [i for i, x in enumerate(alphabet.letters) if x in request.listed]
        ordering = granting(wishes, ordering, listed, is_free)
        dictionary, ideal = alphabet.presented(ordering)
    has_inverses = any(x.is_Pow for x in alphabet.letters)
    if has_inverses and is_free and ordering.weights is None and not _is_soon_complete(ideal):
        # From p·x = x·p + 1 comes p⁻¹·x = x·p⁻¹ − p⁻², which orders words only if p⁻¹ is light.
        light = ordering._replace(weights=[1 if x.is_Pow else 2 for x in alphabet.letters])
        lighter = alphabet.presented(light)
        if all(map(light.grants, filter(ordering.grants, wishes))) and _is_soon_complete(
            lighter[1]
        ):
            ordering, (dictionary, ideal) = light, lighter
    notes = alphabet.notes()
    pairs = zip(request.wishes, wishes, strict=True)
    if denied := [outside(lhs) for (lhs, _), wish in pairs if not ordering.grants(wish)]:
        notes.append(
            f"no order was found that rewrites {shown(denied)} as the dict asks, given its other "
            "entries and any variables, order or weights; the relations hold, but are used in "
            "another direction"
        )
    return Presentation(dictionary, ideal, bool(alphabet.rules), notes)


def converter(request: Request) -> tuple[Dictionary, list[str]]:
    """The dictionary for `from_sympy`, whose ideals all hold what goes without saying."""
    alphabet = _Alphabet(request, all_units=True)
    dictionary = alphabet.dictionary(alphabet.usual_order())
    unsaid = (*alphabet.unsaid, *block_relations(alphabet.letters))
    return dictionary.knowing([*map(dictionary.from_sympy, unsaid)]), alphabet.notes()


def _wish(dictionary: Dictionary, lhs: Expr, rhs: Expr) -> Wish:
    """The largest word on the left should be larger than all that only the right side has."""
    left = dictionary.from_sympy(lhs)
    if left.is_zero():
        return []
    own = {word for word, _ in left.terms()}
    right = dictionary.from_sympy(rhs)
    return [(left.leading_word(), word) for word, _ in right.terms() if word not in own]


def _is_soon_complete(ideal: Ideal) -> bool:
    length = 2 * max(f.degree() for f in ideal.gens()) + 4
    return ideal.groebner_basis(length, settings.budget / 10).complete
