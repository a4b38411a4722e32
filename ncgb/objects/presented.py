"""A free algebra or a quotient of one, seen alike: as a free algebra with relations."""

from __future__ import annotations

from typing import Any

from ..bases.rewriting_system import RewritingSystem
from ..errors import InputError
from ..support.limits import excerpt
from ..syntax.names import make_names
from .constructions import Constructions, listed


def relations_of(algebra: Any) -> RewritingSystem:
    if not isinstance(algebra, Constructions):
        raise InputError(f"a free algebra or a quotient is needed, not {excerpt(algebra)}")
    given = getattr(algebra, "relations", None)
    return RewritingSystem(algebra._cover, ()) if given is None else given._system


def indices(algebra: Any, variables: tuple[Any, ...]) -> list[int]:
    """Those of variables that are given as elements, by name, or in one list."""
    named = listed(variables)
    if len(named) == 1 and isinstance(named[0], str):
        named = make_names(named[0])
    is_free, index = algebra is algebra._cover, algebra._cover.index
    return [index(x._as_variable() if not is_free and x in algebra else x) for x in named]
