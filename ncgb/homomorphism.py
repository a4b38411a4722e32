"""Homomorphisms between free algebras and their quotients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .algebra import FreeAlgebra
from .effort import Effort, final_degree
from .elimination import is_free_of, members_without
from .errors import InputError, Undecided
from .membership import Attempt, members, part_of
from .polynomials.polynomial import Polynomial
from .presentation import Presentation, extended, fresh_names
from .spanned import Spanned
from .support.limits import excerpt

if TYPE_CHECKING:
    from .ideal import Ideal


class Homomorphism:
    """A map of algebras over one ring, which `hom` makes. On a quotient it is checked.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> Q = FreeAlgebra(ZZ, "i").quotient("i^2 + 1")
    >>> phi = FreeAlgebra(ZZ, "x").hom([Q("1 + 2*i")])
    >>> phi("x^2"), phi.kernel().gens(), phi.preimage(Q("4*i"))
    (4*i - 3, (x^2 - 2*x + 5,), 2*x - 2)
    """

    def __init__(
        self, domain: Any, images: Iterable[Any] | Mapping[Any, Any], codomain: Any = None
    ) -> None:
        self._source = source = Presentation.of(domain)
        given = _by_variable(source, images)
        self._target = target = Presentation.of(codomain or _parent(given) or domain)
        self.domain, self.codomain = domain, target.algebra
        if source.cover.ring != target.cover.ring:
            raise InputError(
                f"a homomorphism keeps the ring, but {source.cover.ring} is not "
                f"{target.cover.ring}; use change_ring first"
            )
        self._images = [*map(target.representative, given)]
        for f in source.relations.gens():
            if image := self(f):
                raise InputError(
                    f"the map is not well defined: the relation {excerpt(str(f))} "
                    f"goes to {excerpt(str(image))}, not to 0"
                )
        if not source.relations.complete:
            raise Undecided("whether the map is well defined: not all relations are known")

    def images(self) -> tuple[Any, ...]:
        return tuple(map(self.codomain, self._images))

    def __call__(self, value: Any) -> Any:
        f = self._source.representative(value)
        return self.codomain(f(*self.images()) if self._images else f.coefficient(1))

    def __mul__(self, first: Homomorphism) -> Homomorphism:
        """The composition: `first`, then this one."""
        if not isinstance(first, Homomorphism):
            return NotImplemented
        if first.codomain != self.domain:
            raise InputError(f"one map ends in {first.codomain}, the next starts in {self.domain}")
        return Homomorphism(first.domain, map(self, first.images()), self.codomain)

    def kernel(self, bound: int | None = None, timeout: float | None = None) -> Any:
        """The ideal of the domain that goes to zero. See its `complete`."""
        effort = Effort(*self.codomain._limits(bound, timeout))
        return self._pull_back(self._target.relations, self._graph, effort)

    def preimage(self, what: Any, bound: int | None = None, timeout: float | None = None) -> Any:
        """Of an ideal of the codomain, the ideal that goes into it; of an element, one element.

        An element that is proven to lie outside the image is an `InputError`.
        """
        effort = Effort(*self.codomain._limits(bound, timeout))
        if not isinstance(what, Spanned):
            return self._solve(self._target.representative(what), effort)
        ideal = self.codomain.ideal()._beside(what)._span().ideal
        return self._pull_back(ideal, self._graph_modulo(ideal), effort)

    def __repr__(self) -> str:
        pairs = zip(self._source.cover.variables, self.images(), strict=True)
        arrows = ", ".join(f"{name} -> {image}" for name, image in pairs)
        return f"Homomorphism ({arrows}) from {self.domain} to {self.codomain}"

    @cached_property
    def _letters(self) -> FreeAlgebra:
        """The domain's variables, then the codomain's, which the order eliminates."""
        source, target = self._source.cover, self._target.cover
        first = [(0,) * len(source.variables) + block for block in target.order.matrix()]
        return extended(source, fresh_names(source, "t", len(target.variables)), first)

    @property
    def _eliminated(self) -> set[int]:
        return set(range(len(self._images), len(self._letters.variables)))

    @cached_property
    def _graph(self) -> Ideal:
        return self._graph_modulo(self._target.relations)

    def _graph_modulo(self, ideal: Ideal) -> Ideal:
        letters = self._letters
        generators = [letters.gen(i) - self._shifted(f) for i, f in enumerate(self._images)]
        generators += map(self._shifted, ideal.gens())
        generators += map(letters.convert, self._source.relations.gens())
        return ideal._like(generators, part_of(ideal), letters)

    def _shifted(self, f: Polynomial) -> Polynomial:
        n = len(self._images)
        return self._letters._polynomial({tuple(n + a for a in w): c for w, c in f._terms.items()})

    def _pull_back(self, ideal: Ideal, graph: Ideal, effort: Effort) -> Any:
        cover = self._source.cover
        generators, part = members_without(graph, self._eliminated, cover, effort)

        def test(asked: Sequence[Polynomial], effort: Effort) -> Attempt:
            yield from members(ideal, [self._target.representative(self(f)) for f in asked], effort)

        found = ideal._like(generators, part and part._replace(test=test), cover)
        return self._source.image(found)

    def _solve(self, f: Polynomial, effort: Effort) -> Any:
        form = self._shifted(f)
        for basis in effort.bases(self._graph):
            (form,) = effort.normal_forms(basis, [form])
            if is_free_of(self._eliminated, form):
                return self.domain(self._source.cover.convert(form))
            if form.degree() <= final_degree(basis):
                raise InputError(f"{excerpt(str(f))} is not in the image")
        raise effort.undecided("membership in the image", self._graph)


def _by_variable(source: Presentation, images: Iterable[Any] | Mapping[Any, Any]) -> list[Any]:
    names = source.cover.variables
    if isinstance(images, Mapping):
        given = dict(zip(source.variables((list(images),)), images.values(), strict=True))
        if missing := [name for i, name in enumerate(names) if i not in given]:
            raise InputError(f"no image was given for {missing[0]}")
        return [given[i] for i in range(len(names))]
    if isinstance(images, str) or not isinstance(images, Iterable):
        raise InputError(f"the images are a list with one for each variable, not {excerpt(images)}")
    listed = list(images)
    if len(listed) != len(names):
        raise InputError(f"{len(listed)} images were given for {len(names)} variables")
    return listed


def _parent(images: Sequence[Any]) -> Any:
    """The algebra of the images: a quotient if one of them lies in one."""
    parents = [image.parent() for image in images if hasattr(image, "commutator")]
    return min(parents, key=lambda parent: isinstance(parent, FreeAlgebra), default=None)
