"""A list that says how far it was sought."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

_Item = TypeVar("_Item")


class Bounded(list[_Item]):
    """All there are if `complete` is true; else those that were found up to the length `bound`."""

    def __init__(self, items: Iterable[_Item], bound: int, complete: bool) -> None:
        super().__init__(items)
        self.bound = bound
        self.complete = complete
