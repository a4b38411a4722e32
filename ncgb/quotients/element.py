"""Elements of a quotient algebra."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Any, Literal

from ..errors import InputError
from ..polynomials.polynomial import Polynomial
from ..support.limits import check
from .means import are_final

if TYPE_CHECKING:
    from ..basis import GroebnerBasis
    from ..coefficients.rings import Coefficient
    from .algebra import QuotientAlgebra

MAX_MATRIX_ROWS = 10_000


class QuotientElement:
    """A residue class, shown by its normal form. A :class:`QuotientAlgebra` makes it.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> x, d = FreeAlgebra(ZZ, "d, x").quotient("d*x - x*d = 1").gens()[::-1]
    >>> d * x**3
    x^3*d + 3*x^2
    >>> d.commutator(x) == 1
    True
    """

    __slots__ = ("_basis", "_form", "_parent")

    def __init__(self, parent: QuotientAlgebra, form: Polynomial, basis: GroebnerBasis) -> None:
        self._parent = parent
        self._form = form
        self._basis = basis
        """The basis for which `_form` is normal."""

    def parent(self) -> QuotientAlgebra:
        return self._parent

    def lift(self) -> Polynomial:
        """The normal form, in the free algebra. Until it is final, a larger basis may change it."""
        if not self._is_final():
            self._reduce(self._parent._forms.working_basis([self._form]))
        return self._form

    def is_final(self) -> bool:
        """Whether the normal form is proven canonical, by a complete or a graded basis."""
        self.lift()
        return self._is_final()

    def is_zero(self) -> bool:
        """True or False with a proof; else raises `Undecided`."""
        return not self._form if self.is_final() else self._parent._vanishes(self._form)

    def commutator(self, other: Any) -> QuotientElement:
        """[self, other] = self·other − other·self."""
        f, g = self._form, self._parent._representative(other)
        return self._parent(f * g - g * f)

    def coordinates(self) -> list[Coefficient]:
        """The coefficients in `parent().basis()`."""
        return self._parent._coordinates([self._form])[0]

    def matrix(self, side: Literal["left", "right"] = "left") -> list[list[Coefficient]]:
        """The matrix of multiplication by this element from one side, as a list of rows.

        Column j has the coordinates of the product with the j-th word of `parent().basis()`.

        >>> from ncgb import FreeAlgebra, QQ
        >>> FreeAlgebra(QQ, "i").quotient("i^2 + 1")("2 + 3*i").matrix()
        [[2, -3], [3, 2]]
        """
        if side not in ("left", "right"):
            raise InputError(f'the side is "left" or "right", not {side!r}')
        check(len(self._parent._positions), MAX_MATRIX_ROWS, "rows in a matrix")
        f, words = self._form, map(self._parent._monomial, self._parent._positions)
        columns = self._parent._coordinates([f * w if side == "left" else w * f for w in words])
        return [list(row) for row in zip(*columns, strict=True)]

    def _is_final(self) -> bool:
        return are_final(self._basis, [self._form])

    def _reduce(self, basis: GroebnerBasis) -> None:
        if basis is not self._basis:
            self._form, self._basis = basis.reduce(self._form), basis

    def _operand(self, other: Any) -> Polynomial | None:
        if isinstance(other, QuotientElement):
            if other._parent != self._parent:
                raise InputError(
                    f"cannot mix two quotients, {other._parent} and {self._parent}; "
                    "Q(f) takes an element into the quotient Q"
                )
            return other._form
        terms = self._form._operand(other)
        return None if terms is None else self._form._like(terms)

    def _combine(self, operation: Any, other: Any) -> QuotientElement:
        g = self._operand(other)
        return NotImplemented if g is None else self._parent(operation(self._form, g))

    def __add__(self, other: Any) -> QuotientElement:
        return self._combine(operator.add, other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> QuotientElement:
        return self._combine(operator.sub, other)

    def __rsub__(self, other: Any) -> QuotientElement:
        return self._combine(lambda f, g: g - f, other)

    def __mul__(self, other: Any) -> QuotientElement:
        return self._combine(operator.mul, other)

    def __rmul__(self, other: Any) -> QuotientElement:
        return self._combine(lambda f, g: g * f, other)

    def __truediv__(self, other: Any) -> QuotientElement:
        # With torsion, dividing a representative's coefficients would depend on which it is.
        return self._combine(lambda f, g: f * (1 / g), other)

    def __neg__(self) -> QuotientElement:
        return self._parent(-self._form)

    def __pos__(self) -> QuotientElement:
        return self

    def __pow__(self, exponent: Any) -> QuotientElement:
        try:
            n = operator.index(exponent)
        except TypeError:
            return NotImplemented
        if n < 0:
            return self._parent(self._form**n)
        power = self._parent.one()
        for bit in f"{n:b}":
            power = power * power * self if bit == "1" else power * power
        return power

    def __xor__(self, other: Any) -> Any:
        return self._form ^ other

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __eq__(self, other: object) -> bool:
        try:
            g = self._operand(other)
        except InputError:
            return False
        if g is None:
            return NotImplemented
        if self._form == g:
            return True
        if (
            isinstance(other, QuotientElement)
            and other._parent is self._parent
            and self.is_final()
            and other.is_final()
        ):
            return self._form == other._form
        return self._parent(self._form - g).is_zero()

    def __hash__(self) -> int:
        if not self.is_final():
            self._reduce(self._parent._forms.final_basis([self._form], "the normal form to hash"))
        return hash(self._form)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._parent, (self._form,)

    def __repr__(self) -> str:
        return repr(self.lift())

    def _latex_(self) -> str:
        return self.lift()._latex_()

    def _repr_latex_(self) -> str:
        return self.lift()._repr_latex_()
