"""A script that shows a fault to someone who has only Singular."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ._calls import OPTIONS
from ._language import SHORTEST_RING, Language
from ._process import LIBRARY

if TYPE_CHECKING:
    from ncgb import Ideal, Polynomial


def bug_report(
    ideal: Ideal,
    bound: int,
    member: Polynomial | None,
    certificate: Sequence[tuple[Any, Polynomial, int, Polynomial]] | None,
    notes: Iterable[str],
) -> str:
    """The basis; the remainder of `member`; and the sum that proves it one, multiplied out."""
    algebra, generators = ideal.algebra, ideal.gens()
    language = Language(algebra.ring, algebra.order)
    given = language.ideal("I", [dict(f.terms()) for f in generators])
    generated = [*language.names, *language.parameters]
    names = zip(generated, algebra.variables + algebra.ring.parameters, strict=True)
    comments = [*notes, ", ".join(f"{ours} is {theirs}" for ours, theirs in names)]
    lines = [f"// {ascii(comment)[1:-1]}" for comment in comments]
    lines += [LIBRARY, language.algebra(max(bound, SHORTEST_RING), None), OPTIONS, given]
    lines += ["ideal J = twostd(I);", '"The basis:"; J;']
    if member is not None:
        witness = f"poly w = {language.write(dict(member.terms()))};"
        lines += [witness, '"The remainder of w, a member of I; it should be 0:"; reduce(w,J);']
    if member is not None and certificate:
        length = max(u.degree() + generators[i].degree() + v.degree() for _, u, i, v in certificate)
        if length > bound:
            lines += ["// The proof needs longer words.", "kill R; kill r;"]
            lines += [language.algebra(length, None), given, witness]
        lines.append("poly s = 0;")
        for c, left, i, right in certificate:
            u, v = language.write((algebra(c) * left)._terms), language.write(right._terms)
            lines.append(f"s = s + ({u})*I[{i + 1}]*{v};")
        lines.append('"w minus a sum of multiples of the generators:"; w - s;')
    return "\n".join([*lines, "quit;", ""])
