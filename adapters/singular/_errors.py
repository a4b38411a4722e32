"""How a call to Singular can fail. After each of these, the next call works."""

from __future__ import annotations

from typing import Any

from ncgb import BackendError, Undecided


class SingularError(BackendError):
    """Singular reported an error, or gave an answer that cannot be used."""

    def __init__(self, cause: str, raw: str = "") -> None:
        super().__init__(cause)
        self.raw = raw
        """What Singular printed."""


class SingularCrash(SingularError):
    """The process crashed, ran out of memory or was killed."""


class SingularTimeout(SingularError, Undecided):
    """Singular did not answer in time."""

    basis: Any = None
    """Where a basis was asked for: the generators, since Singular hands over nothing partial."""


class RingTooShort(SingularError):
    """A product was longer than the Letterplace ring allows."""


class NotContained(SingularError):
    """`lift` did not find a member in the span of the generators."""


def unable(what: Any) -> BackendError:
    return BackendError(f"Singular cannot {what}; the backend 'native' can")
