"""JSON within the limits, and the places of its values in the text."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

from ncgb import InputError
from ncgb.support import limits
from ncgb.support.limits import excerpt
from ncgb.syntax.tokens import error_at

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TRAILING_COMMA = re.compile(r",\s*+(?=[]}])")
_SPACES = dict.fromkeys(map(ord, "\xa0\u2009\u202f"), " ")


def decode(text: str) -> Any:
    limits.check(text.count(","), limits.MAX_JSON_VALUES, "values in a JSON file")
    limits.check(text.count("[") + text.count("{"), 2 * limits.MAX_TERMS, "brackets in a JSON file")
    try:
        return json.loads(
            text if text.isascii() else text.translate(_SPACES),
            object_pairs_hook=_object,
            # Python refuses a long integer; as text it is still a coefficient.
            parse_int=lambda digits: int(digits) if len(digits) < 30 else digits,
            strict=False,
        )
    except json.JSONDecodeError as error:
        cause = error.msg.lower().removesuffix(" at").removesuffix(" starting")
        # Before Python 3.13 the error points at the bracket, and since then at the comma.
        comma = text.rfind(",", 0, error.pos + 1)
        trailing = _TRAILING_COMMA.match(text, max(comma, 0))
        if trailing and error.pos <= trailing.end():
            error.pos = trailing.end()
            cause = "remove the comma before this bracket"
        elif text.startswith(("//", "/*", "#"), error.pos):
            cause = 'it has no comments; use a key such as "comment", or the plain text format'
        elif text.startswith(("'", "“"), error.pos):
            cause = 'texts stand in straight double quotes, as in "x*y"'
        elif "escape" in cause:
            cause += "; double a backslash, and save the file as UTF-8"
        raise error_at(text, error.pos, f"not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError("too large: the JSON is nested too deeply") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) is not value and found[key] != value:
            raise InputError(f"the key {excerpt(key)} is given twice; keep one")
    return found


def position(text: str, path: Sequence[str | int], offset: int | None = None) -> int:
    """Where the value at `path` starts in valid JSON; for a string, its character at `offset`."""
    here: list[Any] = []
    for match in re.finditer(rf'(?s)({_STRING})(\s*:)?|[^\s,"\[\]{{}}]+|\S', text):
        if match[2]:
            here[-1] = json.loads(match[1], strict=False)
        elif match[0] in "]}":
            here.pop()
        elif match[0] == ",":
            here[-1] = here[-1] + 1 if isinstance(here[-1], int) else None
        elif here == list(path):
            if offset is None or not match[1]:
                return match.start()
            before = re.match(rf"(?s)(?:\\u....|\\.|.){{0,{offset}}}+", match[1][1:])
            return match.start() + 1 + (before.end() if before else 0)
        elif match[0] in "[{":
            here.append(0 if match[0] == "[" else None)
    return 0
