"""The backend protocol, answered by Singular."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ncgb.backend import Span, Syzygies
from ncgb.basis import GroebnerBasis
from ncgb.effort import final_degree
from ncgb.errors import BackendError, Interrupted, NcgbWarning, Undecided
from ncgb.native import start
from ncgb.options import Options, Watching
from ncgb.support.budget import Stopped, Watch

from ._bases import Found, elements
from ._calls import Line, timed
from ._canonical import canonical, confirm, remainders
from ._cofactors import Tagged, rewritten, vouched
from ._errors import SingularError, SingularTimeout, unable
from ._language import Language, show
from ._locate import installed, locate
from ._process import pool

if TYPE_CHECKING:
    from ncgb.engine.record import Cofactors
    from ncgb.ideal import Ideal
    from ncgb.polynomials.polynomial import Polynomial

_UNSETTLED = "Singular's answer is no basis of the generators up to the bound"


class SingularBackend:
    """Singular:Letterplace. `backend="singular"` is this class with the binary that is found."""

    name = "singular"

    def __init__(self, binary: str | None = None) -> None:
        self.binary = binary

    def version(self) -> str:
        with pool.lend(locate(self.binary), None) as process:
            return f"Singular {'.'.join(map(str, process.version))} at {process.binary}"

    def basis(self, ideal: Ideal, options: Options) -> GroebnerBasis:
        """`twostd`. With `confirm=False` its answer is not checked, and never called complete."""
        with Watching(options) as watch:
            basis = self._basis(Span(ideal), options, watch)
        if basis.stats["confirmed"] is False:
            warnings.warn(
                f"{_UNSETTLED}. It is returned unrepaired, with the bound 0; ncgb check gives a "
                "witness, and the backend 'native' a basis",
                NcgbWarning,
                stacklevel=3,
            )
        return basis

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
        return [*map(algebra._polynomial, remainders(basis.ideal._setting(), divisors, forms))]

    def module_basis(self, span: Span, options: Options) -> GroebnerBasis:
        """`twostd` for a bimodule, `rightstd` for a one-sided module."""
        with Watching(options) as watch:
            return _sound(self._basis(span, options, watch))

    def lift(self, span: Span, f: Polynomial, options: Options) -> Cofactors | None:
        with Watching(options) as watch:
            basis = self._basis(span, options, watch)
            if remainders(span.ideal._setting(), (g._terms for g in basis), [f._terms])[0]:
                if final_degree(span.ideal._qualified(_sound(basis))) >= f.degree() - bool(
                    span.rank
                ):
                    return None
                raise Undecided(f"membership is undecided with Singular's basis {basis._status()}")
            return self._tagged(span, watch).lift([f._terms], _length(span, options))[0]

    def lift_basis(
        self, span: Span, options: Options, syzygies: bool
    ) -> tuple[GroebnerBasis, Sequence[Cofactors], Syzygies | None]:
        """`liftstd`; where that fails, `twostd` and then `lift`."""
        with Watching(options) as watch:
            tagged, length = self._tagged(span, watch), _length(span, options)
            cofactors = None
            if both := tagged.liftstd(length):
                found, tags = both
                basis = self._basis(span, options, watch, lambda *_: found)
                if basis.stats["confirmed"]:
                    wanted = [g._terms for g in basis]
                    cofactors = rewritten(span.ideal._setting(), found[1], tags, wanted)
            if cofactors is None:
                basis = _sound(self._basis(span, options, watch))
                cofactors = tagged.lift([g._terms for g in basis], length)
            return basis, cofactors, self._syzygies(span, options, watch) if syzygies else None

    def syzygies(self, span: Span, options: Options) -> Syzygies:
        """`syz`, or `modulo` where something is divided out."""
        with Watching(options) as watch:
            return self._syzygies(span, options, watch)

    def _basis(
        self,
        span: Span,
        options: Options,
        watch: Watch,
        compute: Callable[[Line, Span, int], Found] = elements,
    ) -> GroebnerBasis:
        ideal, setting = span.ideal, span.ideal._setting()
        settled, complete = None, False
        try:
            answer, found = compute(Line(self.binary, watch.deadline), span, _length(span, options))
            found, bound = canonical(setting, found), answer.length - bool(span.rank)
            if options.extra.get("confirm", True):
                try:
                    settled, complete = confirm(ideal, found, bound, watch)
                except Stopped as stop:
                    cause = f"the check of Singular's answer was stopped ({stop.reason})"
                    raise SingularTimeout(cause, answer.raw) from None
        except SingularTimeout as error:
            error.basis = self._unfinished(ideal, "timeout", watch)
            raise
        except KeyboardInterrupt as interrupt:
            if type(interrupt) is not KeyboardInterrupt:  # Such as Sage's alarm.
                raise
            raise Interrupted(self._unfinished(ideal, "interrupt", watch)) from None
        seconds = time.monotonic() - watch.started
        return GroebnerBasis(
            ideal,
            map(ideal.algebra._polynomial, found),
            bound=0 if settled is False else bound,
            complete=complete,
            stats={"seconds": seconds, **answer.stats(), "confirmed": settled},
            backend=self,
            raw=answer.raw,
        )

    def _syzygies(self, span: Span, options: Options, watch: Watch) -> Syzygies:
        tagged = Tagged(
            Line(self.binary, watch.deadline), span, (f._terms for f in span.generators)
        )
        zero = [f._terms for f in (*span.modulo, *span.relations)]
        found = tagged.syzygies(zero, _bound(options))
        left = watch.deadline and max(watch.deadline - time.monotonic(), 0)
        return vouched(span, found, options._replace(timeout=left), watch)

    def _tagged(self, span: Span, watch: Watch) -> Tagged:
        return Tagged(
            Line(self.binary, watch.deadline), span, (f._terms for f in span.ideal.gens())
        )

    def _unfinished(self, ideal: Ideal, reason: str, watch: Watch) -> GroebnerBasis:
        basis = GroebnerBasis._from_snapshot(ideal, start(ideal).partial(reason, 0))
        basis.stats["seconds"] = time.monotonic() - watch.started
        basis._backend = self
        return basis

    @classmethod
    def _installed(cls) -> dict[str, SingularBackend]:
        """A backend for each binary on this machine, by how it was found."""
        return {source: cls(path) for path, source in installed().items()}

    def _time_twostd(self, ideal: Ideal, bound: int, timeout: float | None = None) -> float:
        """The processor seconds inside `twostd`, with nothing printed; for benchmarks."""
        language = Language(ideal.algebra.ring, ideal.algebra.order)
        script = [language.ideal("I", [f._terms for f in ideal.gens()])]
        script.append(timed("ideal J = twostd(I);", protocol=False))
        line = Line(self.binary, Watch(timeout).deadline)
        answer = line.ask(language, _length(Span(ideal), Options(bound)), script)
        return float(answer.stats()["singular_seconds"])


def _sound(basis: GroebnerBasis) -> GroebnerBasis:
    if basis.stats["confirmed"] is False:
        raise SingularError(f"{_UNSETTLED}; the backend 'native' gives one", basis.raw or "")
    return basis


def _bound(options: Options) -> int:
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


def _length(span: Span, options: Options) -> int:
    """The length of the Letterplace ring, which must hold every generator."""
    return max([_bound(options) + bool(span.rank), *(f.degree() for f in span.ideal.gens())])
