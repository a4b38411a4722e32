"""Which generators the ideals of a Singular script have."""

from __future__ import annotations

import re
from collections import ChainMap
from typing import NamedTuple

from flint import fmpz

from ncgb import FreeAlgebra, InputError
from ncgb.support import limits
from ncgb.syntax.term_arithmetic import Terms
from ncgb.syntax.tokens import error_at

from ._sing_formulas import BASIS, CANNOT_FOLLOW, Fault, Formulas, Generators, Value
from ._sing_rings import parts
from ._sing_script import FreeRing, Step

_UNSET: Terms = {}  # the zero that `ideal I;` holds, and which nobody wrote as a generator


class _Choice(NamedTuple):
    """An ideal that the script may be about. Without a value it is the last one of its name."""

    name: str
    ring: FreeRing
    value: Generators | Fault | None = None


class Ideals:
    """Follows a script's assignments. A basis stands for the ideal that it was made from."""

    def __init__(self, code: str, algebra: FreeAlgebra, ring: FreeRing) -> None:
        self._code, self._ring = code, ring
        self._formulas = Formulas(code, algebra)
        self._integers: dict[str, Value] = {}
        self._scopes: dict[str, dict[str, Value]] = {}  # for the ring and each of its qrings
        self._moduli: dict[str, Generators | Fault] = {}
        self._choice: _Choice | None = None
        self._right: int | None = None  # where a right basis is asked for

    def follow(self, step: Step) -> None:
        ring = step.ring if step.ring and step.ring.free is self._ring else None
        scope = self._scopes.setdefault(ring.name, {}) if ring else {}
        self._formulas.values = values = ChainMap(scope, self._integers)
        # What belongs to another ring is passed over; but a whole number has one meaning in all.
        whole = step.kind in ("poly", "number") and self._code[slice(*step.value)].strip().isdigit()
        if not ring and not whole and step.kind in ("ideal", "basis", "qring", "poly", "number"):
            return
        try:
            value = self._value(step, values.get(step.name))
        except Fault as fault:
            value = Fault(fault.position, fault.cause)  # without the frames that it holds
        except InputError as error:
            value = Fault(step.value[0], error.cause)
        if ring and isinstance(value, Generators | Fault):
            self._consider(step, ring, value)
        if step.kind == "qring":
            self._moduli[step.name] = value
            self._scopes.pop(step.name, None)
        elif step.name:
            lasting = isinstance(value, int | fmpz) or (
                isinstance(value, Fault) and step.name not in scope and step.name in self._integers
            )
            if lasting or step.kind in ("int", "bigint") or not ring:
                self._integers[step.name] = value
                scope.pop(step.name, None)
            else:
                scope[step.name] = value
            for other in self._scopes.values() if step.kind == "lost" else ():
                other[step.name] = value

    def _value(self, step: Step, old: Value) -> Value:
        formulas, (start, end), kind = self._formulas, step.value, step.kind
        text = self._code[start:end].strip()
        if kind in ("unknown", "lost"):
            raise Fault(start, CANNOT_FOLLOW)
        if step.entry:
            return self._with_entry(step, step.entry, old)
        if kind == "same":
            kinds = {int: "int", fmpz: "bigint", dict: "poly", Generators: "ideal"}
            kind = kinds[type(_known(old, start))]
        if kind == "count":
            return formulas.converted("int", _known(old, start)) + (1 if text == "+" else -1)
        if mapped := re.fullmatch(r"(?:imap|fetch)\s*\(\s*(\w+)\s*,\s*(\w+)\s*\)", text):
            value = _known(self._scopes.get(mapped[1], {}).get(mapped[2]), start)
            value = value.copy() if isinstance(value, dict) else value
        elif kind in ("ideal", "basis", "qring"):
            return self._list(step, old) if text else Generators([_UNSET])
        else:
            value = formulas.evaluate(start, end) if text else 0
        if kind == "ideal" or (kind == "def" and isinstance(value, Generators | tuple)):
            return formulas.joined([value])
        return value if kind == "def" else formulas.converted(kind, value)

    def _list(self, step: Step, old: Value) -> Generators:
        """An ideal that is assigned to itself and more grows in place, to keep the time linear."""
        formulas, spans = self._formulas, parts(self._code, *step.value)
        if step.kind == "ideal" and isinstance(old, Generators):
            (a, b), (c, d) = spans[0], spans[-1]
            head = re.compile(r"\s*+(\w++)\s*+(?=\+|\Z)").match(self._code, a, b)
            front = bool(head and head[1] == step.name)
            if front or self._code[c:d].strip() == step.name:
                first = [formulas.evaluate(head.end(), b, Generators())] if head and front else []
                rest = spans[1:] if front else spans[:-1]
                new = formulas.joined([*first, *(formulas.evaluate(*span) for span in rest)])
                limits.check(len(old) + len(new), limits.MAX_TERMS, "generators")
                old.put(slice(len(old), None) if front else slice(0), new)
                return old
        return formulas.joined(formulas.evaluate(*span) for span in spans)

    def _with_entry(self, step: Step, entry: tuple[int, int], old: Value) -> Generators:
        ideal, k = _known(old, entry[0]), self._formulas.evaluate(*entry)
        if not isinstance(ideal, Generators) or not isinstance(k, int) or k < 1:
            raise Fault(entry[0], CANNOT_FOLLOW)
        if not ideal.numbered:
            raise Fault(entry[0], "only Singular knows the entries of a basis or a sum of ideals")
        f = self._formulas.terms(self._formulas.evaluate(*step.value))
        limits.check(k, limits.MAX_TERMS, "generators")
        gap: list[Terms] = [{}] * (k - 1 - len(ideal))
        ideal.put(slice(k - 1 - len(gap), k), self._formulas.joined([gap, f]))
        return ideal

    def _consider(self, step: Step, ring: FreeRing, value: Generators | Fault) -> None:
        if step.kind not in ("ideal", "def", "same", "basis", "qring"):
            return
        asked = re.compile(rf"\s*+({BASIS})\s*\(\s*(\w*)").match(self._code, *step.value)
        if asked and asked[1].startswith("right"):
            self._right = asked.start(1)
            if self._choice and self._choice.ring is not ring:
                self._choice = None
        elif asked:
            copy = value if isinstance(value, Fault) else self._formulas.joined([value])
            self._choice = _Choice(asked[2], ring, copy)
        elif (step.kind == "ideal" or (step.kind == "def" and isinstance(value, Generators))) and (
            # A script that makes a qring of a basis, and an ideal in it, is about that ideal.
            not self._choice or ring.depth > self._choice.ring.depth
        ):
            self._choice = _Choice(step.name, ring)

    def chosen(self, notes: list[str]) -> list[Terms]:
        """The last ideal whose basis is asked for, or else the first."""
        if self._right is not None:
            if not self._choice or self._choice.value is None:
                cause = (
                    "the script asks for the basis of a right ideal, and a problem is a two-sided "
                    "ideal; write twostd if that is meant, or use A.right_ideal(...) in Python"
                )
                raise error_at(self._code, self._right, cause)
            notes.append("the call of rightstd is passed over; the two-sided ideal is read")
        if not self._choice:
            raise InputError("the script defines no ideal in its free algebra")
        name, ring, value = self._choice
        scope = self._scopes[ring.name]
        ideals = [scope.get(name, self._integers.get(name)) if value is None else value]
        if any(isinstance(v, Generators) and v != ideals[0] for v in scope.values()):
            notes.append(f"the script has several ideals; {name} is read")
        if ring.below:
            notes.append(
                f"{name} is an ideal of the qring {ring.name}, so it is read in the free algebra, "
                "after the relations of the qring"
            )
        while ring.below:
            ideals.insert(0, self._moduli[ring.name])
            ring = ring.below
        try:
            found = [f for ideal in ideals for f in _known(ideal, 0) if f is not _UNSET]
        except Fault as fault:
            raise error_at(self._code, fault.position, fault.cause) from None
        for position, quotient in [*self._formulas.rounded.items()][:3]:
            cause = f"Singular rounds a quotient of integers, so {quotient}"
            notes.append(str(error_at(self._code, position, cause)))
        return found


def _known(value: Value, position: int) -> Value:
    if isinstance(value, Fault):
        raise Fault(value.position, value.cause)
    if value is None:
        raise Fault(position, CANNOT_FOLLOW)
    return value
