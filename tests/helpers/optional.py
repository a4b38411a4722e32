"""Packages that some tests need. Without one they skip, but in CI they fail."""

import os
from importlib.util import find_spec

import pytest


def require(*packages):
    for package in packages:
        if find_spec(package) is None:
            stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
            stop(f"{package} is not installed; pip install '.[test]' brings it")
