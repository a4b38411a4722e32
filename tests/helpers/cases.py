"""The reference cases, and other people's files, which may lie beside the checkout."""

import json
from pathlib import Path

import pytest

from ncgb import FreeAlgebra

ROOT = Path(__file__).resolve().parents[2]
_FOREIGN = ROOT.parent / "shared"
_ABSENT = "../shared/{} is absent; it is other people's, and not part of the repository"


def read_cases(*files, folder=ROOT / "tests" / "cases"):
    return [case for file in files for case in json.loads((folder / file).read_text("utf-8"))]


def load_cases(*files, **where):
    """The cases of these JSON files, as parameters for pytest."""
    return [pytest.param(case, id=case["name"]) for case in read_cases(*files, **where)]


def foreign(name):
    """The path of a file that is never committed. Without it the test skips, in CI too."""
    if not (_FOREIGN / name).exists():
        pytest.skip(_ABSENT.format(name))
    return _FOREIGN / name


def load_foreign_cases(name):
    if not (_FOREIGN / name).exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason=_ABSENT.format(name)))]
    return load_cases(name, folder=_FOREIGN)


def ideal_of(case):
    order, weights = case.get("order", "deglex"), case.get("weights")
    return FreeAlgebra(case["ring"], case["variables"], order, weights).ideal(case["generators"])
