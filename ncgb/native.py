"""The native engine as a backend."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from .basis import GroebnerBasis
from .engine.choice import kernel_name
from .engine.completion import Completion
from .errors import BackendError, Interrupted
from .options import Options, Watching
from .support.budget import Stopped
from .support.limits import excerpt
from .support.settings import settings

if TYPE_CHECKING:
    from .backend import Span, Syzygies
    from .engine.record import Cofactors
    from .ideal import Ideal
    from .polynomials.polynomial import Polynomial

ALGORITHMS = ("f4", "buchberger", "lifting")


class NativeBackend:
    name = "native"

    def version(self) -> str:
        from . import __version__

        return f"ncgb {__version__} ({kernel_name(settings.kernel)} kernel)"

    def basis(self, ideal: Ideal, options: Options) -> GroebnerBasis:
        algorithm, extra = options.algorithm, dict(options.extra)
        path = extra.pop("checkpoint", None)
        if algorithm not in (None, *ALGORITHMS):
            raise BackendError(
                f"unknown algorithm {excerpt(algorithm)}; choose from {', '.join(ALGORITHMS)}"
            )
        if algorithm not in (None, "f4") and (path is not None or ideal._setting().markers):
            what = "compute in a module" if path is None else "keep a checkpoint"
            raise BackendError(f"the algorithm {algorithm!r} cannot {what}; the default, 'f4', can")
        if algorithm == "buchberger":
            from .paper.buchberger import buchberger

            return buchberger(ideal, options._replace(extra=extra))
        if extra:
            raise TypeError(f"unexpected argument {next(iter(extra))!r}")
        if algorithm == "lifting":
            from .paper.lifting import lifting

            return lifting(ideal, options._replace(extra=extra))
        if path is not None:
            from .storage.checkpoint import checkpointed

            return checkpointed(ideal, options, path)
        return complete(ideal, options)

    def normal_forms(
        self, basis: GroebnerBasis, polynomials: Sequence[Polynomial]
    ) -> list[Polynomial]:
        with Watching(Options(bound=basis.bound)) as watch:
            try:
                forms = basis._engine().normal_forms([f._terms for f in polynomials], watch)
            except Stopped:
                raise MemoryError("the normal form needs more than the memory limit") from None
        return [basis.algebra._polynomial(terms) for terms in forms]

    def module_basis(self, span: Span, options: Options) -> GroebnerBasis:
        return span.ideal._basis_by(self, options)

    def lift(self, span: Span, f: Polynomial, options: Options) -> Cofactors | None:
        from .modules.certificates import lift

        return lift(span, f, options)

    def lift_basis(
        self, span: Span, options: Options, syzygies: bool
    ) -> tuple[GroebnerBasis, Sequence[Cofactors], Syzygies | None]:
        from .modules.lifting import lift_basis

        return lift_basis(span, options, syzygies)

    def syzygies(self, span: Span, options: Options) -> Syzygies:
        from .modules.kernels import syzygies

        return syzygies(span, options)


def start(ideal: Ideal, record: bool = False) -> Completion:
    generators = [f._terms for f in ideal.gens()]
    return Completion(ideal._setting(), generators, record=record, kernel=settings.kernel)


def complete(
    ideal: Ideal, options: Options, after_round: Callable[[], None] | None = None
) -> GroebnerBasis:
    """Continue the run that the ideal remembers; a bound that it has passed needs a new one."""
    with ideal._lock, Watching(options) as watch:
        if ideal._completion is None:
            ideal._completion = start(ideal)
        run = ideal._completion if ideal._completion.can_reach(options.bound) else start(ideal)
        try:
            snapshot = run.run(options.bound, watch, after_round)
        except KeyboardInterrupt as interrupt:
            partial = run.partial("interrupt", options.bound)
            if type(interrupt) is not KeyboardInterrupt:
                raise  # Such as the one of Sage's alarm(), which its caller waits for by name.
            raise Interrupted(GroebnerBasis._from_snapshot(ideal, partial)) from None
    return GroebnerBasis._from_snapshot(ideal, snapshot)
