"""The flags that the subcommands share."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from ncgb import InputError
from ncgb.support import limits
from ncgb.support.limits import excerpt

from ._output import emit

NO_BOUND = -1
"""What `--bound none` gives."""

CHOICES = ("--backend", "--algorithm")

_NONE = ("none", "null", "inf", "infinity")


class Parser(argparse.ArgumentParser):
    """Takes flags anywhere, reads ``-x*y`` as a polynomial, and fails in one line."""

    def __init__(self, prog: str, description: str | None) -> None:
        super().__init__(
            prog,
            description=description,
            # To ask the terminal for its width, argparse would load shutil on every run.
            formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=100),
            allow_abbrev=False,
        )

    def parse(self, argv: list[str]) -> argparse.Namespace:
        if "-h" not in argv and "--help" not in argv:
            self.usage = ""  # Else argparse lays it out on every run, which takes a millisecond.
        # Python's intermixed parsing forgets a "--" between its two passes.
        return self.parse_args(argv) if "--" in argv else self.parse_intermixed_args(argv)

    def _parse_optional(self, arg_string: str) -> Any:
        is_flag = arg_string.startswith("--") or arg_string == "-h"
        return super()._parse_optional(arg_string) if is_flag else None

    def print_help(self, file: Any = None) -> None:
        emit([self.format_help().rstrip()])

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message:.300} (see {self.prog} --help)")


def add_file(parser: Parser) -> None:
    parser.add_argument("file", metavar="FILE", help="the problem file, or - for standard input")


def add_json(parser: Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_problem_flags(parser: Parser) -> None:
    """The flags that `read_problem` looks at."""
    add = parser.add_argument_group("overriding the file").add_argument
    add("--ring", help="ZZ, QQ, GF(p), Zmod(m), GF(9,a), QQ(q), ZZ[q], ...")
    add("--order", help="deglex, degrightlex, elimlex, elimrightlex or wlex")
    add("--weights", metavar="W,...", help="a weight for each variable, such as 1,2,1")
    add(
        "--bound",
        type=_bound,
        metavar="N",
        help="settle the words up to this length; 'none' drops the file's bound",
    )


def add_run_flags(parser: Parser, *, scheduler: bool = False, unused: Sequence[str] = ()) -> None:
    """The flags that `run_options` looks at.

    The `unused` ones are taken and not listed, so that one set of flags serves every command.
    """
    group = parser.add_argument_group("the run")

    def add(flag: str, help: str, **details: Any) -> None:
        group.add_argument(flag, help=argparse.SUPPRESS if flag in unused else help, **details)

    add("--timeout", type=_seconds, metavar="SECONDS", help="stop then, and print what was reached")
    add(
        "--memory-limit",
        type=_size,
        metavar="SIZE",
        help="stop likewise at this much memory, such as 500M or 8G, or 'none' "
        "(default: three quarters of the machine's)",
    )
    add("--threads", type=_count, metavar="N", help="default: one for each core, up to 8")
    if scheduler:
        add("--scheduler", metavar="ADDRESS", help="spread the work over this Dask cluster")
    else:
        parser.set_defaults(scheduler=None)
    add("--backend", metavar="NAME", help="native (default) or singular")
    add("--algorithm", metavar="NAME", help="f4 (default), buchberger or lifting")


def _refuse(text: str, expected: str) -> NoReturn:
    raise argparse.ArgumentTypeError(f"expected {expected}, not {excerpt(text)}")


def _bound(text: str) -> int:
    if text.lower() in _NONE:
        return NO_BOUND
    if not re.fullmatch("[0-9]{1,9}", text) or int(text) > limits.MAX_WORD_LENGTH:
        _refuse(text, f"a whole number from 0 to {limits.MAX_WORD_LENGTH:,}, or 'none'")
    return int(text)


def _count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text) or not int(text):
        _refuse(text, "a whole number from 1 up")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        _refuse(text, "a number of seconds")
    return seconds


def _size(text: str) -> int:
    """Bytes; 0 for no limit."""
    if text.lower() in _NONE:
        return 0
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]{1,9})?) ?(?:([kmgt])i?)?b?", text.lower())
    size = int(float(match[1]) * 1024 ** " kmgt".index(match[2] or " ")) if match else 0
    if size < 2**20:
        _refuse(text, "a size from 1M up, such as 500M or 8G, or 'none'")
    return size
