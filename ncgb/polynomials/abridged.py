"""Lists of polynomials, abridged, as text and as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..syntax.printer import latex_name

if TYPE_CHECKING:
    from .algebra import Algebra
    from .polynomial import Polynomial

_SHOWN = 20
_CHARACTERS = 200
_TERMS = 8
_LINE = 70


def listed_text(polynomials: Sequence[Polynomial]) -> str:
    """The first few, each cut short, with commas between."""
    texts = [str(f) for f in polynomials[:_SHOWN]] + ["..."] * (len(polynomials) > _SHOWN)
    return ", ".join(t if len(t) <= _CHARACTERS else f"{t[:_CHARACTERS]} ..." for t in texts)


def listed_latex(polynomials: Sequence[Polynomial], left: str, right: str, note: str = "") -> str:
    """The first few and the last between two brackets, broken into lines that fit a page."""
    if len(polynomials) > _SHOWN:
        items = [*map(_short, polynomials[: _SHOWN - 4]), r"\ldots", _short(polynomials[-1])]
    else:
        items = [*map(_short, polynomials)]
    lines: list[list[str]] = [[]]
    for item in items:
        if lines[-1] and sum(map(_width, [*lines[-1], item])) > _LINE:
            lines.append([])
        lines[-1].append(item)
    body = r", \\ ".join(r",\ ".join(line) for line in lines)
    body = rf"{left}\, {body} \,{right}"
    if note:
        wraps = len(lines) > 1 or _width(body) + len(note) > _LINE
        body += (r" \\ " if wraps else r" \quad ") + rf"\text{{({note})}}"
    return rf"\begin{{array}}{{l}} {body} \end{{array}}" if r" \\ " in body else body


def ideal_latex(generators: Sequence[Polynomial], caveat: str = "") -> str:
    note = f"{len(generators)} generators" if len(generators) > _SHOWN else ""
    return listed_latex(generators, r"\langle", r"\rangle", (note + caveat).lstrip(", "))


def algebra_latex(algebra: Algebra) -> str:
    r"""The ring and the variables.

    >>> from ncgb import FreeAlgebra
    >>> print(algebra_latex(FreeAlgebra("GF(7)", "x1, alpha")))
    \mathrm{GF}(7)\langle x_{1}, \alpha \rangle
    """
    names = algebra.variables
    shown = [*map(latex_name, names[:_SHOWN])]
    if len(names) > _SHOWN:
        shown[3:] = [r"\ldots", latex_name(names[-1])]
    return rf"{_ring_latex(algebra)}\langle {', '.join(shown)} \rangle"


def _ring_latex(algebra: Algebra) -> str:
    known = {"ZZ": r"\mathbb{Z}", "QQ": r"\mathbb{Q}", "GF": r"\mathrm{GF}", "*": " "}
    known |= {name: latex_name(name) for name in algebra.ring.parameters}
    text = re.sub(r"^Zmod\((.*)\)$", r"(ZZ/\1)", str(algebra.ring))
    names = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    return re.sub(rf"\^(-?[0-9]+)|{names}", lambda m: f"^{{{m[1]}}}" if m[1] else known[m[0]], text)


def _short(f: Polynomial) -> str:
    printer, terms = f.algebra._printer, f.terms()
    if len(terms) <= _TERMS:
        return printer.latex(terms)
    return rf"{printer.latex(terms[: _TERMS // 2])} + \cdots \ (\text{{{len(terms)} terms}})"


def _width(latex: str) -> int:
    """About how many characters it takes on the page."""
    return len(re.sub(r"[{}^_]|(?<![-+]) ", "", re.sub(r"\\[a-zA-Z]+", "x", latex))) + 2
