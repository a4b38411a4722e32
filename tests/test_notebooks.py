"""The notebooks run, and their committed outputs are what they give.

`python -m tests.test_notebooks [NOTEBOOK...]` runs them and stores the new outputs.
"""

import os
import sys
import tempfile
from pathlib import Path
from unittest import mock

import pytest

from tests.helpers.optional import require

NOTEBOOKS = sorted((Path(__file__).resolve().parents[1] / "notebooks").glob("*.ipynb"))


def executed(path):
    import nbformat
    from nbclient import NotebookClient

    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        search = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = {"PATH": search, "DOT_SAGE": folder, "IPYTHONDIR": folder}
        with mock.patch.dict(os.environ, environment):
            # A user's own choice would keep the pictures out of the notebook.
            os.environ.pop("MPLBACKEND", None)
            client = NotebookClient(notebook, timeout=600, record_timing=False)
            client.coalesce_streams = True
            client.execute(cwd=folder)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            # Progress lines come only on a slow machine.
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
    notebook.metadata = {"kernelspec": notebook.metadata.kernelspec}
    return notebook


def shown(cell):
    """The outputs as text; of a picture, only that there is one."""
    for output in cell.get("outputs", ()):
        data = output.get("data", {})
        yield "picture" if "image/png" in data else output.get("text") or dict(data)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook(path):
    require("nbclient", "ipykernel", "matplotlib", "passagemath_combinat", "passagemath_singular")
    import nbformat

    stored = nbformat.read(path, as_version=4)
    for old, new in zip(stored.cells, executed(path).cells, strict=True):
        remedy = "if the new output is right, run python -m tests.test_notebooks"
        assert list(shown(new)) == list(shown(old)), f"{old.source}\n{remedy}"


if __name__ == "__main__":
    import nbformat

    for path in sys.argv[1:] or NOTEBOOKS:
        nbformat.write(executed(path), path)
