"""The backend protocol: an ideal goes in, a basis comes out."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from .errors import BackendError

if TYPE_CHECKING:
    from .basis import GroebnerBasis
    from .engine.record import Cofactors
    from .ideal import Ideal
    from .options import Options
    from .polynomials.polynomial import Polynomial

ENTRY_POINTS = "ncgb.backends"

# The same as in the package's entry points, which take longer to scan than a small run takes.
_OWN = {
    "native": "ncgb.native:NativeBackend",
    "singular": "ncgb.adapters.singular:SingularBackend",
}
_loaded: dict[str, Backend] = {}


class Backend(Protocol):
    """A system that computes bases. A class under the entry point `ncgb.backends` adds one."""

    name: str

    def version(self) -> str:
        """What was found. If nothing was, raise a `BackendError` that says how to install it."""

    def basis(self, ideal: Ideal, options: Options) -> GroebnerBasis:
        """The canonical basis. Raise `BackendError` for what the system cannot do."""

    def normal_forms(
        self, basis: GroebnerBasis, polynomials: Sequence[Polynomial]
    ) -> list[Polynomial]:
        """The canonical normal forms by a basis that this backend computed."""


Side = Literal["twosided", "left", "right"]


class Span(NamedTuple):
    """Generators of a two-sided ideal (`rank` 0) or of a submodule of a free module.

    The last `rank` variables of the ideal's algebra are the free generators, and a word of a
    vector holds one of them. That algebra's order is the order of the module.
    """

    ideal: Ideal
    """Its generators are `generators`, `modulo` and `relations`, in turn."""
    divided: int = 0
    related: int = 0
    rank: int = 0
    side: Side = "twosided"
    position_first: bool = False
    """Whether the order's first weight vector compares the free generators."""

    @property
    def generators(self) -> Sequence[Polynomial]:
        return self.ideal.gens()[: len(self.ideal.gens()) - self.related - self.divided]

    @property
    def modulo(self) -> Sequence[Polynomial]:
        """For `syzygies` only: generators of what counts as zero in the target."""
        return self.ideal.gens()[len(self.generators) :][: self.divided]

    @property
    def relations(self) -> Sequence[Polynomial]:
        """Those of the algebra, if it is a quotient. They hold no free generator."""
        return self.ideal.gens()[len(self.ideal.gens()) - self.related :]


class Syzygies(NamedTuple):
    cofactors: Sequence[Cofactors]
    bound: int
    """The length up to which none is missing; 0 if the backend does not vouch for any."""
    complete: bool


class ModuleBackend(Backend, Protocol):
    """The optional methods of a backend; it may have any of them.

    Cofactors are {(left, index into `span.ideal.gens()`, right): coefficient}, with words as
    tuples. The caller multiplies them out, and refuses wrong ones.
    """

    def module_basis(self, span: Span, options: Options) -> GroebnerBasis:
        """The canonical basis of `span.ideal`, as a submodule of the span's side."""

    def lift(self, span: Span, f: Polynomial, options: Options) -> Cofactors | None:
        """The cofactors of a member, or None for a proven non-member; else raise `Undecided`."""

    def lift_basis(
        self, span: Span, options: Options, syzygies: bool
    ) -> tuple[GroebnerBasis, Sequence[Cofactors], Syzygies | None]:
        """The canonical basis, the cofactors of each element, and the syzygies if asked for."""

    def syzygies(self, span: Span, options: Options) -> Syzygies:
        """The combinations of `span.generators` that vanish modulo the span's other two parts."""


def backend_method(backend: str | Backend | None, name: str) -> Any:
    """One of the methods of `ModuleBackend`."""
    found = find_backend(backend)
    if not hasattr(found, name):
        raise BackendError(f"the backend {found.name!r} has no {name}; the backend 'native' has")
    return getattr(found, name)


def backend_names() -> list[str]:
    from importlib.metadata import entry_points

    return list(dict.fromkeys([*_OWN, *sorted(entry_points(group=ENTRY_POINTS).names)]))


def find_backend(backend: str | Backend | None) -> Backend:
    name = "native" if backend is None else backend
    if not isinstance(name, str):
        if not hasattr(name, "basis"):
            raise BackendError(f"a backend is a name or has the method basis, unlike {name!r:.60}")
        return name
    if name not in _loaded:
        if name in _OWN:
            module, _, attribute = _OWN[name].partition(":")
            _loaded[name] = getattr(import_module(module), attribute)()
        elif name in (names := backend_names()):
            from importlib.metadata import entry_points

            _loaded[name] = entry_points(group=ENTRY_POINTS)[name].load()()
        else:
            raise BackendError(f"unknown backend {name!r}; choose from {', '.join(names)}")
    return _loaded[name]
