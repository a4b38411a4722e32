"""Which generators the ideals of a Singular script have."""

from __future__ import annotations

import re

from ncgb.algebra import FreeAlgebra
from ncgb.errors import InputError
from ncgb.support import limits
from ncgb.support.limits import excerpt
from ncgb.syntax.parser import Parser
from ncgb.syntax.term_arithmetic import Terms
from ncgb.syntax.tokens import error_at, position_of

from ._sing_rings import parts
from ._sing_script import BASIS, Step

_WORD = (
    r"\b(?:bracket|lieBracket)\s*\(|[()]|"
    r"\b([0-9]*+)([A-Za-z]\w*+)((?:\([0-9]+\))*+)(?=(\s*+(?:\^|\*\*))?)"
)
_CANNOT_FOLLOW = "ncgb does not run a script, and cannot follow this; write it out"


class _Fault(Exception):
    """Why a value is not known. It matters only if the chosen ideal rests on that value."""

    def __init__(self, position: int, cause: str) -> None:
        self.position, self.cause = position, cause


class Ideals:
    """Follows a script's assignments. A basis stands for the ideal that it was made from."""

    def __init__(self, code: str, algebra: FreeAlgebra) -> None:
        self._code = code
        self._names = {*algebra.variables, *algebra.ring.parameters}
        self._variables = algebra.variables
        self._parser = Parser(algebra.ring, algebra._indices)
        self._ideals: dict[str, list[Terms] | _Fault] = {}
        self._copied = 0
        self._first: str | None = None
        self._asked: tuple[str, list[Terms] | _Fault] | None = None

    def follow(self, step: Step, inside: bool) -> None:
        """Take one step, `inside` the free algebra or elsewhere."""
        start, end = step.value
        text = self._code[start:end]
        value: list[Terms] | _Fault
        try:
            if step.kind == "unknown" or not (inside or text.strip().isdigit()):
                raise _Fault(start, _CANNOT_FOLLOW)
            if step.kind == "poly":
                self._parser.definitions[step.name] = self._polynomial(start, end)
                self._ideals.pop(step.name, None)
                return
            if step.entry:
                value = self._with_entry(step)
            else:
                value = self._list(start, end, 0) if text.strip() else []
        except _Fault as fault:
            value = _Fault(fault.position, fault.cause)  # without the frames that it holds
        asked = re.match(rf"\s*+{BASIS}\s*\(\s*(\w*)", text)
        if inside and step.kind in ("ideal", "basis"):
            if asked:
                self._asked = asked[1], value
            self._first = self._first or step.name
        self._parser.definitions.pop(step.name, None)
        self._ideals[step.name] = value

    def _with_entry(self, step: Step) -> list[Terms]:
        old = self._ideals.get(step.name, [])
        if isinstance(old, _Fault):
            raise old
        # The entries of a basis, and of what is made from one, are known only to Singular.
        if self._asked or step.entry > len(old) + 100:
            raise _Fault(step.value[0], _CANNOT_FOLLOW)
        new = old + [{}] * (step.entry - len(old))
        new[step.entry - 1] = self._polynomial(*step.value)
        return new

    def chosen(self, notes: list[str]) -> list[Terms]:
        """The last ideal whose basis is asked for, or else the first."""
        name, value = self._asked or (self._first or "", self._ideals[self._first or ""])
        if isinstance(value, _Fault):
            raise error_at(self._code, value.position, value.cause)
        if any(isinstance(other, list) and other != value for other in self._ideals.values()):
            notes.append(f"the script has several ideals; {name} is read")
        return value

    def _list(self, start: int, end: int, depth: int) -> list[Terms]:
        if depth > 20:
            raise _Fault(start, "too large: the calls are nested too deeply")
        found: list[Terms] = []
        for a, b in parts(self._code, start, end):
            summands = parts(self._code, a, b, "+")
            whole = [self._ideal(c, d, depth) for c, d in summands]
            if not any(ideal is not None for ideal in whole):
                found.append(self._polynomial(a, b))
                continue
            # From the left, as Singular adds: once the sum is an ideal, a summand is a generator.
            first = next(i for i, ideal in enumerate(whole) if ideal is not None)
            found += [self._polynomial(a, summands[first - 1][1])] if first else []
            for (c, d), ideal in zip(summands[first:], whole[first:], strict=True):
                if ideal is None and len(parts(self._code, c, d, "-")) > 1:
                    raise _Fault(c, "put a polynomial that is added to an ideal in brackets")
                self._copied += len(ideal or ())
                if (
                    len(found) + len(ideal or ()) > limits.MAX_TERMS
                    or self._copied > 20 * limits.MAX_TERMS
                ):
                    raise _Fault(c, f"too large: the limit is {limits.MAX_TERMS:,} generators")
                found += [self._polynomial(c, d)] if ideal is None else ideal
        return found

    def _ideal(self, start: int, end: int, depth: int) -> list[Terms] | None:
        """The generators, if this is an ideal and not a polynomial."""
        text = self._code[start:end].rstrip()
        if (name := text.lstrip()) in self._ideals and name not in self._names:
            value = self._ideals[name]
            if isinstance(value, _Fault):
                raise value
            return value
        if text.endswith(")") and (call := re.match(rf"\s*+(?:{BASIS}|ideal)\s*\(", text)):
            return self._list(start + call.end(), start + len(text) - 1, depth + 1)
        return None

    def _polynomial(self, start: int, end: int) -> Terms:
        closers: list[str] = []

        def translate(match: re.Match[str]) -> str:
            """ncgb's spelling, in as many characters where it can be, so that places hold."""
            piece, name = match[0], match[2]
            if piece == ")":
                return closers.pop() if closers else piece
            if not name:
                closers.append(")" if piece == "(" else "]")
                return piece if piece == "(" else re.sub(r"\S", " ", piece[:-1]) + "["
            indices = re.findall("[0-9]+", match[3])
            if (
                name == "var"
                and len(indices) == 1
                and 0 < int(indices[0][:9]) <= len(self._variables)
            ):
                name = self._variables[int(indices[0]) - 1]
            else:
                name += "_".join(indices)
            if match[1] and match[4]:
                raise _Fault(start + match.start(), "Singular reads 2x^2 as (2*x)^2; write the *")
            if name not in self._names and name not in self._parser.definitions:
                known = self._ideals.get(name)
                raise (
                    known
                    if isinstance(known, _Fault)
                    else _Fault(
                        start + match.start(),
                        f"{excerpt(name)} is no variable or polynomial of the script; "
                        "write it out with * and ^ and bracket(f, g)",
                    )
                )
            return (match[1] + name).ljust(len(piece))

        text = self._code[start:end]
        if not re.search(r"\b[0-9]++[A-Za-z]", text) and (terms := self._parser.plain(text)):
            return terms
        text = re.sub(_WORD, translate, text)
        try:
            return self._parser.polynomial(text)
        except InputError as error:
            raise _Fault(start + position_of(text, error), error.cause) from None
