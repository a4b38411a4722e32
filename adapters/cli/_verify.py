"""Check a claimed basis, ours or another system's, without the compiled kernel.

RESULT is a JSON problem file with "basis", and optionally "bound" and "complete", as
`ncgb basis --json` prints it; or a checkpoint. The elements must follow from the generators, the
generators must reduce to zero, nothing may be owed up to the bound, and the basis must be
complete if it says so.

The answer is "valid", or with a reason "invalid" (exit status 1) or "undecided".

example:
  ncgb basis problem.txt --json | ncgb verify -
"""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING, Any

from ncgb import GroebnerBasis, InputError, load, verify
from ncgb.support.limits import excerpt

from ._flags import CHOICES, Parser, add_json, add_problem_flags, add_run_flags
from ._output import UNANSWERED, Status, emit, emit_json, explain, status_after, stop_behind
from ._running import ideal_of, is_stored, read_problem, run_options

if TYPE_CHECKING:
    from ncgb import FreeAlgebra, Polynomial


def configure(parser: Parser) -> None:
    parser.add_argument("file", metavar="RESULT", help="the JSON file, or - for standard input")
    add_json(parser)
    add_problem_flags(parser)
    add_run_flags(parser, unused=CHOICES)


def run(args: Namespace) -> int:
    problem = read_problem(args)
    claims = problem.extras
    if is_stored(problem, args.file):
        stored = load(args.file)
        claims = {
            "basis": stored._basis.texts(),
            "complete": stored.complete,
            "stats": stored.stats,
        }
        problem = problem._replace(bound=stored.bound) if args.bound is None else problem
    try:
        elements = _elements(problem.algebra, claims.get("basis"))
        complete = claims.get("complete")
        if not isinstance(complete, bool | None):
            raise InputError(f'"complete" is true or false, not {excerpt(complete)}')
    except InputError as error:
        raise InputError(error.cause, source=args.file) from None
    ideal, bound = ideal_of(problem, args.file), problem.bound
    basis: list[Polynomial] | GroebnerBasis = elements
    if isinstance(stats := claims.get("stats"), dict) and bound is not None:
        basis = GroebnerBasis(ideal, elements, bound=bound, complete=bool(complete), stats=stats)
    timeout = run_options(args)["timeout"]
    result: dict[str, Any]
    try:
        verdict = verify(basis, ideal, bound=bound, complete=complete, timeout=timeout)
    except UNANSWERED as error:
        result = {"valid": None, "reason": explain(error)}
        line, status = f"undecided: {explain(error)}", status_after(stop_behind(error), args)
    else:
        result, line, status = {"valid": True}, "valid", Status.DONE
        if not verdict:
            result = {"valid": False, "reason": verdict.reason, "witness": str(verdict.witness)}
            line, status = f"invalid: {verdict.reason}", Status.FAULT
    if args.json:
        emit_json(result)
    else:
        emit([line])
    return status


def _elements(algebra: FreeAlgebra, texts: Any) -> list[Polynomial]:
    if not isinstance(texts, list):
        raise InputError('expected JSON with a list "basis", as ncgb basis --json prints it')
    elements = []
    for index, text in enumerate(texts):
        try:
            if isinstance(text, bool) or not isinstance(text, str | int):
                raise InputError(f'an element is a text such as "x*y - 1", not {excerpt(text)}')
            elements.append(algebra(text))
        except InputError as error:
            column = f" at column {error.column}" if error.column else ""
            raise InputError(f"in basis[{index}]{column}, {error.cause}") from None
    return elements
