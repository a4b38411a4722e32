"""Writing a file all or nothing."""

from __future__ import annotations

import contextlib
import os
import re
import stat

from ..errors import InputError


def write_file(name: str, data: bytes) -> None:
    """Whatever happens, even to the machine, the file holds its old content or the new."""
    try:
        if os.path.exists(name) and not os.path.isfile(name):
            with open(name, "wb") as device:
                device.write(data)
        else:
            _replace(os.path.realpath(name), data)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write it: {reason_of(error)}", source=name) from None


def remove_drafts(name: str) -> None:
    """Remove what a process that was killed while it wrote this file left beside it."""
    with contextlib.suppress(OSError, ValueError):
        folder, prefix = os.path.split(_draft_prefix(os.path.realpath(name)))
        for entry in os.listdir(folder):
            if re.fullmatch(re.escape(prefix) + "[0-9a-f]{12}", entry):
                os.remove(os.path.join(folder, entry))


def reason_of(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()


def _draft_prefix(path: str) -> str:
    folder, base = os.path.split(path)
    return os.path.join(folder, f".{base[-55:]}.ncgb-")


def _replace(path: str, data: bytes) -> None:
    mode = None
    if os.path.exists(path):
        # Renaming alone would get past a file that is read-only.
        with open(path, "ab") as old:
            mode = stat.S_IMODE(os.fstat(old.fileno()).st_mode)
    draft = _draft_prefix(path) + os.urandom(6).hex()
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            os.chmod(draft, mode)
        os.replace(draft, path)
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)
