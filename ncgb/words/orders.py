"""Words, and the monomial orders on them."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ..errors import InputError

Word = tuple[int, ...]
"""The indices of a word's letters, counted from 0."""

MAX_WEIGHT = 2**31 - 1

_ALIASES = {
    "Dp": "deglex",
    "dp": "degrightlex",
    "lp": "elimlex",
    "rp": "elimrightlex",
    "ip": "elimrightlex",
    "Wp": "wlex",
}
_NAMES = ("deglex", "degrightlex", "elimlex", "elimrightlex", "wlex")


class Order(NamedTuple):
    """A monomial order: several weights in turn, then the letters from one side.

    Build one with :func:`make_order`, which checks it.
    """

    name: str
    letters: int
    blocks: tuple[tuple[int, ...], ...] = ()
    """The user's weight vectors, compared before those that the name implies."""

    @property
    def weights(self) -> list[int] | list[list[int]] | None:
        """The weights as a problem file holds them."""
        if len(self.blocks) == 1:
            return list(self.blocks[0])
        return [list(block) for block in self.blocks] or None

    @property
    def from_right(self) -> bool:
        return self.name in ("degrightlex", "elimrightlex")

    @property
    def last_is_largest(self) -> bool:
        return self.name == "elimrightlex"

    @property
    def by_length(self) -> bool:
        """Whether a longer word is always the larger."""
        if not self.blocks and self.name.startswith("deg"):
            return True
        first = next((block for block in self.matrix() if any(block)), ())
        return len(set(first)) <= 1

    def matrix(self) -> tuple[tuple[int, ...], ...]:
        """All weight vectors, in the order in which they are compared."""
        n = self.letters
        if self.name == "wlex":
            return self.blocks
        if self.name.startswith("deg"):
            return (*self.blocks, (1,) * n)
        units = tuple((0,) * i + (1,) + (0,) * (n - 1 - i) for i in range(n))
        return self.blocks + (units[::-1] if self.last_is_largest else units)

    def descending(self) -> Callable[[Word], tuple[Any, ...]]:
        """A sort key that puts the largest word first, as printing and heaps want it.

        >>> sorted([(1,), (0, 1), (), (1, 0)], key=make_order("dp", 2).descending())
        [(1, 0), (0, 1), (1,), ()]
        """
        n = self.letters
        plain: dict[str, Callable[[Word], tuple[Any, ...]]] = {
            "deglex": lambda w: (-len(w), w),
            "degrightlex": lambda w: (-len(w), w[::-1]),
            "wlex": lambda w: w,
            # Sorted letters compare as their counts do, once a sentinel ends them.
            "elimlex": lambda w: (*sorted(w), n, w),
            "elimrightlex": lambda w: (*sorted([-a for a in w]), 1, *[-a for a in w[::-1]]),
        }
        rest = plain[self.name]
        if not self.blocks:
            return rest
        weighers = [block.__getitem__ for block in self.blocks]
        return lambda w: (*[-sum(map(weigh, w)) for weigh in weighers], rest(w))


def make_order(name: str, letters: int, weights: Iterable[Any] | None = None) -> Order:
    """The order of this name or alias; `weights` is one vector, or several in turn."""
    if not isinstance(name, str):
        raise InputError(f"an order is given by its name, not by {name!r}")
    typed = "".join(name.split())
    weighted = typed in ("(a(w),Dp)", "(a(w),dp)")
    if weighted:
        typed = typed[-3:-1]
    elif "(" in typed and (spelt := _with_own_weights(typed)):
        typed, own = spelt
        if weights is not None and _weight_vectors(weights, letters) != (tuple(own),):
            raise InputError(f"the order {name} has its own weights; give no others")
        weights = own
    known = _ALIASES.get(typed, typed.lower())
    if known not in _NAMES:
        raise InputError(f"unknown order {name!r}; choose from {', '.join(_NAMES)}")
    blocks = () if weights is None else _weight_vectors(weights, letters)
    if not blocks and (weighted or known == "wlex"):
        raise InputError(f"the order {name} needs weights, one for each variable")
    if known == "wlex" and not all(blocks[-1]):
        raise InputError("wlex needs positive weights; for a weight 0 use deglex with weights")
    return Order(known, letters, blocks)


def _with_own_weights(typed: str) -> tuple[str, list[int]] | None:
    """The alias and the weights in Singular's ``Wp(1,2,1)`` and ``(a(1,1,0),Dp)``."""
    numbers = r"\(([0-9]{1,12}(?:,[0-9]{1,12})*)\)"
    match = re.fullmatch(rf"(?:Wp|wlex){numbers}|\(a{numbers},([Dd]p)\)", typed)
    return match and (match[3] or "Wp", [*map(int, (match[1] or match[2]).split(","))])


def _weight_vectors(weights: Iterable[Any], letters: int) -> tuple[tuple[int, ...], ...]:
    try:
        given = list(weights)
        vectors = given if not given or isinstance(given[0], list | tuple) else [given]
        if any(isinstance(w, bool) for vector in vectors for w in vector):
            raise TypeError
        blocks = tuple(tuple(map(operator.index, vector)) for vector in vectors)
    except TypeError:
        raise InputError("weights are a list of whole numbers, or several such lists") from None
    for block in blocks:
        if len(block) != letters:
            raise InputError(f"{len(block)} weights were given for {letters} variables")
        if not all(0 <= w <= MAX_WEIGHT for w in block):
            raise InputError(f"a weight must lie between 0 and {MAX_WEIGHT}")
    return blocks
