"""List the backends: what was found, with versions, and how to install what was not."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from ncgb import BackendError
from ncgb.objects.backend import Backend, backend_names, find_backend

from ..singular import SingularBackend
from ._flags import Parser, add_json
from ._output import Status, emit, emit_json


def configure(parser: Parser) -> None:
    add_json(parser)


def run(args: Namespace) -> int:
    found = [_describe(name) for name in backend_names()]
    if args.json:
        emit_json({"backends": found})
        return Status.DONE
    width = max(len(entry["name"]) for entry in found) + 2
    for entry in found:
        first = entry["version"] or f"not available: {entry['reason']}"
        others = (f"{'':<{width}}also {other}" for other in entry.get("others", ()))
        emit([f"{entry['name']:<{width}}{first}", *others])
    return Status.DONE


def _describe(name: str) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": name, "available": False, "version": None}
    try:
        entry.update(version=find_backend(name).version(), available=True)
    except BackendError as error:
        entry["reason"] = str(error)
    except Exception as error:  # A third party's backend must not hide the others.
        entry["reason"] = f"it cannot be loaded: {error!r}"
    if name == "singular":
        versions = {source: _version(b) for source, b in SingularBackend._installed().items()}
        entry["others"] = [
            f"{version}, from {source}"
            for source, version in versions.items()
            if version not in (None, entry["version"])
        ]
    return entry


def _version(backend: Backend) -> str | None:
    try:
        return backend.version()
    except BackendError:
        return None
