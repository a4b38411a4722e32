"""Gröbner bases in free associative algebras, over the integers and over fields."""

import gc as _gc
import os as _os
import typing as _typing

# Loading makes many objects and no garbage, so the collector would only slow it.
_collects = _gc.isenabled()
_gc.disable()
try:
    from .support import own_flint as _own_flint  # noqa: F401

    # isort: split
    from .coefficients.ring_parser import parse_ring
    from .coefficients.rings import GF, QQ, ZZ, Ring, Zmod
    from .errors import BackendError, InputError, Interrupted, NcgbError, NcgbWarning, Undecided
    from .objects.free_algebra import FreeAlgebra
    from .objects.groebner_basis import GroebnerBasis, load
    from .objects.ideal import Ideal
    from .polynomials.polynomial import Polynomial
    from .support.settings import settings
    from .support.version import VERSION as _VERSION
finally:
    if _collects:
        _gc.enable()

# In a checkout adapters/ lies beside this package. Without symbolic links, it is found there.
if not _os.path.isdir(_os.path.join(__path__[0], "adapters")):
    __path__.append(_os.path.dirname(__path__[0]))

# Loaded on first use, to keep the start of a small run short.
_LAZY = {
    "Verdict": "objects.verification",
    "verify": "objects.verification",
    "groebner_bases": "objects.batches",
    "modular_bases": "objects.batches",
}

if _typing.TYPE_CHECKING:
    from . import algebras
    from .objects.batches import groebner_bases, modular_bases
    from .objects.verification import Verdict, verify
else:

    def __getattr__(name):
        from importlib import import_module

        if name == "algebras":
            return import_module(".algebras", __name__)
        if name not in _LAZY:
            raise AttributeError(f"module 'ncgb' has no attribute {name!r}")
        return getattr(import_module(f".{_LAZY[name]}", __name__), name)

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = [
    "GF",
    "QQ",
    "ZZ",
    "BackendError",
    "FreeAlgebra",
    "GroebnerBasis",
    "Ideal",
    "InputError",
    "Interrupted",
    "NcgbError",
    "NcgbWarning",
    "Polynomial",
    "Ring",
    "Undecided",
    "Verdict",
    "Zmod",
    "algebras",
    "groebner_bases",
    "load",
    "modular_bases",
    "parse_ring",
    "settings",
    "verify",
]

__version__ = _VERSION
