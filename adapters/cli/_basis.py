"""Print the canonical strong Gröbner basis, one element a line.

The last line says "complete" or "settled up to length d". Without a bound the run goes on
until the basis is proven complete, which may be never; Ctrl-C prints what it has reached.

examples:
  ncgb basis problem.txt --bound 8
  ncgb basis problem.xml --ring 'GF(32003)' --bound none --timeout 60 --json
  ncgb basis problem.txt --bound 20 --checkpoint run.json
"""

from __future__ import annotations

from argparse import Namespace

from ._flags import Parser, add_file, add_json, add_problem_flags, add_run_flags
from ._output import Status, conclude, emit, emit_json, last_line, texts_of
from ._running import ideal_of, reach, read_problem, run_options


def configure(parser: Parser) -> None:
    add_file(parser)
    add_json(parser)
    parser.add_argument(
        "--checkpoint",
        metavar="PATH",
        help="save the run there as it goes; the same command then continues from there",
    )
    add_problem_flags(parser)
    add_run_flags(parser, scheduler=True)


def run(args: Namespace) -> int:
    problem = read_problem(args)
    A = problem.algebra
    options = run_options(args)
    if args.checkpoint is not None:
        options["checkpoint"] = args.checkpoint
        _stop_on_sigterm(args)
    basis = reach(ideal_of(problem, args.file), problem.bound, **options)
    advice = "; the basis may be infinite, so try --bound N" * (problem.bound is None)
    status = conclude(basis.stopped, args, advice)
    if "unsaved" in basis.stats:
        status = status or Status.BAD_INPUT
    if args.json:
        emit_json(
            {
                **A._header(),
                "bound": basis.bound,
                "complete": basis.complete,
                "generators": texts_of(problem.generators, basis),
                "basis": basis._basis.texts(),
                "stats": basis.stats,
            }
        )
    else:
        emit([*basis._basis.texts(), last_line(basis)])
    return status


def _stop_on_sigterm(args: Namespace) -> None:
    """A batch system or a shutdown asks with SIGTERM before it kills."""
    import signal
    import threading

    if threading.current_thread() is threading.main_thread():
        before = signal.signal(signal.SIGTERM, signal.default_int_handler)
        args.cleanup.callback(signal.signal, signal.SIGTERM, before)
