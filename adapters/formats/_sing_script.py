"""The declarations of a Singular script. It is read, and never run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ncgb.errors import InputError
from ncgb.syntax.tokens import error_at

from ._problem import blank
from ._sing_rings import Declaration, Span, declaration

BASIS = r"(?:twostd|std|slimgb|groebner|letplaceGBasis|interred)"
_IGNORED = r'(?s)//[^\n]*+|/\*.*?(?:\*/|\Z)|"(?:[^"\\]++|\\.)*+"?'
_ASSIGNMENT = r"(?:(\w++)\s++)?(\w++)\s*+(\[[^\]]*+\])?\s*+(?:=(?!=)|\Z)"


class FreeRing(NamedTuple):
    declared: Declaration
    bound: str
    position: int


class Step(NamedTuple):
    """``kind name = value``, in a free algebra."""

    kind: str
    """"ideal", "poly", "basis" for a basis that is asked for, or "unknown" for the rest."""
    name: str
    value: Span
    ring: FreeRing | None
    entry: int = 0
    """k, for ``name[k] = value``."""


class Script:
    """The steps that bear on ideals, with comments and strings blanked out of `code`."""

    def __init__(self, text: str) -> None:
        self.code = re.sub(_IGNORED, blank, text)
        self.steps: list[Step] = []
        self.last_ring: FreeRing | None = None
        self._rings: dict[str, Declaration | FreeRing] = {}
        self._current = ""
        self._kinds: dict[str, str] = {}
        self._integers: dict[str, str] = {}
        for start, end in self._statements():
            try:
                self._read(start, end)
            except InputError as error:
                raise error_at(text, start, error.cause) from None

    def _statements(self) -> Iterator[Span]:
        """Each ends at a semicolon outside all brackets, or with its block."""
        start, braces, loop = 0, 0, 0
        for match in re.finditer(r"\bfor\s*\(|[;{}]|\Z", self.code):
            if match[0].startswith("for"):
                loop = 2
            elif match[0] == ";" and loop:
                loop -= 1
            else:
                braces += (match[0] == "{") - (match[0] == "}")
                if braces <= 0 or not match[0]:
                    statement = self.code[start : match.start()]
                    if statement.strip():
                        yield (
                            match.start() - len(statement.lstrip()),
                            start + len(statement.rstrip()),
                        )
                    start, braces = match.end(), 0

    def _read(self, start: int, end: int) -> None:
        statement = self.code[start:end]
        if re.match(r"(?:static\s+)?proc\b|example\b", statement):
            return
        if re.search(r"\bexecute\b|\A<", statement):
            raise InputError("ncgb reads a script and does not run it; write this part out")
        if re.match(r"(?:for|while|if|else)\b|\{", statement):
            for name in re.findall(
                r"\b(\w++)\s*+(?:\[[^\]]*+\])?\s*+(?:=(?!=)|\+\+|--)", statement
            ):
                self._integers.pop(name, None)
                self._step("unknown", name, start, end)
            if re.search(r"\b(?:setring|q?ring)\b", statement):
                self._current = ""
        elif match := re.fullmatch(r"setring\s*+\(?\s*+(\w+)\s*+\)?", statement):
            self._current = match[1]
        elif (match := re.match(_ASSIGNMENT, statement)) and (match[1] or "=" in match[0]):
            self._assign(match[1], match[2], match[3], start + match.end(), end)
        elif match := re.match(r"(?:\w++\s++)?(\w++(?:\s*+,\s*+\w++)++)\s*+(=?)", statement):
            for name in re.findall(r"\w+", match[1]) if match[2] else ():
                self._step("unknown", name, start, end)
        elif match := re.match(rf"{BASIS}\s*\(\s*(\w*)", statement):
            self._step(
                "unknown" if self._kinds.get(match[1]) == "module" else "basis", "", start, end
            )

    def _assign(self, kind: str | None, name: str, index: str | None, start: int, end: int) -> None:
        value = self.code[start:end].strip()
        if kind:
            self._kinds[name] = kind
        kind = self._kinds.get(name)
        if kind == "ideal" and self._kinds.get(self._current) == "qring":
            raise InputError("an ideal of a qring is not read; list all relations in one ideal")
        free = re.match(
            r"freeAlgebra\s*\(\s*(\w+)\s*,([^,)]*)|makeLetterplaceRing\s*\(([^,)]*)", value
        )
        if free:
            under = self._rings.get(free[1] if free[1] not in (None, "basering") else self._current)
            if not isinstance(under, Declaration):
                raise InputError("freeAlgebra needs a ring that was declared before it")
            bound = (free[2] or free[3] or "").strip()
            self.last_ring = FreeRing(under, self._integers.get(bound, bound), start)
            self._rings[name] = self.last_ring
            # With `def` Singular wants a setring too; whoever left it out meant this ring.
            self._current = name
        elif kind in ("ring", "qring"):
            self._current = name
            self._rings.pop(name, None)
            if kind == "ring" and not re.fullmatch(r"\w+(\(.*\))?", value):
                self._rings[name] = declaration(value or "32003,(x,y,z),dp", start)
        elif name == "minpoly":
            ring = self._rings.get(self._current)
            if not isinstance(ring, Declaration):
                raise InputError("set minpoly before the free algebra is made")
            self._rings[self._current] = ring._replace(minpoly=value)
        elif kind in ("int", "bigint", "poly", "number") and not index:
            self._integers[name] = value
            self._step("poly", name, start, end)
        elif kind in ("ideal", "def") and re.fullmatch(r"|\[ *[1-9][0-9]{0,5} *\]", index or ""):
            self._step("ideal", name, start, end, int(index[1:-1]) if index else 0)
        elif kind:
            self._step("unknown", name, start, end)

    def _step(self, kind: str, name: str, start: int, end: int, entry: int = 0) -> None:
        ring = self._rings.get(self._current)
        free = ring if isinstance(ring, FreeRing) else None
        self.steps.append(Step(kind, name, (start, end), free, entry))
