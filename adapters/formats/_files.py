"""From bytes in any usual encoding to text, and back to a file, all or nothing."""

from __future__ import annotations

import codecs
import sys

from ncgb import InputError
from ncgb.support import limits
from ncgb.support.atomic_write import reason_of, write_file

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(name: str) -> str:
    try:
        if name != "-":
            with open(name, "rb") as file:
                data = file.read(limits.MAX_FILE_BYTES + 1)
        elif hasattr(sys.stdin, "buffer"):
            data = sys.stdin.buffer.read(limits.MAX_FILE_BYTES + 1)
        else:
            data = sys.stdin.read().encode() if sys.stdin else b""
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {reason_of(error)}") from None
    limits.check(len(data), limits.MAX_FILE_BYTES, "bytes in a file")
    return tidy(_decode(data))


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if not encoding and max(even, odd) > len(data[:400]) // 4:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"it is not valid {encoding.upper()}; save it as UTF-8") from None
        # Byte by byte, so that one old comment does not spoil the UTF-8 around it.
        legacy = bytes(range(128, 256)).decode("cp1252", "replace")
        text = data.decode("utf-8", "surrogateescape").translate(dict(enumerate(legacy, 0xDC80)))
    if "\0" in text:
        raise InputError("it is not a text file; unpack it, or save it as plain text")
    return text


def tidy(text: str) -> str:
    """`text` with one kind of line end, and no marks or Markdown fences at its ends."""
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        return text[text.index("\n") :].rstrip().removesuffix("```")
    return text


def write_text(name: str, text: str) -> None:
    if name == "-":
        sys.stdout.write(text)
    else:
        write_file(name, text.encode())
