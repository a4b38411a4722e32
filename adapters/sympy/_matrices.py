"""Matrix expressions as polynomials in letters that have shapes, and back.

Words that overlap have fitting shapes, so a basis of well-shaped relations is well shaped. Only the
constant 1 has no shape; where there are several sizes, each identity matrix is therefore a letter.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import sympy
from sympy import Expr, S

from ncgb import InputError

from ._formal import MatrixLetter, Product, Unit, inverse
from ._names import shown

Shape = tuple[Expr, ...]


def formal(m: Expr) -> Expr:
    """`m` without SymPy's matrix classes, whose constructors evaluate."""
    if not m.is_Matrix:
        if not m.is_commutative:
            raise InputError(f"{shown(m)} is no coefficient of a matrix; put a symbol in its place")
        return m
    if isinstance(m, sympy.MatrixSymbol):
        return MatrixLetter(m, S.Zero, S.Zero)
    if isinstance(m, sympy.Identity):
        return Unit(sympy.expand(m.rows))
    if isinstance(m, sympy.ZeroMatrix):
        return S.Zero
    if isinstance(m, sympy.Transpose | sympy.Adjoint):
        return flipped(formal(m.arg), True, isinstance(m, sympy.Adjoint))
    if isinstance(m, sympy.MatAdd):
        require_equal([matrix_shape(term) for term in m.args], m)
        return sympy.Add(*map(formal, m.args))
    if isinstance(m, sympy.MatMul):
        for a, b in pairwise(matrix_shape(f) for f in m.args if f.is_Matrix):
            require_equal([a[1], b[0]], m)
        return Product(*map(formal, m.args))
    if isinstance(m, sympy.MatPow):
        require_equal(matrix_shape(m), m)
        if not m.exp.is_Integer:
            raise InputError(f"in {shown(m)}, a variable's exponent must be a whole number")
        return formal(m.base) ** m.exp if m.exp else Unit(sympy.expand(m.rows))
    raise InputError(
        f"{shown(m)} is no polynomial in MatrixSymbols; put a MatrixSymbol in its place"
    )


def require_equal(sizes: Iterable[object], where: object) -> None:
    """SymPy compares only sizes that are numbers."""
    if len(set(sizes)) > 1:
        raise InputError(f"the shapes in {shown(where)} do not fit; use one symbol for equal sizes")


def require_scalars(coefficients: Iterable[Expr], letters: Iterable[Expr]) -> None:
    """A trace or an entry of a variable obeys relations that are not seen here."""
    symbols = {x.args[0] for x in letters if isinstance(x, MatrixLetter)}
    for c in coefficients if symbols else ():
        if c.has(*symbols):
            raise InputError(
                f"{shown(c)} is a function of a variable, and no coefficient; "
                "put a symbol in its place"
            )


def flipped(e: Expr, transpose: bool, conjugate: bool) -> Expr:
    """The transpose, the conjugate or the adjoint of a formal expression."""
    if e.is_commutative:
        return sympy.conjugate(e) if conjugate else e
    if isinstance(e, Unit):
        return e
    if isinstance(e, MatrixLetter):
        symbol, t, c = e.args
        return MatrixLetter(symbol, (t + int(transpose)) % 2, (c + int(conjugate)) % 2)
    parts = [flipped(part, transpose, conjugate) for part in e.args]
    return e.func(*(parts[::-1] if transpose and isinstance(e, Product) else parts))


def mirror_images(exprs: Sequence[Expr], letters: Iterable[Expr]) -> list[Expr]:
    """The images of `exprs` under those of the three flips that bear on the letters."""
    flips = {(bool(x.args[1]), bool(x.args[2])) for x in letters if isinstance(x, MatrixLetter)}
    flips |= {(s != t, c != d) for s, c in flips for t, d in flips}
    return [flipped(e, *flip) for flip in sorted(flips) if any(flip) for e in exprs]


def matrix_shape(m: Expr) -> Shape:
    return tuple(map(sympy.expand, m.shape))


def shape(e: Expr) -> Shape | None:
    """That of a formal expression, unless it holds no matrix."""
    if isinstance(e, MatrixLetter):
        return matrix_shape(e.matrix())
    if isinstance(e, Unit):
        return e.args * 2  # type: ignore[no-any-return]
    parts = [found for part in e.args if (found := shape(part))]
    return (parts[0][0], parts[-1][1]) if parts else None


def sizes(letters: Iterable[Expr]) -> set[Expr]:
    return {size for x in letters for size in shape(x) or ()}


def one_beside(x: Expr) -> Expr:
    """What a square matrix or an operator gives with its inverse."""
    found = shape(x)
    return Unit(found[0]) if found else S.One


def unit_relations(letters: Sequence[Expr]) -> Iterator[Expr]:
    for unit in (x for x in letters if isinstance(x, Unit)):
        for x in letters:
            rows, columns = shape(x) or ()
            if unit.args == (rows,):
                yield Product(unit, x) - x
            if unit.args == (columns,):
                yield Product(x, unit) - x


def block_relations(letters: Sequence[Expr]) -> list[Expr]:
    """That products whose shapes do not fit are 0, and that the identities add up to 1."""
    units = [x for x in letters if isinstance(x, Unit)]
    if not units:
        return []
    return [*(Product(u, v) for u in units for v in units if u != v), sympy.Add(*units) - 1]


def as_matrix(e: Expr, wanted: Shape) -> Expr:
    """A formal expression as a matrix expression of this shape."""
    if e == 0:
        return sympy.ZeroMatrix(*wanted)
    if e.is_commutative:
        require_equal(wanted, e)
        return e * sympy.Identity(wanted[0])
    if e.is_Add:
        return sympy.MatAdd(*(as_matrix(term, wanted) for term in e.args)).doit(deep=False)
    require_equal([shape(e), wanted], e)
    if isinstance(e, MatrixLetter):
        return e.matrix()
    if isinstance(e, Unit):
        return sympy.Identity(*e.args)
    if e.is_Pow:
        return as_matrix(e.base, wanted) ** e.exp
    result = S.One
    for factor in e.args:
        own = shape(factor)
        if own and result.is_Matrix:
            require_equal([matrix_shape(result)[1], own[0]], e)
        result *= as_matrix(factor, own) if own else factor
    return result


def outside(e: Expr, letters: Iterable[Expr] = ()) -> Expr:
    """`e` as the user writes it. A constant takes its shape from the letters, if they have one."""
    found = next(filter(None, map(shape, sympy.Add.make_args(e))), None)
    if found is None and len(only := sizes(letters)) == 1:
        found = (*only, *only)
    return e if found is None else as_matrix(e, found)


def inverse_letters(letters: Sequence[Expr]) -> list[Expr]:
    """A matrix that has an inverse has one when transposed or conjugated."""
    return [inverse(b) for b in mirror_images([x.base for x in letters if x.is_Pow], letters)]
