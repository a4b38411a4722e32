"""Ideals and elements of free algebras in OSCAR's files."""

from __future__ import annotations

import json
from typing import Any

from ncgb import FreeAlgebra, InputError
from ncgb.support import limits
from ncgb.support.limits import excerpt
from ncgb.syntax.parser import Parser
from ncgb.syntax.term_arithmetic import Terms, add_to
from ncgb.syntax.tokens import error_at

from ._json_text import decode, position
from ._mrdi_rings import Node, Reading, Refs, read_ring, refer, write_ring
from ._problem import Header, Problem, Written, losses

# Each with its name up to version 1.1.
_ALGEBRA = ("FreeAssociativeAlgebra", "FreeAssAlgebra")
_ELEMENT = ("FreeAssociativeAlgebraElem", "FreeAssAlgElem")
_IDEAL = ("FreeAssociativeAlgebraIdeal", "FreeAssAlgIdeal")
_MISSHAPEN = (AttributeError, LookupError, TypeError, ValueError, RecursionError)


def load(text: str, header: Header) -> Problem:
    document = decode(text)
    try:
        refs = document.get("_refs", {})
        top = Node.of(document, refs)
        parent = _parent(top, refs)
        names, reading = parent.symbols, read_ring(parent.base_ring, refs)
    except InputError:
        raise
    except _MISSHAPEN:
        raise InputError("not a file as OSCAR saves one: a type or a reference is amiss") from None
    header.set("variables", names, None)
    header.set("ring", reading.ring, None)
    if list(names) != parent.data.get("symbols"):
        header.notes.append("OSCAR's names with an index, such as x[1], are written x_1")
    A = header.algebra()
    single = top.type in _ELEMENT
    entries = [top.data] if single else [] if top.type in _ALGEBRA else top.data
    if not isinstance(entries, list):
        raise error_at(text, position(text, ["data"]), "the data is not a list of polynomials")
    reader = _Terms(A, reading)
    generators = []
    for i, entry in enumerate(entries):
        try:
            generators.append(reader.polynomial(entry))
        except InputError as error:
            path: list[str | int] = ["data"] if single else ["data", i]
            path += [reader.index] * isinstance(entry, list)
            raise error_at(text, position(text, path), error.cause) from None
    return header.problem(A, generators)._replace(extras={"element": True} if single else {})


def _parent(top: Node, refs: Refs) -> Node:
    if top.type == "Vector":
        top = Node.of({"_type": top.params}, refs)
        if top.type not in _ELEMENT:
            raise InputError(f"the file holds a Vector of {excerpt(top.type)}, not of polynomials")
    if top.type not in (*_ALGEBRA, *_ELEMENT, *_IDEAL):
        raise InputError(
            f"the file holds OSCAR's {excerpt(top.type)}, not an ideal of a free algebra"
        )
    parent = top if top.type in _ALGEBRA else Node.of(top.params, refs)
    if parent.type not in _ALGEBRA:
        raise LookupError
    return parent


class _Terms:
    """Reads lists of [word, coefficient], and knows which term it is at."""

    def __init__(self, A: FreeAlgebra, reading: Reading) -> None:
        self._text = reading.text
        self._parser = Parser(A.ring, {})
        self._count = len(A.variables)
        self._letters = {key: i for i in range(self._count) for key in (i + 1, str(i + 1))}
        self._numbers: dict[str, Terms] = {}
        self.index = 0

    def polynomial(self, terms: Any) -> Terms:
        total: Terms = {}
        try:
            for self.index, (letters, data) in enumerate(_listed(terms)):
                word = tuple(map(self._letters.__getitem__, _listed(letters)))
                limits.check_length(len(word))
                key = data if isinstance(data, str) else self._text(data)
                if key not in self._numbers:
                    self._numbers[key] = self._parser.polynomial(self._text(data))
                if number := self._numbers[key]:
                    add_to(total, {word: number[()]})
        except InputError:
            raise
        except _MISSHAPEN:
            raise InputError(
                f'a term is [word, coefficient], with letters from "1" to "{self._count}"'
            ) from None
        return total


def _listed(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise TypeError
    return value


def dump(problem: Problem) -> Written:
    A = problem.algebra
    refs: Refs = {}
    ring, encode = write_ring(A.ring, refs)
    parent = refer(refs, _ALGEBRA[0], {"base_ring": ring, "symbols": list(A.variables)})
    letters = [str(i + 1) for i in range(len(A.variables))]
    deglex = FreeAlgebra(A.ring, A.variables)  # OSCAR's order, whatever ours is
    data = [
        [[[letters[i] for i in word], encode(f._terms[word])] for word in deglex._sorted(f._terms)]
        for f in problem.generators
    ]
    single = problem.extras.get("element") is True and len(data) == 1
    document = {
        "_ns": {"Oscar": ["https://github.com/oscar-system/Oscar.jl", "1.3.0"]},
        "_type": {"name": (_ELEMENT if single else _IDEAL)[0], "params": parent},
        "data": data[0] if single else data,
        "_refs": refs,
    }
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":"))
    return text + "\n", losses(problem, ".mrdi")
