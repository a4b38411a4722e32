"""A field with one more square root, for roots such as sqrt(1 - q^2) that no other ring holds."""

from __future__ import annotations

from typing import Any

from ncgb import InputError, Ring
from ncgb.syntax.numbers import Coefficient


class RootField(Ring):
    """`base` with a square root of `radicand`.

    It is no field if the radicand is a square. What is computed then still holds for either sign
    of the root, since a division that depends on the sign is refused.
    """

    base: Ring
    radicand: Coefficient
    root_name: str

    def __init__(self, base: Ring, radicand: Coefficient) -> None:
        self._set(base=base, radicand=radicand, parameters=base.parameters)
        self._set(root_name=f"sqrt({radicand})")
        super().__init__(f"{base}[{self.root_name}]", 0, is_field=True)

    def root(self) -> Surd:
        return Surd(self, self.base.zero, self.base.one)

    def gens(self) -> tuple[Coefficient, ...]:
        return tuple(map(self, self.base.gens()))

    def __reduce__(self) -> tuple[Any, ...]:
        return RootField, (self.base, self.radicand)

    def _coerce(self, value: Any) -> Surd | None:
        if isinstance(value, Surd) and value.ring == self:
            return value
        a = self.base._coerce(value)
        return None if a is None else Surd(self, a, self.base.zero)

    def _from_integer(self, n: Any) -> Surd:
        return Surd(self, self.base(n), self.base.zero)

    def _quotient(self, a: Surd, b: Surd) -> Surd:
        norm = b.a * b.a - b.b * b.b * self.radicand
        if not norm:
            raise InputError(
                f"the result depends on the sign of {self.root_name}; declare the symbols under "
                "the root with positive=True, or write it by the other roots"
            )
        return a * Surd(self, b.a / norm, -b.b / norm)

    def _power(self, c: Surd, n: int) -> Coefficient:
        if n == 0:
            return self.one
        half = self._power(c, n // 2)
        return half * half * c if n % 2 else half * half

    def _bits(self, c: Surd) -> int:
        return self.base._bits(c.a) + self.base._bits(c.b)

    def _text(self, c: Surd) -> str:
        return self._printed(c, self.base._text, f"*{self.root_name}", "({})")

    def _latex(self, c: Surd) -> str:
        root = rf" \sqrt{{{self.base._latex(self.radicand)}}}"
        return self._printed(c, self.base._latex, root, r"\left({}\right)")

    @staticmethod
    def _printed(c: Surd, show: Any, times_root: str, brackets: str) -> str:
        if not c.b:
            return str(show(c.a))
        multiple = times_root[1:] if c.b == 1 else f"{show(c.b)}{times_root}"
        if not c.a:
            return multiple
        return brackets.format(f"{show(c.a)} + {multiple}".replace("+ -", "- "))

    def _encode(self, c: Surd) -> Any:
        encode = self.base._encode
        return ("root", self.root_name, encode(c.a), encode(c.b)) if c.b else encode(c.a)

    def _decode(self, data: Any) -> Surd:
        if isinstance(data, tuple) and data[:2] == ("root", self.root_name):
            return Surd(self, *map(self.base._decode, data[2:]))
        return Surd(self, self.base._decode(data), self.base.zero)


class Surd:
    """a + b·root, in a :class:`RootField`."""

    __slots__ = ("a", "b", "ring")

    def __init__(self, ring: RootField, a: Coefficient, b: Coefficient) -> None:
        self.ring, self.a, self.b = ring, a, b

    def __add__(self, other: Any) -> Surd:
        if (other := self.ring._coerce(other)) is None:
            return NotImplemented
        return Surd(self.ring, self.a + other.a, self.b + other.b)

    __radd__ = __add__

    def __neg__(self) -> Surd:
        return Surd(self.ring, -self.a, -self.b)

    def __sub__(self, other: Any) -> Surd:
        return self.__add__(-other)

    def __mul__(self, other: Any) -> Surd:
        if (other := self.ring._coerce(other)) is None:
            return NotImplemented
        a, b, c, d = self.a, self.b, other.a, other.b
        if not b and not d:
            return Surd(self.ring, a * c, b)
        return Surd(self.ring, a * c + b * d * self.ring.radicand, a * d + b * c)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Coefficient:
        return self.ring._divide(self, self.ring(other))

    def __rtruediv__(self, other: Any) -> Coefficient:
        return self.ring(other) / self

    def __bool__(self) -> bool:
        return bool(self.a or self.b)

    def __eq__(self, other: object) -> bool:
        surd = self.ring._coerce(other)
        return surd is not None and bool(self.a == surd.a and self.b == surd.b)

    def __hash__(self) -> int:
        return hash(self.ring._encode(self))

    def __repr__(self) -> str:
        return self.ring._text(self)
