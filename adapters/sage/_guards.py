"""What keeps Sage's own code from a wrong answer about ncgb's objects.

That code takes `gens()` for all the generators of an ideal, and `reduce` for canonical. It calls
them by the names that the user does, and much of it is compiled and cannot be overridden. So the
two are told apart by who is calling.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from functools import update_wrapper, wraps
from types import FrameType
from typing import Any, NoReturn

from ncgb import Undecided


def is_sages(frame: FrameType) -> bool:
    """Whether this runs Sage's library. `sage_eval` runs a user's text in `sage.all`."""
    return bool(re.match(r"sage\.(?!all(_|$))", str(frame.f_globals.get("__name__"))))


class Withheld:
    """Stands for generators that are not all known. It equals itself, and cannot be read."""

    def refuse(self, *_: Any) -> NoReturn:
        raise Undecided(
            "only a part of the ideal is known, and Sage's own method needs all its generators; "
            "ideal(...) and quotient(...) of ncgb.adapters.sage take such an ideal"
        )

    __iter__ = __len__ = __getitem__ = __add__ = __radd__ = __index__ = refuse

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return "the generators of an ideal that is known only in part"


class reveals_generators:
    """A method that gives Sage's own code the object's `_withheld` instead, unless that is None."""

    def __init__(self, method: Callable[..., Any]) -> None:
        self._method = method
        update_wrapper(self, method)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self._method(*args, **kwargs)

    def __get__(self, owner: Any, cls: Any = None) -> Any:
        if owner is None:
            return self
        method = self._method.__get__(owner)
        if owner._withheld is None:
            return method
        looked_up = _place(sys._getframe(1))

        @wraps(method)
        def guarded(*args: Any, **kwargs: Any) -> Any:
            # Compiled code has no frame: it looks up and calls within one step of its caller.
            caller = sys._getframe(1)
            if is_sages(caller) or _place(caller) == looked_up:
                return owner._withheld
            return method(*args, **kwargs)

        return guarded


def _place(frame: FrameType) -> tuple[int, int]:
    return id(frame), frame.f_lasti


def refused(reason: str) -> Callable[..., NoReturn]:
    """In place of an inherited method that does not hold for a noncommutative ring."""

    def method(self: Any, *args: Any, **kwargs: Any) -> NoReturn:
        raise NotImplementedError(reason)

    method.__doc__ = f"Not available: {reason}."
    return method
