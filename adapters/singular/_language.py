"""Singular's language, both ways. Only generated names and decimal numbers are ever written."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

from flint import fmpq, fmpz

from ncgb import ZZ, InputError, Ring
from ncgb.syntax.numbers import Coefficient
from ncgb.syntax.parser import Parser
from ncgb.syntax.term_arithmetic import Terms
from ncgb.words.orders import Order, Word

from ._errors import SingularError, unable

if TYPE_CHECKING:
    from ncgb.coefficients.parameter_rings import ParameterRing

SHORTEST_RING = 2
_MAX_PLACES = 32_000
"""Letterplace has a commuting variable for each letter at each place, counted in 16 bits."""
_MAX_INT = 2**31 - 1

_TERM = re.compile(r"(?P<sign>[+-]?)(?P<number>\d+(?:/\d+)?)?\*?(?P<word>[^+-]*)")
_TERM_WITH_PARAMETERS = re.compile(
    r"(?P<sign>[+-]?)(?P<number>(?:[\d/]|\([-+*/^\dp]*\))+)?\*?(?P<word>[^+-]*)"
)


class Language:
    """The texts of one algebra. Its variables are x1, x2, …, and its parameters p1, p2, …

    With a `rank`, the letters after the algebra's own stand for ncgen(1), ncgen(2), …
    """

    def __init__(self, ring: Ring, order: Order, rank: int = 0) -> None:
        self.ring = ring
        self.order = order
        self.rank = rank
        width = len(str(order.letters))
        self.names = [f"x{i + 1:0{width}}" for i in range(order.letters)]
        # Over Z/m Singular can keep a term 0*w, and prints no sign before it. Names of one
        # width tell that 0 from a digit of the name before.
        self._before_zero = re.compile(rf"(x\d{{{width}}}|\))(?=0)")
        self.names += [f"ncgen({i + 1})" for i in range(rank)]
        self._letters = {name: i for i, name in enumerate(self.names)}
        self.parameters = [f"p{i + 1}" for i in range(len(ring.parameters))]
        self._coefficients = self._ground()

    def algebra(self, length: int, version: Sequence[int] | None, components: str = "") -> str:
        """Declares R, with words up to this length, for one version of Singular or for any.

        With `components` "c", those are compared first.
        """
        if length * len(self.names) > _MAX_PLACES:
            raise unable(f"hold words of length {length} in {len(self.names)} letters")
        variables, blocks = self._order(version)
        order = ",".join(filter(None, [components, *blocks]))
        order = f"({order})" if components or len(blocks) > 1 else order
        lines = [f"ring r = {self._coefficients},({','.join(variables)}),{order};"]
        if modulus := getattr(self.ring, "modulus", ()):
            terms = {(i,): c for i, c in enumerate(modulus) if c}
            lines.append(f"minpoly = {self._in_parameters(terms)};")
        rank = f",{self.rank}" if self.rank else ""
        return "\n".join([*lines, f"ring R = freeAlgebra(r,{length}{rank});"])

    def declare(self, name: str, texts: Sequence[str], kind: str = "ideal") -> str:
        """A long list is filled entry by entry, which keeps Singular's parser linear."""
        if len(texts) <= 50:
            return f"{kind} {name} = " + (",\n  ".join(texts) or "0") + ";"
        entries = [f"{name}[{i}] = {text};" for i, text in enumerate(texts, 1)]
        return "\n".join([f"{kind} {name};", *reversed(entries)])

    def ideal(self, name: str, polynomials: Iterable[Mapping[Word, Any]]) -> str:
        return self.declare(name, [self.write(terms) for terms in polynomials])

    def write(self, terms: Mapping[Word, Any]) -> str:
        name = self.names.__getitem__
        pieces = []
        for word, c in terms.items():
            number, letters = self._number(c), "*".join(map(name, word))
            pieces.append(letters if word and number == "1" else f"{number}*{letters}".rstrip("*"))
        return _balanced_sum(pieces)

    def vector(self, terms: Mapping[Word, Any]) -> str:
        """The words with ncgen(i) go into the component i."""
        components: dict[int, Terms] = {}
        for word, c in terms.items():
            components.setdefault(max(word) - self.order.letters + 1, {})[word] = c
        return "+".join(f"({self.write(f)})*gen({i})" for i, f in components.items()) or "0"

    def read_all(self, raw: str, label: str) -> list[Terms]:
        return [*map(self.read, section(raw, label))]

    def read(self, text: str) -> Terms:
        """A polynomial as Singular prints it."""
        terms: Terms = {}
        letter = self._letters.__getitem__
        pattern = _TERM_WITH_PARAMETERS if self.parameters else _TERM
        if self.ring._modulus:
            text = self._before_zero.sub(r"\1+", text)
        try:
            for sign, number, letters in pattern.findall(text)[:-1]:
                word = tuple(map(letter, letters.split("*"))) if letters else ()
                c = self._coefficient(number or "1")
                if (c and word in terms) or not (number or word):
                    raise ValueError
                if c:
                    terms[word] = -c if sign == "-" else c
        except (KeyError, ValueError, ZeroDivisionError):
            cause = f"Singular printed {text[:80]!r}, which is no polynomial of the algebra"
            raise SingularError(cause, text) from None
        return terms

    def _ground(self) -> str:
        ring, p = self.ring, self.ring.characteristic
        if not ring.parameters:
            if ring is ZZ:
                return "integer"
            # Singular's prime fields end at 2^31; Z/p is the same ring.
            return f"(integer,{fmpz(p)})" if ring._modulus or p > _MAX_INT else str(p)
        mixed = getattr(ring, "modulus", ()) and len(ring.parameters) > 1
        if not ring.is_field or mixed or p >= 2**29:
            raise unable(f"compute over {ring}")
        return f"({p},{','.join(self.parameters)})"

    def _order(self, version: Sequence[int] | None) -> tuple[list[str], list[str]]:
        """The variables as Singular must list them, and the blocks of its order."""
        order, variables = self.order, self.names[: self.order.letters]
        if not variables:
            raise unable("compute without variables")
        if not order.blocks and (version or not order.last_is_largest):
            inverse = "ip" if tuple(version or ()) >= (4, 4) else "rp"
            plain = {"deglex": "Dp", "degrightlex": "dp", "elimlex": "lp", "elimrightlex": inverse}
            return variables, [plain[order.name]]
        # lp and ip take no weights, and ip was once rp; spelled as weights, they always work.
        vectors = order.matrix()[:-1] if order.name.startswith("deg") else order.matrix()
        step = -1 if order.last_is_largest else 1
        blocks = [f"a({','.join(map(str, vector[::step]))})" for vector in vectors]
        if order.name == "wlex":
            return variables, [*blocks[:-1], f"Wp{blocks[-1][1:]}"]
        return variables[::step], [*blocks, "dp" if order.from_right else "Dp"]

    def _number(self, c: Coefficient) -> str:
        if not self.parameters:
            return self._rational(c, self.ring)
        ring = cast("ParameterRing", self.ring)
        above, below = (self._in_parameters(ring.terms(side)) for side in ring.fraction(c))
        return f"({above})" if below == "1" else f"(number({above})/number({below}))"

    def _rational(self, c: Any, ring: Ring) -> str:
        if ring.characteristic:
            return str(fmpz(ring.integer(c)))
        c = fmpq(c)
        # Between two integers, "/" would be the interpreter's division with remainder.
        return str(c) if c.q == 1 else f"(number({c.p})/{c.q})"

    def _in_parameters(self, terms: Mapping[Any, Any]) -> str:
        base = cast("ParameterRing", self.ring).base
        pieces = []
        for exponents, c in terms.items():
            powers = (f"*{p}^{e}" for p, e in zip(self.parameters, exponents, strict=True) if e)
            pieces.append(self._rational(c, base) + "".join(powers))
        return _balanced_sum(pieces)

    def _coefficient(self, text: str) -> Coefficient:
        ring = self.ring
        if not self.parameters:
            return ring(fmpq(text) if "/" in text else fmpz(text))
        text = re.sub(r"p(\d+)", lambda match: ring.parameters[int(match[1]) - 1], text)
        try:
            return Parser(ring, {}).polynomial(text).get((), ring.zero)
        except InputError:
            raise ValueError from None


def _balanced_sum(pieces: list[str]) -> str:
    """Singular copies a sum each time it adds to it, so a long one is bracketed as a tree."""
    while len(pieces) > 32:
        pieces = [f"({_balanced_sum(pieces[i : i + 16])})" for i in range(0, len(pieces), 16)]
    return "+".join(pieces).replace("+-", "-") or "0"


def show(label: str, name: str, vectors: bool = False) -> str:
    """Code that prints an ideal or a module, one entry a line, for `section` to find.

    A vector's components are added up, since the ncgen in each word tells its place.
    """
    entry = f"string({name}[i]);"
    if vectors:
        entry = f"poly e; for (t = 1; t <= nrows({name}); t++) {{ e = e + {name}[i][t]; }}"
        entry += " string(e); kill e;"
    return f'"";"@{label}"; for (i = 1; i <= ncols({name}); i++) {{ {entry} }} "@";'


def section(raw: str, label: str) -> list[str]:
    _, found, rest = raw.partition(f"@{label}\n")
    body, closed, _ = rest.partition("@")
    if not (found and closed):
        raise SingularError("Singular's answer is cut short", raw)
    return [line for line in body.splitlines() if line and not line.startswith("//")]
