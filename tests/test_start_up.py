"""What `import ncgb` and a small run load."""

import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "ncgb"
HEAVY = {"sympy", "pexpect", "sage", "dask", "distributed", "matplotlib", "numpy"}


@pytest.mark.parametrize(
    "code",
    [
        "import ncgb",
        "from ncgb.adapters.cli import main; assert main(['basis', 'examples/torsion.txt']) == 0",
    ],
)
def test_no_heavy_package_is_loaded(code):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    printed = subprocess.check_output(command, cwd=PACKAGE.parent, encoding="utf-8", timeout=60)
    loaded = set(printed.splitlines()[-1].split())
    assert "ncgb" in loaded
    assert not loaded & HEAVY
