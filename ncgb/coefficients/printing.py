"""Coefficients with parameters as text that parses back, and as LaTeX."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..syntax.printer import latex_power, signed_sum

if TYPE_CHECKING:
    from .parameter_rings import Exponents
    from .rational_functions import Scalar
    from .rings import Coefficient, Ring


def scalar_text(c: Scalar, *, latex: bool, factor: bool) -> str:
    """`c`; as a `factor`, its sign stands first and a sum is in brackets."""
    ring = c._ring
    if not ring.is_field or c._below.is_one():
        above, below = ring._terms(c), {}
    else:
        above, below = c._above.to_dict(), c._below.to_dict()
        if not ring.characteristic:
            scale = math.lcm(*(int(x.q) for x in (*above.values(), *below.values())))
            above, below = ({e: x * scale for e, x in side.items()} for side in (above, below))
    numbers, names = ring._prime_field, ring.parameters
    top = sum_text(numbers, names, above, latex)
    if not (factor or below):
        return top
    sign = "-" * top.startswith("-")
    if sign:
        top = sum_text(numbers, names, {e: -x for e, x in above.items()}, latex)
    bottom = sum_text(numbers, names, below, latex)
    if latex and below:
        return rf"{sign}\frac{{{top}}}{{{bottom}}}"
    if len(above) > 1:
        top = rf"\left({top}\right)" if latex else f"({top})"
    if not below:
        return sign + top
    return f"{sign}{top}/({bottom})" if len(below) > 1 or "*" in bottom else f"{sign}{top}/{bottom}"


def sum_text(
    numbers: Ring, names: tuple[str, ...], terms: dict[Exponents, Coefficient], latex: bool = False
) -> str:
    """A commutative polynomial, by descending degree."""
    times, number = (" ", numbers._latex) if latex else ("*", numbers._text)

    def power(name: str, n: int) -> str:
        return latex_power(name, n) if latex else name if n == 1 else f"{name}^{n}"

    pairs = (
        (number(terms[e]), times.join(power(x, n) for x, n in zip(names, e, strict=True) if n))
        for e in sorted(terms, key=lambda e: (sum(e), e), reverse=True)
    )
    return signed_sum(pairs, times)
