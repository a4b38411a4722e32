"""The backend protocol, answered by Singular."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ncgb import BackendError, GroebnerBasis, Interrupted, NcgbWarning, Undecided
from ncgb.bases.basis import Basis
from ncgb.bases.rewriting_system import RewritingSystem
from ncgb.bases.span import Span, Syzygies
from ncgb.support.budget import Budget, Spent

from ._bases import Found, elements
from ._calls import Line
from ._canonical import canonical, confirm, remainders
from ._cofactors import Tagged, rewritten, vouched
from ._errors import SingularError, SingularTimeout, unable
from ._language import Language, show
from ._locate import installed, locate
from ._process import pool

if TYPE_CHECKING:
    from ncgb import Ideal, Polynomial
    from ncgb.engine.record import Cofactors

_UNSETTLED = "Singular's answer is no basis of the generators up to the bound"


class SingularBackend:
    """Singular:Letterplace. `backend="singular"` is this class with the binary that is found."""

    name = "singular"

    def __init__(self, binary: str | None = None) -> None:
        self.binary = binary

    def version(self) -> str:
        with pool.lend(locate(self.binary), None) as process:
            return f"Singular {'.'.join(map(str, process.version))} at {process.binary}"

    def basis(self, ideal: Ideal, options: Budget) -> GroebnerBasis:
        """`twostd`. With `confirm=False` its answer is not checked, and never called complete."""
        basis = self._basis(Span(ideal._system), options)
        if basis.stats["confirmed"] is False:
            warnings.warn(
                f"{_UNSETTLED}. It is returned unrepaired, with the bound 0; ncgb check gives a "
                "witness, and the backend 'native' a basis",
                NcgbWarning,
                stacklevel=3,
            )
        return GroebnerBasis._of(basis, ideal)

    def normal_forms(
        self, basis: GroebnerBasis, polynomials: Sequence[Polynomial]
    ) -> list[Polynomial]:
        """`reduce`, whose remainders are then taken to symmetric residues."""
        if not polynomials:
            return []
        algebra, divisors = basis.algebra, [g._terms for g in basis]
        language = Language(algebra.ring, algebra.order)
        script = [
            language.ideal("J", divisors),
            language.ideal("F", (f._terms for f in polynomials)),
        ]
        script += ["F = reduce(F,J);", show("forms", "F")]
        length = max(f.degree() for f in (*basis, *polynomials))
        # Unlike a basis, a reduction does not grow with the ring, so it ends in some ring.
        longer = [(length + 1) * (2**k - 1) for k in range(1, 15)]
        raw = Line(self.binary).ask(language, length, script, longer=longer).raw
        if len(forms := language.read_all(raw, "forms")) != len(polynomials):
            raise SingularError("Singular's answer is cut short", raw)
        return [*map(algebra._polynomial, remainders(basis.ideal._system.setting, divisors, forms))]

    def module_basis(self, span: Span, options: Budget) -> Basis:
        """`twostd` for a bimodule, `rightstd` for a one-sided module."""
        return _sound(self._basis(span, options))

    def lift(self, span: Span, f: Polynomial, options: Budget) -> Cofactors | None:
        basis = self._basis(span, options)
        if remainders(span.system.setting, (g._terms for g in basis), [f._terms])[0]:
            if _sound(basis).final_degree >= f.degree() - bool(span.rank):
                return None
            raise Undecided(f"membership is undecided with Singular's basis {basis.status()}")
        tagged = self._tagged(span, options, span.system.generators)
        return tagged.lift([f._terms], _length(span, options))[0]

    def lift_basis(
        self, span: Span, options: Budget, syzygies: bool
    ) -> tuple[Basis, Sequence[Cofactors], Syzygies | None]:
        """`liftstd`; where that fails, `twostd` and then `lift`."""
        tagged, length = self._tagged(span, options, span.system.generators), _length(span, options)
        cofactors = None
        if both := tagged.liftstd(length):
            found, tags = both
            basis = self._basis(span, options, lambda *_: found)
            if basis.stats["confirmed"]:
                wanted = [g._terms for g in basis]
                cofactors = rewritten(span.system.setting, found[1], tags, wanted)
        if cofactors is None:
            basis = _sound(self._basis(span, options))
            cofactors = tagged.lift([g._terms for g in basis], length)
        return basis, cofactors, self.syzygies(span, options) if syzygies else None

    def syzygies(self, span: Span, options: Budget) -> Syzygies:
        """`syz`, or `modulo` where something is divided out."""
        found = self._tagged(span, options, span.generators).syzygies(
            [f._terms for f in (*span.modulo, *span.relations)], _bound(options)
        )
        return vouched(span, found, options)

    def _basis(
        self,
        span: Span,
        options: Budget,
        compute: Callable[[Line, Span, int], Found] = elements,
    ) -> Basis:
        system, setting, started = span.system, span.system.setting, time.monotonic()
        settled, complete = None, False
        try:
            answer, found = compute(
                Line(self.binary, _deadline(options)), span, _length(span, options)
            )
            found, bound = canonical(setting, found), answer.length - bool(span.rank)
            if options.extra.get("confirm", True):
                try:
                    settled, complete = confirm(system, found, bound, options)
                except Spent as stop:
                    cause = f"the check of Singular's answer was stopped ({stop.reason})"
                    raise SingularTimeout(cause, answer.raw) from None
        except SingularTimeout as error:
            error.basis = self._unfinished(system, "timeout", started)
            raise
        except KeyboardInterrupt as interrupt:
            if type(interrupt) is not KeyboardInterrupt:  # Such as Sage's alarm.
                raise
            raise Interrupted(self._unfinished(system, "interrupt", started)) from None
        stats = {"seconds": time.monotonic() - started, **answer.stats(), "confirmed": settled}
        polynomials = map(system.algebra._polynomial, found)
        basis = Basis(system, polynomials, 0 if settled is False else bound, complete, stats)
        basis.backend, basis.raw = self, answer.raw
        return basis

    def _tagged(self, span: Span, options: Budget, rows: Sequence[Polynomial]) -> Tagged:
        return Tagged(Line(self.binary, _deadline(options)), span, (f._terms for f in rows))

    def _unfinished(self, system: RewritingSystem, reason: str, started: float) -> Basis:
        basis = system.shown(system.new_run().partial(reason, 0))
        basis.stats["seconds"], basis.backend = time.monotonic() - started, self
        return basis

    @classmethod
    def _installed(cls) -> dict[str, SingularBackend]:
        """A backend for each binary on this machine, by how it was found."""
        return {source: cls(path) for path, source in installed().items()}


def _deadline(options: Budget) -> float | None:
    return None if (left := options.time_left()) is None else time.monotonic() + left


def _sound(basis: Basis) -> Basis:
    if basis.stats["confirmed"] is False:
        raise SingularError(f"{_UNSETTLED}; the backend 'native' gives one", basis.raw or "")
    return basis


def _bound(options: Budget) -> int:
    if options.algorithm is not None:
        raise unable(f"be told an algorithm, such as {options.algorithm!r}")
    for name in options.extra.keys() - {"confirm"}:
        raise unable(f"take the option {name!r}")
    if options.bound is None:
        raise BackendError(
            "Singular needs a bound: give --bound N, or bound=N in Python; "
            "the backend 'native' runs without one"
        )
    return options.bound


def _length(span: Span, options: Budget) -> int:
    """The length of the Letterplace ring, which must hold every generator."""
    return max([_bound(options) + bool(span.rank), *(f.degree() for f in span.system.generators)])
