"""Singular:Letterplace as a backend, driven through pexpect. See docs/singular.md."""

from ._backend import SingularBackend
from ._errors import SingularCrash, SingularError, SingularTimeout

__all__ = ["SingularBackend", "SingularCrash", "SingularError", "SingularTimeout"]

# Pickles name them here, so that the files behind may move.
for _name in __all__:
    globals()[_name].__module__ = __name__
