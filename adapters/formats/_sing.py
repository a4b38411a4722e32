"""Singular scripts: the ideal that one defines, and a script that computes a basis."""

from __future__ import annotations

import re
from itertools import chain

from ncgb import FreeAlgebra, InputError, parse_ring
from ncgb.syntax.names import NAME
from ncgb.syntax.tokens import error_at

from . import _sing_rings as rings
from ._problem import Header, Problem, Written
from ._sing_formulas import BASIS
from ._sing_ideals import Ideals
from ._sing_script import FreeRing, Script

_RENAMED = "// ncgb names:"


def load(text: str, header: Header) -> Problem:
    script = Script(text)
    ring = _ring_in_question(script)
    _declare(text, ring, header)
    A = header.algebra()
    ideals = Ideals(script.code, A, ring)
    for step in script.steps:
        ideals.follow(step)
    if len(script.free_rings) > 1 or any(s.kind == "ideal" and not s.ring for s in script.steps):
        line = text.count("\n", 0, ring.position) + 1
        header.notes.append(f"the script has several rings; {ring.name} of line {line} is read")
    generators = ideals.chosen(header.notes)
    if re.search(r"\bmodule\b", script.code):
        header.notes.append("the modules of the script are passed over")
    problem = header.problem(A, generators)
    listed = re.search(rf"(?m)^{_RENAMED}(.*)", text)
    return _renamed(problem, dict(re.findall(r"(\w++)=(\S+)", listed[1]))) if listed else problem


def _ring_in_question(script: Script) -> FreeRing:
    """That of the last basis that is asked for, or else of the last ideal."""
    steps = [s for s in script.steps[::-1] if s.kind in ("ideal", "def", "same", "basis", "qring")]
    asking = re.compile(rf"\s*+{BASIS}\s*\(")
    for step in chain((s for s in steps if asking.match(script.code, *s.value)), steps):
        if step.ring:
            return step.ring.free
    raise InputError(
        "the script defines no ideal in its free algebra"
        if script.free_rings
        else "the script has no free algebra; ncgb needs a line ring R = freeAlgebra(r, 7);"
    )


def _declare(text: str, ring: FreeRing, header: Header) -> None:
    declared = ring.declared
    try:
        names = rings.names(declared.variables)
        header.set("variables", names, declared.position)
        if "ring" not in header:
            header.set("ring", rings.ring_name(declared), declared.position)
        if "order" not in header:
            order, weights = rings.order_of(declared, len(names))
            header.set("order", order, declared.position)
            header.set("weights", weights, declared.position)
    except InputError as error:
        raise error_at(text, declared.position, error.cause) from None
    header.set("bound", ring.bound or "?", ring.position)


def _renamed(problem: Problem, names: dict[str, str]) -> Problem:
    """The same problem, with other names for variables and parameters."""
    A = problem.algebra
    ring = parse_ring(re.sub(rf"(?<=\W){NAME}", lambda m: names.get(m[0], m[0]), str(A.ring)))
    B = FreeAlgebra(ring, [names.get(x, x) for x in A.variables], A.order)
    generators = tuple(
        B._polynomial({word: ring._decode(c) for word, c in f._encoded().items()})
        for f in problem.generators
    )
    return problem._replace(algebra=B, generators=generators)


def _safe_names(names: tuple[str, ...]) -> dict[str, str]:
    """New names for all that could mean something to Singular: its own end in no underscore."""
    taken, safe = set(names), {}
    for i, name in enumerate(names):
        if not re.fullmatch(r"[A-Za-z][0-9_]*", name):
            plain = re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name)
            safe[name] = _unused(f"{name}_" if plain else f"v{i + 1}_", taken)
    return safe


def _unused(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def dump(problem: Problem) -> Written:
    if not problem.algebra.variables:
        raise InputError("a Singular script needs at least one variable")
    notes, lines = [], ['LIB "freegb.lib";']
    if safe := _safe_names(problem.algebra.variables + problem.algebra.ring.parameters):
        problem = _renamed(problem, safe)
        pairs = " ".join(f"{new}={old}" for old, new in safe.items())
        lines.append(f"{_RENAMED} {pairs}")
        notes.append(f"names that Singular might refuse are changed in the script: {pairs[:200]}")
    A = problem.algebra
    coefficients = rings.spell_coefficients(A.ring, list(A.ring.parameters))
    bound = max([2, problem.bound or 0, *(f.degree() for f in problem.generators)])
    if problem.bound is None:
        bound *= 2
        notes.append(f"Singular needs a bound, so the script has {bound}; --bound sets another")
    elif bound != problem.bound:
        notes.append(
            f"Singular cannot hold the bound {problem.bound} here, so the script has {bound}"
        )
    if A.ring._is_prime_field and A.ring.characteristic >> 31:
        notes.append("Singular cannot hold the ring GF(p) for so large a p; it is written as Z/p")
    order = A.order
    if order.blocks and order.name.startswith("elim"):
        notes.append(f"Singular cannot hold weights before {order.name}; the script has none")
        order = order._replace(blocks=())
    if order.name == "elimrightlex":
        notes.append("the order is written ip, as in Singular 4.4; earlier versions call it rp")
    taken = {*A.variables, *A.ring.parameters}
    r, R, I, J = (_unused(name, taken) for name in "rRIJ")
    lines.append(
        f"ring {r} = {coefficients}, ({','.join(A.variables)}), {rings.spell_order(order)};"
    )
    if minimal := getattr(A.ring, "modulus", ()):
        line = FreeAlgebra(getattr(A.ring, "base", A.ring), A.ring.parameters)
        lines.append(f"minpoly = {line.from_terms({(0,) * i: c for i, c in enumerate(minimal)})};")
    generators = ",\n  ".join(map(str, problem.generators))
    lines += [
        f"ring {R} = freeAlgebra({r}, {bound});",
        f"ideal {I} =\n  {generators};" if generators else f"ideal {I};",
        "option(redSB); option(redTail);",
        f"ideal {J} = twostd({I});",
        f"{J};",
    ]
    return "\n".join([*lines, ""]), notes
