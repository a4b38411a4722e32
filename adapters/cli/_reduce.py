"""Print the normal form of each polynomial, one a line.

The last line says whether the basis is "complete" or "settled up to length d". With neither a
bound nor a timeout, the basis gets ten seconds. The polynomial -h must follow "--".

examples:
  ncgb reduce problem.txt 'z*y*x' '-2xy + 1'
  ncgb reduce problem.txt - < polynomials.txt
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ncgb.effort import Effort
from ncgb.support.settings import settings

from ._flags import Parser, add_file, add_json, add_problem_flags, add_run_flags
from ._output import UNANSWERED, conclude, emit, emit_json, last_line, say, stop_behind, texts_of
from ._running import reach, read_polynomials, read_problem, run_options

if TYPE_CHECKING:
    from ncgb.basis import GroebnerBasis
    from ncgb.ideal import Ideal

# What a proof of completeness may take, once the normal forms no longer depend on it.
_SECONDS_FOR_PROOF = 0.5
# What the division may take after the timeout.
_SECONDS_OVER = 0.7


def configure(parser: Parser) -> None:
    add_file(parser)
    parser.add_argument(
        "polynomials",
        metavar="POLY",
        nargs="+",
        help="a polynomial, or - for those on standard input",
    )
    add_json(parser)
    add_problem_flags(parser)
    add_run_flags(parser, scheduler=True)


def run(args: Namespace) -> int:
    problem = read_problem(args)
    polynomials = read_polynomials(args, problem.algebra, args.polynomials)
    effort = Effort(problem.bound, args.timeout)
    ideal, options = problem.algebra.ideal(problem.generators), run_options(args)
    if problem.bound is None:
        basis = _unbounded(ideal, max(0, *(f.degree() for f in polynomials)), options)
    else:
        basis = reach(ideal, problem.bound, **options)
    if basis.stopped == "timeout" and args.timeout is None:
        budget = f"{settings.budget:g} seconds"
        say(f"the basis was not finished in {budget}; give --bound, or a larger --timeout")
    # A run that met the memory limit still holds that memory, and would meet it again at once.
    if basis.stopped == "memory":
        settings.memory_limit = None
    forms: Sequence[str | None] = [None] * len(polynomials)
    stopped = basis.stopped
    try:
        if args.timeout is None or args.backend not in (None, "native"):
            forms = texts_of(basis.normal_forms(polynomials), basis)
        else:
            effort = Effort(None, max(effort.seconds(), _SECONDS_OVER))
            forms = texts_of(effort.normal_forms(basis, polynomials), basis)
    except UNANSWERED as error:
        stopped = stopped if stopped == "interrupt" else stop_behind(error)
    status = conclude(stopped, args)
    if args.json:
        emit_json({"normal_forms": forms, "complete": basis.complete, "bound": basis.bound})
    else:
        emit([*(form or "undecided" for form in forms), last_line(basis)])
    return status


def _unbounded(ideal: Ideal, degree: int, options: dict[str, Any]) -> GroebnerBasis:
    """As much basis as the time allows; of a graded ideal, little more than `degree` needs."""
    timed = options if options["timeout"] is not None else {**options, "timeout": settings.budget}
    if not ideal._is_graded():
        basis = reach(ideal, None, **timed)
    else:
        basis = reach(ideal, degree, **timed)
        if not basis.complete and not basis.stopped and options["backend"] in (None, "native"):
            seconds = min(_SECONDS_FOR_PROOF, timed["timeout"])
            further = reach(ideal, None, **{**options, "timeout": seconds})
            basis = further if further.complete or further.stopped == "interrupt" else basis
    return basis
