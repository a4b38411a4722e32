"""Bases of ideals, of sub-bimodules and of one-sided modules: `twostd` and `rightstd`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ncgb.bases.span import Span
from ncgb.syntax.term_arithmetic import Terms
from ncgb.words.orders import Order, make_order

from ._calls import Answer, Line, timed
from ._errors import unable
from ._language import Language, section, show

Found = tuple[Answer, list[Terms]]


def elements(line: Line, span: Span, length: int) -> Found:
    """Singular's basis as it comes, in a ring of this length; a free generator takes a place."""
    algebra, generators = span.system.algebra, [f._terms for f in span.system.generators]
    ring, order, rank = algebra.ring, algebra.order, span.rank
    if not rank:
        return twostd(line, Language(ring, order), generators, length)
    if span.side != "twosided":
        return _rightstd(line, span, length)
    variables = order.letters - rank
    if order.blocks[span.position_first :] or span.related:
        # Singular has ncgen only under its plainest orders, and pairs no relation across one.
        # As ordinary letters, the free generators grade the ideal, and its part of degree at
        # most one is the submodule.
        answer, found = twostd(line, Language(ring, order), generators, length)
        return answer, [f for f in found if markers(f, variables) <= 1]
    language = Language(ring, make_order(order.name, variables), rank)
    return twostd(line, language, generators, length, span.position_first)


def twostd(
    line: Line, language: Language, generators: Sequence[Terms], length: int, vectors: bool = False
) -> Found:
    """With `vectors`, the position of a free generator is compared first."""
    kind = "module" if vectors else "ideal"
    texts = [language.vector(f) if vectors else language.write(f) for f in generators]
    script = [language.declare("I", texts, kind), timed(f"{kind} J = twostd(I);")]
    script.append(show("basis", "J", vectors))
    answer = line.ask(language, length, script, components="c" * vectors)
    return answer, language.read_all(answer.raw, "basis")


def markers(f: Terms, variables: int) -> int:
    """How many free generators each word of `f` holds."""
    return sum(letter >= variables for letter in next(iter(f), ()))


def _rightstd(line: Line, span: Span, length: int) -> Found:
    """A right module is the right ideal of its words e·v; a left one is its mirror image."""
    ring, order = span.system.algebra.ring, span.system.algebra.order
    if not ring.is_field or ring.characteristic >= 2**31:
        raise unable(f"compute one-sided bases over {ring}")
    step = -1 if span.side == "left" else 1

    def turned(polynomials: Iterable[Terms]) -> list[Terms]:
        return [{word[::step]: c for word, c in f.items()} for f in polynomials]

    language = Language(ring, _mirrored(order) if step < 0 else order)
    script = [language.ideal("N", turned(f._terms for f in span.relations))]
    script += ["N = twostd(N);", show("relations", "N"), "qring Q = N; short = 0;"]
    script += [language.ideal("I", turned(f._terms for f in span.generators))]
    script += [timed("ideal J = rightstd(I);"), show("basis", "J")]
    script += ["setring R; if (defined(Q)) { kill Q; }"]
    answer = line.ask(language, length, script)
    lines = section(answer.raw, "relations") + section(answer.raw, "basis")
    return answer, turned(map(language.read, lines))


def _mirrored(order: Order) -> Order:
    """The order in which the reversed words compare as the words do."""
    if order.name == "wlex" or order.last_is_largest:
        raise unable(f"compute left modules under the order {order.name}")
    weights = order.matrix() if order.name == "elimlex" else order.blocks
    return make_order("deglex" if order.from_right else "degrightlex", order.letters, weights)
