"""The questions that ideals and submodules have in common."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast

from .effort import Effort
from .errors import InputError
from .membership import Attempt, all_of, included, members, negated, normal_form, verdict
from .options import Options, make_options
from .polynomials.abridged import listed_text
from .support.limits import excerpt

if TYPE_CHECKING:
    from .backend import Backend, Span
    from .modules.results import Certificate, LiftedBasis
    from .modules.submodule import Submodule
    from .modules.vector import Vector
    from .polynomials.polynomial import Polynomial
    from .support.bounded_list import Bounded

Element = TypeVar("Element")


class Spanned(Generic[Element]):
    """An ideal or a submodule, given by generators.

    A question is answered with a proof, or raises `Undecided`. One that is asked without a bound
    or a timeout has `settings.budget` seconds.
    """

    algebra: Any

    def gens(self) -> tuple[Element, ...]:
        raise NotImplementedError

    @property
    def complete(self) -> bool:
        """False for a computed result, such as a kernel, of which generators may be missing."""
        return self._span().ideal._part is None

    @property
    def bound(self) -> int | None:
        """Unless it is `complete`, the length up to which generators were sought."""
        part = self._span().ideal._part
        return None if part is None else part.bound

    def contains(self, f: Any, bound: int | None = None, timeout: float | None = None) -> bool:
        """Whether `f` is a member. Raises `Undecided` if neither answer is proven in time."""
        effort = self._effort(bound, timeout)
        attempt = members(self._span().ideal, [self._encode(f)], effort)
        return self._answer("membership", attempt, effort)

    def reduce(self, f: Any, bound: int | None = None, timeout: float | None = None) -> Element:
        """The normal form, which two elements share exactly if they differ by a member.

        If it cannot be proven final, `Undecided` is raised; `groebner_basis(d).reduce(f)` gives
        what a bounded basis makes of `f`.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> FreeAlgebra(ZZ, "x, y").ideal("x*y*x - y*x*y").reduce("x*y*x^2 + 1")
        y^2*x*y + 1
        """
        form = normal_form(self._span().ideal, self._encode(f), self._effort(bound, timeout))
        return self._decode(form)

    def lift(
        self,
        f: Any,
        bound: int | None = None,
        timeout: float | None = None,
        *,
        backend: str | Backend | None = None,
    ) -> Certificate:
        """A member as the sum of c * left * gens()[i] * right. A non-member is an `InputError`.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> list(FreeAlgebra(ZZ, "x, y").ideal("2*x", "3*y").lift("x*y"))
        [(1, x, 1, 1), (-1, 1, 0, y)]
        """
        from .modules.results import lift

        return lift(self, f, bound, timeout, backend)

    def lift_basis(
        self,
        bound: int | None = None,
        timeout: float | None = None,
        *,
        syzygies: bool = False,
        backend: str | Backend | None = None,
    ) -> LiftedBasis:
        """The basis, a certificate for each element, and on request syzygies, from one run.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> lifted = FreeAlgebra(ZZ, "x").ideal("4*x", "6*x").lift_basis()
        >>> list(lifted.basis), lifted.transformation
        ([2*x], [-e0 + e1])
        """
        from .modules.results import lift_basis

        return lift_basis(self, bound, timeout, syzygies, backend)

    def syzygies(
        self,
        bound: int | None = None,
        timeout: float | None = None,
        *,
        backend: str | Backend | None = None,
    ) -> Bounded[Vector]:
        """Relations among the generators, each an iterable of (c, left, i, right).

        A term has the length |left| + deg gens()[i] + |right|. Every relation whose terms lie
        within the bound is a sum of multiples of these that lie within it too.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> FreeAlgebra(ZZ, "x").ideal("4*x", "6*x").syzygies(bound=1)
        [3*e0 - 2*e1]
        """
        from .modules.results import syzygies

        return syzygies(self, None, bound, timeout, backend)

    def modulo(
        self,
        other: Self,
        bound: int | None = None,
        timeout: float | None = None,
        *,
        backend: str | Backend | None = None,
    ) -> Submodule:
        """The combinations of the generators that lie in `other`: the kernel of eᵢ ↦ gens()[i].

        >>> from ncgb import FreeAlgebra, ZZ
        >>> A = FreeAlgebra(ZZ, "x")
        >>> A.ideal(2).modulo(A.ideal("4*x")).gens()
        (2*e0*x, x*e0 + e0*x)
        """
        from .modules.results import modulo

        return modulo(self, self._beside(other), bound, timeout, backend)

    def __contains__(self, f: Any) -> bool:
        return self.contains(f)

    def __le__(self, other: Self) -> bool:
        if not isinstance(other, Spanned):
            return NotImplemented
        effort = self._effort()
        return self._answer("containment", self._inclusions(other, effort)[0], effort)

    def __lt__(self, other: Self) -> bool:
        if not isinstance(other, Spanned):
            return NotImplemented
        inside, around = self._inclusions(other, effort := self._effort())
        return self._answer("containment", all_of([inside, negated(around)]), effort)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Spanned):
            return NotImplemented
        if self._ambient() != other._ambient():
            return False
        effort = self._effort()
        return self._answer("equality", all_of(self._inclusions(other, effort)), effort)

    def _options(self, bound: int | None, timeout: float | None) -> Options:
        return make_options(*self.algebra._limits(bound, timeout))

    def _effort(self, bound: int | None = None, timeout: float | None = None) -> Effort:
        return Effort(*self.algebra._limits(bound, timeout))

    def _span(self) -> Span:
        """The generators as the engine and the backends take them."""
        raise NotImplementedError

    def _encode(self, value: Any) -> Polynomial:
        """An element as a polynomial of the span's algebra."""
        raise NotImplementedError

    def _decode(self, f: Polynomial) -> Element:
        raise NotImplementedError

    def _wrap_basis(self, basis: Any) -> Any:
        """A basis of the span's ideal, as the user sees it."""
        return basis

    def _ambient(self) -> tuple[str, Any]:
        """What this is, in words, and where it lies."""
        return "a two-sided ideal", self.algebra

    def _beside(self, other: Any) -> Self:
        """Refuse what cannot be compared with this one, or added to it."""
        if not isinstance(other, Spanned):
            raise InputError(f"{self._ambient()[0]} is needed here, not {excerpt(other)}")
        if self._ambient() != other._ambient():
            first, second = (" of ".join(map(str, one._ambient())) for one in (self, other))
            raise InputError(f"cannot mix {first} and {second}")
        return cast("Self", other)

    def _inclusions(self, other: Any, effort: Effort) -> list[Attempt]:
        """This one in the other, and the other in this one."""
        mine, theirs = self._span().ideal, self._beside(other)._span().ideal
        return [included(mine, theirs, effort), included(theirs, mine, effort)]

    def _answer(self, question: str, attempt: Attempt, effort: Effort) -> bool:
        if (answer := verdict(attempt)) is None:
            raise effort.undecided(question, self._span().ideal)
        return answer

    def _described(self, kind: str, generators: Sequence[Any]) -> str:
        return f"{kind} ({listed_text(generators)}) of {self._ambient()[1]}{self._caveat()}"

    def _caveat(self) -> str:
        return "" if self.complete else f", as far as found up to length {self.bound}"
