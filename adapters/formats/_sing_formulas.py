"""Formulas by Singular's rules, which are not those of a paper.

There ``2/3`` is one token, a quotient of ``int`` values is rounded, and powers go from the left.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, MutableMapping
from typing import Any

from flint import fmpz

from ncgb import ZZ, FreeAlgebra, InputError
from ncgb.support import limits
from ncgb.support.limits import excerpt
from ncgb.syntax import term_arithmetic as arithmetic
from ncgb.syntax.parser import Parser
from ncgb.syntax.term_arithmetic import Terms, add_to, limited_product, negative
from ncgb.syntax.tokens import position_of

BASIS = r"(?:twostd|std|slimgb|groebner|letplaceGBasis|interred|rightstd|rightStd)"
CANNOT_FOLLOW = "ncgb does not run a script, and cannot follow this; write it out"

_TOKEN = r"\s*+(?:(?P<word>(?:[0-9]++/(?=[0-9]))?\w++)|(?P<sign>\*\*|\S))"
_FUNCTIONS = rf"{BASIS}|ideal|poly|number|bigint|int|bracket|lieBracket|var|par|size|ncols"
_FACTORS = r"[A-Za-z]\w*+(?:\^[0-9]{1,9}+)?(?:\*[A-Za-z]\w*+(?:\^[0-9]{1,9}+)?)*+"
_TERM = rf"(?:[0-9]++(?:/[0-9]++)?\*)?{_FACTORS}"
_PLAIN = rf"\s*+-?{_TERM}(?:\s*+[-+]\s*+(?:{_TERM}|[0-9]++(?:/[0-9]++)?))*+\s*+"
_SPELLINGS = {"**": "^", "−": "-", "–": "-", "mod": "%", "ˆ": "^", "∗": "*"}
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "div": 2, "%": 2, "negative": 3, "^": 4}
_CLOSING = {"(": ")", "[": "]"}


class Fault(Exception):
    """Why a value is not known. It matters only if the chosen ideal rests on that value."""

    def __init__(self, position: int, cause: str) -> None:
        self.position, self.cause = position, cause


class Generators(list[Terms]):
    """An ideal. Singular drops and moves the entries of a sum or a basis: they are unnumbered."""

    def __init__(self, entries: Iterable[Terms] = (), *, numbered: bool = True) -> None:
        super().__init__(entries)
        self.numbered = numbered
        self.zeros = self.count({})

    def put(self, where: slice, entries: Generators) -> None:
        self.zeros += entries.zeros - self[where].count({})
        self[where] = entries
        self.numbered &= entries.numbered


Value = Any
"""An int for ``int``, an fmpz for ``bigint``, terms, `Generators`, or a tuple for ``(f, g)``."""


class Formulas:
    """Evaluates pieces of `code`, in which names stand for their `values`."""

    def __init__(self, code: str, algebra: FreeAlgebra) -> None:
        self.values: MutableMapping[str, Value | Fault] = {}
        self.rounded: dict[int, str] = {}  # by position, the quotients that lost a remainder
        self._code, self._algebra, self._ring = code, algebra, algebra.ring
        self._parser = Parser(algebra.ring, algebra._indices)
        self._names = {*algebra.variables, *algebra.ring.parameters}
        self._budget = limits.Expansion()
        self._copied = 0

    def evaluate(self, start: int, end: int, first: Value = None) -> Value:
        """The value of code[start:end], or of that text behind the operand `first`."""
        text = self._code[start:end]
        if first is None and re.fullmatch(_PLAIN, text):
            names = set(re.findall(r"[A-Za-z]\w*+", text))
            if names <= self._names and not any(name in self.values for name in names):
                try:
                    return self._parser.polynomial(text)
                except InputError as error:
                    raise Fault(start + position_of(text, error), error.cause) from None
        self._at = self._next = start
        try:
            return self._formula(end, [] if first is None else [first])
        except InputError as error:
            raise Fault(self._at, error.cause) from None

    def _formula(self, end: int, operands: list[Value]) -> Value:
        # Signs and open brackets, each with its position and the number of operands below it.
        pending: list[tuple[str, int, int]] = []
        complete, token = bool(operands), re.compile(_TOKEN)
        while match := token.match(self._code, self._next, end):
            piece = match[match.lastgroup or 0]
            self._at, self._next = match.end() - len(piece), match.end()
            sign, at = _SPELLINGS.get(piece, piece), self._at
            if not complete:
                limits.check(len(pending), limits.MAX_NESTING, "nested brackets")
                if opening := self._opening(sign, end):
                    pending.append((opening, at, len(operands)))
                elif match["word"]:
                    exponent = any(symbol == "^" for symbol, _, _ in pending[-1:])
                    operands.append(self._word(piece, end, exponent))
                    complete = True
                elif sign != "+":
                    raise InputError(_unexpected(piece))
                continue
            if sign not in _BINDING and (match["word"] or sign == "("):
                if piece[0].isdigit():
                    raise InputError("an operator is missing before this number")
                # Singular stops at a product without its *, but it has only one meaning.
                sign, self._next = "*", at
            elif sign not in _BINDING and sign not in ",)[]":
                raise InputError(_unexpected(piece))
            self._reduce(operands, pending, 9 if sign == "[" else _BINDING.get(sign, 0))
            self._at, complete = at, sign in ")]"
            if complete:
                if not pending or _CLOSING[pending[-1][0][-1]] != sign:
                    raise InputError(f"{sign!r} closes no bracket; remove it or open one")
                opening, self._at, below = pending.pop()
                operands[below:] = [self._call(opening, operands[below:])]
            elif sign != ",":
                pending.append((sign, at, len(operands) - 1))
            elif not pending:
                raise InputError("one value is expected here, not several")
        if not complete:
            raise InputError("a term is missing at the end")
        self._reduce(operands, pending, 0)
        if pending:
            self._at = pending[-1][1]
            raise InputError("this bracket is not closed")
        return operands[0]

    def _opening(self, sign: str, end: int) -> str | None:
        """A minus, a bracket, or a function with its bracket."""
        if sign in "-(":
            return "negative" if sign == "-" else sign
        bracket = re.compile(r"\s*+\(").match(self._code, self._next, end)
        if not bracket or not re.fullmatch(_FUNCTIONS, sign):
            return None
        self._next = bracket.end()
        return sign + "("

    def _word(self, word: str, end: int, exponent: bool) -> Value:
        if word[0] in "0123456789":
            if exponent and "/" in word:
                # Singular stops at x^2/3, which can only mean a third of the square.
                self._next = self._at + word.index("/")
                return fmpz(word[: word.index("/")])
            if word.isascii() and word.isdigit():
                limits.check(len(word), limits.MAX_DIGITS, "digits in a coefficient")
                n = fmpz(word)
                return int(n) if len(word) <= 10 and n < 2**31 else n
            return self._monomial(word, end)
        word = self._indexed(word, end)
        if word in self._names:
            if word in self.values:
                raise InputError(f"{word} names both a variable and a value; rename one")
            return self._parser.polynomial(word)
        if (value := self.values.get(word)) is None:
            return self._monomial(word, end)
        if isinstance(value, Fault):
            raise Fault(value.position, value.cause)
        return self._copy(value) if isinstance(value, dict) else value

    def _copy(self, terms: Terms) -> Terms:
        self._budget.spend(len(terms), 0, sum(map(self._ring._bits, terms.values())))
        return terms.copy()

    def _indexed(self, stem: str, end: int) -> str:
        """ncgb's name for x(1) or x(i)(j)."""
        name, index = stem, re.compile(r"\( *(\w{1,200}) *\)")
        while len(name) < limits.MAX_NAME_LENGTH and (
            match := index.match(self._code, self._next, end)
        ):
            n = match[1] if match[1].isdigit() else self.values.get(match[1])
            if not isinstance(n, str | int):
                break
            name, self._next = f"{name}{'_' * (name != stem)}{n}", match.end()
        if name != stem and name not in self._names:
            raise InputError(f"{excerpt(self._code[self._at : self._next])} is no variable")
        return name

    def _monomial(self, word: str, end: int) -> Terms:
        """The short form: 2/3a2x is 2/3*a^2*x."""
        rest = word.lstrip("0123456789/")
        number = word.removesuffix(rest) if rest else word
        factors = [(rest, "")] if rest in self._names else re.findall(r"(\D)([0-9]*+)", rest)
        if not all(name in self._names for name, _ in factors):
            raise InputError(
                f"{excerpt(word)} is no variable or polynomial of the script; "
                "write it out with * and ^ and bracket(f, g)"
            )
        if rest and re.compile(r"\s*+(?:\^|\*\*)").match(self._code, self._next, end):
            raise InputError("Singular reads 2x^2 as (2*x)^2, and xy^2 as (x*y)^2; write the *")
        powers = (f"{name}^{n or 1}" for name, n in factors)
        return self._parser.polynomial("*".join([number or "1", *powers]))

    def _reduce(
        self, operands: list[Value], pending: list[tuple[str, int, int]], least: int
    ) -> None:
        """Apply the pending signs that bind at least so tightly."""
        while pending and _BINDING.get(pending[-1][0], -1) >= least:
            sign, self._at, _ = pending.pop()
            right = operands.pop()
            left, sign = (0, "-") if sign == "negative" else (operands.pop(), sign)
            if isinstance(left, int | fmpz) and isinstance(right, int | fmpz):
                operands.append(self._on_integers(left, sign, right))
            else:
                operands.append(self._apply(left, sign, right))

    def _on_integers(self, a: Any, sign: str, b: Any) -> Value:
        small = isinstance(a, int) and isinstance(b, int)
        if sign == "/" and type(a) is not type(b):  # only two of one type are rounded
            return self._apply(a, sign, b)
        if sign == "^":
            if b < 0:  # Singular stops here
                return self._apply(a, sign, b)
            n = ZZ._power(fmpz(a), min(int(b), 64 + int(b) % 2) if small else int(b))
        elif sign in "+-*":
            n = a + b if sign == "+" else a - b if sign == "-" else a * b
        else:
            if not b:
                raise InputError("division by zero")
            if a % b and min(a, b) < 0:
                raise InputError("how a negative quotient is rounded depends on its type")
            n = a % b if sign == "%" else a // b
            if sign == "/" and a % b:
                self.rounded[self._at] = f"{a}/{b} is {n}"
        if small and not -(2**31) <= n < 2**31:
            raise InputError("this overflows Singular's int; write bigint(n) for an operand")
        limits.check_bits(n.bit_length())
        self._budget.spend(0, 0, n.bit_length())
        return int(n) if small else n

    def _apply(self, left: Value, sign: str, right: Value) -> Value:
        ideal = isinstance(left, Generators) or isinstance(right, Generators)
        if ideal and sign == "-":
            raise InputError("put a polynomial that is added to an ideal in brackets")
        if tuple in (type(left), type(right)) or sign in ("div", "%") or (ideal and sign != "+"):
            raise InputError(CANNOT_FOLLOW)
        if ideal:
            return self.joined([left, right], numbered=False)
        f = self.terms(left)
        if sign == "^":
            if not isinstance(right, int | fmpz):
                raise InputError("an exponent is an int")
            return arithmetic.power(self._ring, f, int(right), self._budget)
        g = self.terms(right)
        if sign == "*":
            return limited_product(self._ring, f, g, self._budget)
        if sign == "/":
            return arithmetic.quotient(self._ring, f, g)
        return add_to(f, g if sign == "+" else negative(g))

    def _call(self, opening: str, arguments: list[Value]) -> Value:
        name = opening[:-1]
        if opening == "(":
            return arguments[0] if len(arguments) == 1 else tuple(self.joined(arguments))
        if name == "ideal" or (re.fullmatch(BASIS, name) and len(arguments) == 1):
            return self.joined(arguments, numbered=name == "ideal")
        match name, arguments:
            case "", [Generators(numbered=True) as ideal, int(k)] if 0 < k <= len(ideal):
                return self._copy(ideal[k - 1])
            case "ncols", [Generators(numbered=True) as ideal]:
                return len(ideal)
            case "size", [Generators(numbered=True) as ideal]:
                return len(ideal) - ideal.zeros
            case (("bracket" | "lieBracket"), [left, right]):
                f, g = self.terms(left), self.terms(right)
                return self._apply(self._apply(f, "*", g), "-", self._apply(g, "*", f))
            case (("var" | "par"), [int(k)]):
                names = self._algebra.variables if name == "var" else self._ring.parameters
                if 0 < k <= len(names):
                    return self._parser.polynomial(names[k - 1])
            case (("poly" | "number" | "bigint" | "int"), [value]):
                return self.converted(name, value)
        raise InputError(CANNOT_FOLLOW)

    def converted(self, kind: str, value: Value) -> Value:
        """`value` as an int, bigint, number or poly."""
        if kind in ("poly", "number"):
            terms = self.terms(value)
            if kind == "poly" or not any(terms):
                return terms
        elif isinstance(value, int | fmpz) and (kind == "bigint" or value.bit_length() < 32):
            return fmpz(value) if kind == "bigint" else int(value)
        raise InputError(f"this value is no {kind} in Singular")

    def terms(self, value: Value) -> Terms:
        if isinstance(value, int | fmpz):
            return {(): c} if (c := self._ring._from_integer(fmpz(value))) else {}
        if not isinstance(value, dict):
            raise InputError("one polynomial is expected here, not an ideal")
        return value

    def joined(self, values: Iterable[Value], *, numbered: bool = True) -> Generators:
        """A new ideal with the entries of all these."""
        found: list[Terms] = []
        for value in values:
            entries = value if isinstance(value, list | tuple) else [self.terms(value)]
            self._copied += len(entries)
            limits.check(len(found) + len(entries), limits.MAX_TERMS, "generators")
            limits.check(self._copied, 20 * limits.MAX_TERMS, "generators copied between ideals")
            found += entries
            numbered &= getattr(value, "numbered", True)
        return Generators(found, numbered=numbered)


def _unexpected(piece: str) -> str:
    if piece == "[":
        return "[f, g] is a vector in Singular; the commutator is bracket(f, g)"
    if piece == "=":
        return "an ideal lists polynomials, not equations; write f - g for f = g"
    if piece in "*/^,)]":
        return f"a term is missing before {piece!r}"
    return f"unexpected character {piece!r}; {CANNOT_FOLLOW}"
