"""The declarations of a Singular script. It is read, and never run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ncgb import ZZ, FreeAlgebra, InputError
from ncgb.support import limits
from ncgb.syntax.layout import blank
from ncgb.syntax.tokens import error_at

from ._sing_formulas import BASIS, Fault, Formulas
from ._sing_rings import Declaration, Span, declaration, parts

_IGNORED = r'(?s)//[^\n]*+|/\*.*?(?:\*/|\Z)|"(?:[^"\\]++|\\.)*+"?|(?m:^> )'
_ASSIGNMENT = r"(?:(\w++)\s++)?(\w++)\s*+(?:\[([^=]*)\])?\s*+(?:=(?!=)|\Z)"
_CHANGED = r"\b(\w++)\s*+(?:\[[^=;]{0,200}\]\s*+)?(?:=(?!=)|\+\+|--|(?:,\s*+\w++\s*+){1,20}=(?!=))"
_TYPES = ("int", "bigint", "number", "poly", "ideal", "def")


class FreeRing:
    """A free algebra, or a qring of the ring `below` it."""

    def __init__(
        self, name: str, declared: Declaration, bound: str, position: int, below: FreeRing | None
    ) -> None:
        self.name, self.declared, self.bound, self.position = name, declared, bound, position
        self.below = below
        self.free: FreeRing = below.free if below else self
        self.depth: int = below.depth + 1 if below else 0


class Step(NamedTuple):
    """``kind name = value``, in a free algebra or elsewhere."""

    kind: str
    """One of Singular's types; "same" for a new value of a ``def``; "count" for ``k++``; "basis"
    for a basis that is asked for; "unknown" for the rest, and "lost" if its ring is unknown too."""
    name: str
    value: Span
    ring: FreeRing | None
    entry: Span | None = None
    """k, for ``name[k] = value``."""


class Script:
    """The steps that bear on ideals, with comments and strings blanked out of `code`."""

    def __init__(self, text: str) -> None:
        self.code = re.sub(_IGNORED, blank, text)
        self.steps: list[Step] = []
        self.free_rings: list[FreeRing] = []
        self._rings: dict[str, Declaration | FreeRing] = {}
        self._current: str | None = ""  # None where it cannot be known
        self._kinds: dict[str, str] = {}
        self._procedures: dict[str, set[str]] = {}  # the global names that each may change
        self._integers = Formulas(self.code, FreeAlgebra(ZZ, ()))
        for start, end in self._statements():
            if re.fullmatch(r"quit|exit", self.code[start:end]):
                break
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
        if match := re.match(r"(?:static\s+)?proc\s++(\w+)|example\b", statement):
            local = re.findall(rf"\b(?:{'|'.join(_TYPES)})\s++(\w+)", statement)
            self._procedures[match[1]] = _changed(statement).difference(local)
            self._procedures[match[1]] |= self._changed_by_calls(statement)
            return
        if re.search(r"\bexecute\b|\A<", statement):
            raise InputError("ncgb reads a script and does not run it; write this part out")
        for name in self._changed_by_calls(statement):
            self._step("lost", name, start, end)
        if re.match(r"(?:for|while|if|else)\b|\{", statement):
            if re.search(r"\b(?:setring|q?ring)\b", statement):
                self._current = None
            for name in _changed(statement):
                self._step("unknown", name, start, end)
        elif match := re.fullmatch(r"setring\s*+\(?\s*+(\w+)\s*+\)?", statement):
            self._current = match[1]
        elif match := re.fullmatch(r"(\w++)\s*+(?:\+\+|--)", statement):
            self._step("count", match[1], end - 1, end)
        elif (match := re.match(_ASSIGNMENT, statement)) and (match[1] or "=" in match[0]):
            entry = None if match[3] is None else (start + match.start(3), start + match.end(3))
            self._assign(match[1], match[2], entry, start + match.end(), end)
        elif match := re.match(r"(?:(\w++)\s++)?(\w++(?:\s*+,\s*+\w++)++)\s*+(=?)", statement):
            for name in re.findall(r"\w+", match[2]):
                if match[3]:
                    self._step("unknown", name, start, end)
                elif match[1] in _TYPES:
                    self._assign(match[1], name, None, end, end)
        elif match := re.match(rf"(?:print\s*\(\s*)?({BASIS}\s*\(\s*(\w*))", statement):
            if self._kinds.get(match[2]) != "module":
                start += match.start(1)
                end = parts(self.code, start, end - bool(match.start(1)))[0][1]
                self._step("basis", "", start, end)
        elif match := re.match(r"(?:\w++\s++)?(\w++)[^=()]*+(?<![<>!])=(?!=)", statement):
            self._step("unknown", match[1], start, end)

    def _changed_by_calls(self, statement: str) -> set[str]:
        words = set(re.findall(r"\w+", statement)) if self._procedures else ()
        return {name for word in words for name in self._procedures.get(word, ())}

    def _assign(
        self, declared: str | None, name: str, entry: Span | None, start: int, end: int
    ) -> None:
        value = self.code[start:end].strip()
        if declared:
            self._kinds[name] = declared
        kind, current = self._kinds.get(name), self._rings.get(self._current or "")
        alias = current if value == "basering" else None
        free = re.match(
            r"freeAlgebra\s*\(\s*(\w+)\s*,([^,)]*)|makeLetterplaceRing\s*\(([^,)]*)", value
        )
        if free:
            under = current if free[1] in (None, "basering") else self._rings.get(free[1])
            if not isinstance(under, Declaration):
                raise InputError("freeAlgebra needs a ring that was declared before it, no qring")
            a, b = free.span(2 if free[1] else 3)
            offset = self.code.index(value[:4], start)
            bound = self._integer(offset + a, offset + b)
            self._rings[name] = ring = FreeRing(name, under, bound, start, None)
            self.free_rings.append(ring)
            # With `def` Singular wants a setring too; whoever left it out meant this ring.
            self._current = name
        elif kind in ("ring", "def") and (same := self._rings.get(value, alias)):
            self._rings[name] = same
            self._current = name if kind == "ring" else self._current
        elif kind in ("ring", "qring"):
            self._rings.pop(name, None)
            if kind == "qring" and isinstance(current, FreeRing):
                limits.check(current.depth + 1, 100, "qrings on top of each other")
                self._step("qring", name, start, end)
                self._rings[name] = FreeRing(name, current.declared, current.bound, start, current)
            elif kind == "ring" and not re.fullmatch(r"\w+(\(.*\))?", value):
                value = re.sub(r"(?<=\.\.) *([A-Za-z]\w*)", self._index, value)
                self._rings[name] = declaration(value or "32003,(x,y,z),dp", start)
            self._current = name
        elif name == "minpoly":
            if not isinstance(current, Declaration):
                raise InputError("set minpoly before the free algebra is made")
            self._rings[self._current or ""] = current._replace(minpoly=value)
        elif kind in _TYPES and (kind in ("ideal", "def") or not entry):
            self._step("same" if kind == "def" and not declared else kind, name, start, end, entry)
        elif kind:
            self._step("unknown", name, start, end)

    def _index(self, match: re.Match[str]) -> str:
        value = self._integers.values.get(match[1])
        return str(value) if isinstance(value, int) else match[0]

    def _integer(self, start: int, end: int) -> str:
        """The value of an int that a ring needs, or else the text, to be refused in its place."""
        try:
            value = self._integers.evaluate(start, end)
        except Fault:
            value = None
        return str(value) if isinstance(value, int) else self.code[start:end].strip()

    def _step(self, kind: str, name: str, start: int, end: int, entry: Span | None = None) -> None:
        integers = self._integers.values
        try:
            integers[name] = self._integers.evaluate(start, end) if kind == "int" else None
        except Fault:
            integers[name] = None
        if self._current is None and kind != "int":
            kind = "lost"
        ring = self._rings.get(self._current or "")
        free = ring if isinstance(ring, FreeRing) else None
        self.steps.append(Step(kind, name, (start, end), free, entry))


def _changed(block: str) -> set[str]:
    """The names to which a block may assign."""
    found = set()
    for match in re.finditer(_CHANGED, block):
        found |= {match[1], *re.findall(r",\s*+(\w++)", match[0])}
    return found
