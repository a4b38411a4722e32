"""The modules that the first release's pickles name, with today's objects behind them."""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Callable
from functools import partial
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace
from typing import Any

from ..bases.partial import Part
from ..bases.rewriting_system import RewritingSystem
from ..coefficients.parameter_rings import ParameterRing
from ..coefficients.ring_parser import parse_ring
from ..polynomials.polynomial import Polynomial
from ..quotients.abelian_group import AbelianGroup
from ..quotients.hilbert_series import HilbertSeries
from ..support.bounded_list import Bounded
from ..support.budget import Spent
from ..support.settings import Settings
from ..words.orders import Order
from . import groebner_basis, homomorphism
from .certificate import Certificate, LiftedBasis, NotMember
from .free_algebra import FreeAlgebra
from .free_module import FreeModule
from .groebner_basis import GroebnerBasis
from .homomorphism import Homomorphism
from .ideal import Ideal
from .matrix import Matrix
from .module_map import ModuleMap
from .native import NativeBackend
from .quotient import QuotientAlgebra
from .quotient_ideal import QuotientIdeal
from .submodule import ModuleBasis, OneSidedIdeal, Submodule, restored_basis
from .vector import Vector


def _shell(cls: type, rebuild: Callable[..., Any]) -> type:
    """A class whose instance turns into `rebuild(old attributes, *arguments)`, which is a `cls`.

    A pickle makes an object before it reads its attributes, so the two must be the same object.
    """

    def init(self: Any, *arguments: Any) -> None:
        self._arguments = arguments

    def become(self: Any, state: dict[str, Any]) -> None:
        new = rebuild(SimpleNamespace(**state), *vars(self).pop("_arguments", ()))
        self.__class__ = cls
        vars(self).update(vars(new))

    return type(cls.__name__, (cls,), {"__init__": init, "__setstate__": become})


def _polynomial(algebra: FreeAlgebra, encoded: dict[Any, Any]) -> Polynomial:
    return algebra._polynomial({word: algebra.ring._decode(c) for word, c in encoded.items()})


@partial(_shell, Ideal)
def _ideal(old: Any, algebra: FreeAlgebra, generators: Any, *markers_and_side: Any) -> Ideal:
    ideal = Ideal._of(RewritingSystem(algebra, generators, *markers_and_side))
    ideal.__setstate__({"part": old._part and (*old._part[:2], old._part.within)})
    return ideal


@partial(_shell, GroebnerBasis)
def _basis(old: Any) -> GroebnerBasis:
    elements = [*getattr(old, "_inner", old._elements)]  # Over ZZ[q], as the engine had them.
    source = {"backend": old._backend, "algorithm": old._algorithm, "raw": old.raw}
    data = elements, old.bound, old.complete, old.stats, source
    return groebner_basis.restored(old.ideal, data)


@partial(_shell, Homomorphism)
def _homomorphism(old: Any) -> Homomorphism:
    return homomorphism.restored(old.domain, old._images, old.codomain)


@partial(_shell, QuotientAlgebra)
def _quotient(old: Any, *arguments: Any) -> QuotientAlgebra:
    return QuotientAlgebra(*arguments, **old._options)


@partial(_shell, QuotientIdeal)
def _quotient_ideal(old: Any) -> QuotientIdeal:
    return QuotientIdeal(old.algebra, old._generators, old.preimage._system.part)


@partial(_shell, Submodule)
def _submodule(old: Any) -> Submodule:
    vectors = [Vector(old.module, f) for f in old._generators]
    return Submodule(old.module, vectors, old._marked._system.part)


@partial(_shell, OneSidedIdeal)
def _one_sided(old: Any) -> OneSidedIdeal:
    elements = [Vector(old.module, f).components()[0] for f in old._generators]
    return OneSidedIdeal(old.module, elements, old._marked._system.part)


@partial(_shell, ModuleBasis)
def _module_basis(old: Any) -> ModuleBasis:
    return restored_basis(old.submodule, old._basis._basis.portable())


@partial(_shell, ModuleMap)
def _module_map(old: Any) -> ModuleMap:
    return ModuleMap(old.domain, old._image.gens(), old._zero)


@partial(_shell, Certificate)
def _certificate(old: Any) -> Certificate:
    cofactors = Vector(old.module, old._f)._cofactors() | old._by_relations
    return Certificate(old.module, old._owner, old._member, cofactors)


@partial(_shell, Matrix)
def _matrix(old: Any) -> Matrix:
    matrix = Matrix(old.algebra, old._rows, old.shape[1])
    matrix.__setstate__({"bound": None, "complete": True, **vars(old)})
    return matrix


_MODULES: dict[str, dict[str, Any]] = {
    "algebra": {"FreeAlgebra": FreeAlgebra},
    "basis": {"GroebnerBasis": _basis},
    "bounded": {"Bounded": Bounded},
    "config": {"Settings": Settings},
    "effort": {"Spent": Spent},
    "enlarged": {"EnlargedBasis": _basis},
    "homomorphism": {"Homomorphism": _homomorphism},
    "ideal": {"Ideal": _ideal},
    "membership": {"Part": Part},
    "modules": {"__path__": []},
    "modules.free": {"FreeModule": FreeModule},
    "modules.maps": {"ModuleMap": _module_map},
    "modules.marked": {"MarkedIdeal": _ideal},
    "modules.matrix": {"Matrix": _matrix},
    "modules.results": {
        "Certificate": _certificate,
        "LiftedBasis": LiftedBasis,
        "NotMember": NotMember,
    },
    "modules.submodule": {
        "ModuleBasis": _module_basis,
        "OneSidedIdeal": _one_sided,
        "Submodule": _submodule,
    },
    "modules.vector": {"Vector": _shell(Vector, lambda old: Vector(old.module, old._f))},
    "native": {"NativeBackend": NativeBackend},
    "orders": {"Order": Order},
    "parameters": {"ParameterRing": ParameterRing},
    "polynomial": {"_restore": _polynomial},
    "presentation": {"Presentation": namedtuple("Presentation", "algebra cover relations")},
    "quotients.algebra": {"QuotientAlgebra": _quotient},
    "quotients.groups": {"AbelianGroup": AbelianGroup},
    "quotients.ideal": {"QuotientIdeal": _quotient_ideal},
    "quotients.series": {"HilbertSeries": HilbertSeries},
    "ring_names": {"parse_ring": parse_ring},
}


class _Loader:
    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(_MODULES[module.__name__.removeprefix("ncgb.")])


def spec(name: str) -> ModuleSpec | None:
    loader: Any = _Loader()
    return ModuleSpec(name, loader) if name.removeprefix("ncgb.") in _MODULES else None
