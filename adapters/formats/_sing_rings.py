"""Ring declarations in Singular's language."""

from __future__ import annotations

import re
from typing import NamedTuple

from flint import fmpz

from ncgb import ZZ, FreeAlgebra, InputError, Ring
from ncgb.support import limits
from ncgb.support.limits import excerpt
from ncgb.words.orders import Order

from ._sing_formulas import Fault, Formulas

Span = tuple[int, int]

_ORDERS = {"deglex": "Dp", "degrightlex": "dp", "elimlex": "lp", "elimrightlex": "ip"}
_INDEX = r"\( *([0-9]{1,9}) *(?:\.\. *([0-9]{1,9}) *)?\)"


class Declaration(NamedTuple):
    """What follows ``ring r =``, with the minimal polynomial that was set afterwards."""

    position: int
    coefficients: str
    variables: str
    order: str
    minpoly: str = ""


def parts(text: str, start: int, end: int) -> list[Span]:
    """The pieces of text[start:end] between the commas that stand outside brackets."""
    found, depth = [], 0
    for match in re.compile(r"[()\[\],]").finditer(text, start, end):
        if match[0] != ",":
            depth += 1 if match[0] in "([" else -1
        elif depth == 0:
            found.append((start, match.start()))
            start = match.end()
    return [*found, (start, end)]


def _items(text: str) -> list[str]:
    """The entries of a list, which may stand in brackets."""
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    return [text[a:b] for a, b in parts(text, 0, len(text))]


def declaration(text: str, position: int) -> Declaration:
    text = "".join(text.split())
    if short := re.fullmatch(r"([^\[]+)\[(.*)\]", text):
        return Declaration(position, short[1], short[2], "dp")
    fields = [text[a:b] for a, b in parts(text, 0, len(text))]
    if len(fields) != 3:
        raise InputError("a ring is declared as: ring r = integer, (x, y), Dp;")
    return Declaration(position, fields[0], fields[1], fields[2])


def names(text: str) -> list[str]:
    """The names of a list, with x(1..2) as x1, x2 and x(1)(2) as x1_2."""
    found: list[str] = []
    for item in _items(text):
        match = re.fullmatch(rf"(\w+)((?:{_INDEX})++)", item[:1000])
        spelt = [match[1] if match else item]
        for k, (first, last) in enumerate(re.findall(_INDEX, match[2]) if match else ()):
            a, b = int(first), int(last or first)
            indices = range(a, b + 1) if a <= b else range(a, b - 1, -1)
            limits.check(len(found) + len(spelt) * len(indices), limits.MAX_VARIABLES, "variables")
            spelt = [f"{stem}{'_' * (k > 0)}{i}" for stem in spelt for i in indices]
        found += spelt
    return found


def ring_name(declared: Declaration) -> str:
    """The coefficients, as ncgb names them."""
    first, *rest = _items(declared.coefficients)
    if first in ("integer", "ZZ") and all(map(str.isdigit, rest)) and len(rest) < 3:
        return f"Zmod({'^'.join(rest)})" if rest and rest != ["0"] else "ZZ"
    if (modular := re.fullmatch(r"ZZ/\(?([0-9]{1,30})\)?", first)) and not rest:
        return (
            f"GF({modular[1]})" if fmpz(modular[1]).is_probable_prime() else f"Zmod({modular[1]})"
        )
    if not re.fullmatch("QQ|[0-9]{1,30}", first):
        raise InputError(f"the coefficients {excerpt(declared.coefficients)} are not among ncgb's")
    field = "QQ" if first in ("0", "QQ") else f"GF({first})"
    parameters = ",".join(names(f"({','.join(rest)})")) if rest else ""
    if declared.minpoly:
        return f"{field}[{parameters}]/({_minimal_polynomial(declared.minpoly, field, parameters)})"
    if rest and field != "QQ" and not fmpz(first).is_probable_prime():
        return f"GF({first},{parameters})"
    return f"{field}({parameters})" if rest else field


def _minimal_polynomial(text: str, field: str, parameter: str) -> str:
    line = FreeAlgebra(field, parameter)
    formulas = Formulas(text, line)
    try:
        return str(line._polynomial(formulas.terms(formulas.evaluate(0, len(text)))))
    except Fault as fault:
        raise InputError(f"in minpoly, {fault.cause}") from None


def order_of(declared: Declaration, letters: int) -> tuple[str, list[list[int]] | None]:
    """The name of the order, and its weights. Where the components stand does not matter."""
    blocks = [block for block in _items(declared.order) if block not in ("c", "C")]
    weights, name = [], None
    for i, block in enumerate(blocks[:1000]):
        match = re.fullmatch(r"(a|Wp)\(([0-9]{1,10}(?:,[0-9]{1,10})*+)\)", block)
        vector = [*map(int, match[2].split(","))] if match else []
        if match and match[1] == "a":
            weights.append(vector + [0] * (letters - len(vector)))
        elif i == len(blocks) - 1 and match:
            name, weights = "Wp", [*weights, vector]
        elif i == len(blocks) - 1 and re.fullmatch(rf"(Dp|dp|lp|rp|ip)(\({letters}\))?", block):
            name = block[:2]
        else:
            break
    if name is None:
        raise InputError(
            f"the order {excerpt(declared.order)} is not one of Dp, dp, lp, rp, ip, Wp(w), "
            "(a(w),Dp) and (a(w),dp); choose one with --order"
        )
    return name, weights or None


def spell_order(order: Order) -> str:
    blocks = [f"a({','.join(map(str, block))})" for block in order.blocks]
    blocks.append(_ORDERS.get(order.name) or "Wp" + blocks.pop()[1:])
    return f"({','.join(blocks)})" if len(blocks) > 1 else blocks[0]


def spell_coefficients(ring: Ring, parameters: list[str]) -> str:
    p = ring.characteristic
    if ring is ZZ:
        return "integer"
    if ring._modulus or (ring._is_prime_field and p >> 31):
        return f"(integer,{fmpz(p)})"
    minimal = getattr(ring, "modulus", ())
    if not ring.is_field or (p >> 29 and parameters) or (minimal and len(parameters) > 1):
        raise InputError(f"a Singular script cannot hold the ring {ring}; choose one with --ring")
    return f"({','.join([str(p), *parameters])})" if parameters else str(p)
