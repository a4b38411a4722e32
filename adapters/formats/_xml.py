"""Free algebras of the SymbolicData project."""

from __future__ import annotations

from functools import partial
from xml.parsers import expat

from ncgb import QQ, ZZ, InputError
from ncgb.coefficients.ring_parser import with_parameters
from ncgb.support import limits
from ncgb.support.limits import excerpt
from ncgb.syntax.parser import Parser
from ncgb.syntax.tokens import error_at, position_of

from ._problem import Header, Problem, Written, losses

_SETTINGS = {"vars": "variables", "parameters": "parameters", "uptodeg": "bound"}


class _Document:
    """The elements that matter, each as (tag, text, index of its first byte)."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._lead = len(text) - len(text.lstrip())
        self._bytes = text[self._lead :].replace("\xa0", " ").encode(errors="replace")
        self._open: list[tuple[str, int]] = []
        self._pieces: list[str] = []
        self.elements: list[tuple[str, str, int]] = []
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._pieces.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._entity
        try:
            parser.Parse(self._bytes, True)
        except expat.ExpatError as error:
            cause = f"not valid XML: {expat.ErrorString(error.code)}"
            raise self._error(parser.ErrorByteIndex, cause) from None

    def _start(self, name: str, attributes: object) -> None:
        tag, index = name.rpartition(":")[2].lower(), self._parser.CurrentByteIndex
        parent = self._open[-1][0] if self._open else None
        if parent == "basis":
            if tag != "ncpoly":
                raise self._error(index, f"<basis> holds <ncpoly> elements, not {excerpt(name)}")
        elif parent is None and tag != "freealgebra":
            raise self._error(index, f"the root element is {excerpt(name)}, not FREEALGEBRA")
        elif parent == "ncpoly" or parent in _SETTINGS:
            raise self._error(index, f"<{parent}> holds text only, not {excerpt(name)}")
        elif tag == "ncpoly":
            raise self._error(index, "<ncpoly> belongs inside <basis>")
        else:
            limits.check(len(self._open), limits.MAX_NESTING, "nested elements")
        self._take(parent, index)
        self._open.append((tag, index))

    def _end(self, name: str) -> None:
        tag, index = self._open.pop()
        text = self._take(tag, index)
        if tag == "ncpoly" or (len(self._open) == 1 and (tag in _SETTINGS or tag == "basis")):
            self.elements.append((tag, text, index))
            limits.check(len(self.elements), limits.MAX_TERMS, "elements")

    def _take(self, tag: str | None, index: int) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        if tag == "basis" and text.strip():
            raise self._error(index, f"{excerpt(text.strip())} belongs inside an <ncpoly>")
        return text

    def _entity(self, *details: object) -> None:
        raise self._error(
            self._parser.CurrentByteIndex, "XML entities are not read; write them out"
        )

    def _error(self, index: int, cause: str) -> InputError:
        return error_at(self._text, self._position(index), cause)

    def _position(self, index: int) -> int:
        return self._lead + len(self._bytes[: max(index, 0)].decode(errors="ignore"))

    def content(self, index: int) -> int:
        """The position of the text of the element that starts at this byte."""
        return self._position(self._bytes.find(b">", index) + 1)


def load(text: str, header: Header) -> Problem:
    document = _Document(text)
    for tag, content, index in document.elements:
        if tag in _SETTINGS:
            header.set(_SETTINGS[tag], content.strip(), partial(document.content, index))
    if "variables" not in header:
        raise InputError("the element <vars> is missing")
    if not any(tag == "basis" for tag, _, _ in document.elements):
        raise InputError("the element <basis> is missing")
    A = header.algebra()
    parser = Parser(A.ring, A._indices)
    generators = []
    for tag, content, index in document.elements:
        if tag == "ncpoly" and content and not content.isspace():
            try:
                generators.append(parser.polynomial(content))
            except InputError as error:
                position = document.content(index) + position_of(content, error)
                raise error_at(text, position, error.cause) from None
            while parser.notes:
                header.notes.append(f"in <ncpoly> {len(generators)}, {parser.notes.pop(0)}")
    return header.problem(A, generators)


def dump(problem: Problem) -> Written:
    A = problem.algebra
    notes = losses(problem, "SymbolicData XML", bound=True)
    default = with_parameters(QQ, A.ring.parameters) if A.ring.parameters else ZZ
    if A.ring != default:
        notes.append(f"SymbolicData XML cannot hold the ring; read it with --ring '{A.ring}'")
    # Neither a name nor a polynomial has a character that XML gives a meaning.
    lines = [f"<vars>{','.join(A.variables)}</vars>"]
    if A.ring.parameters:
        lines.append(f"<parameters>{','.join(A.ring.parameters)}</parameters>")
    if problem.bound is not None:
        lines.append(f"<uptoDeg>{problem.bound}</uptoDeg>")
    lines += ["<basis>", *(f"  <ncpoly>{f}</ncpoly>" for f in problem.generators), "</basis>"]
    body = "".join(f"  {line}\n" for line in lines)
    return (f'<?xml version="1.0" encoding="UTF-8"?>\n<FREEALGEBRA>\n{body}</FREEALGEBRA>\n', notes)
