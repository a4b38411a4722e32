"""Compare the native basis with Singular's, and where they differ say which is wrong.

The exit status is 1 if either is at fault. With --random, the ideals are drawn from the seed;
--ring, --order and --bound then fix what is otherwise drawn too. --timeout is for each ideal.

examples:
  ncgb check problem.txt --bound 7
  ncgb check problem.txt --shrink --script report.sing
  ncgb check examples/*.json --json
  ncgb check --random 1000 --seed 1
"""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ncgb import Ideal, InputError, NcgbError, Undecided
from ncgb.objects.backend import find_backend

from ..checks import Campaign, Comparison, campaign, crosscheck, shrink
from ..checks._campaign import OUTCOMES, Case
from ..formats._files import write_text
from ._flags import NO_BOUND, Parser, _count, add_json, add_problem_flags, add_run_flags
from ._output import UNANSWERED, Status, emit, emit_json, explain, say, status_after, stop_behind
from ._running import read_problem, run_options

_TERMS_SHOWN = 12


def configure(parser: Parser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="*", help="problem files, or - for standard input")
    add("--shrink", action="store_true", help="on a fault, find a smaller input that has it too")
    add(
        "--script",
        metavar="PATH",
        help="write a standalone Singular script; with several ideals PATH is a folder, "
        "which gets one for each fault",
    )
    add("--random", type=_count, metavar="N", help="check this many random ideals")
    add("--seed", type=int, metavar="S", help="the seed of the random ideals (default: 0)")
    add_json(parser)
    add_problem_flags(parser)
    add_run_flags(parser, scheduler=True)


def run(args: Namespace) -> int:
    if bool(args.files) == bool(args.random):
        raise InputError("give either problem files or --random N (see ncgb check --help)")
    if args.seed is not None and not args.random:
        raise InputError("--seed belongs to --random N")
    options = run_options(args)
    find_backend(options["backend"] or "singular").version()
    if args.random:
        return _run_campaign(args, options)
    if len(args.files) > 1:
        return _run_many(args, options)
    problem = read_problem(args, args.files[0])
    try:
        found = crosscheck(problem.algebra.ideal(problem.generators), problem.bound, **options)
    except UNANSWERED as error:
        say(explain(error))
        if args.json:
            emit_json({"agree": None, "reason": explain(error)})
        else:
            emit(["undecided"])
        return status_after(stop_behind(error), args)
    result = _result(found, args, options)
    if args.json:
        emit_json(result)
    else:
        emit(_lines(result))
    if args.script:
        write_text(args.script, result.script)
    return Status.FAULT if found.wrong else Status.DONE


class _Result(dict[str, Any]):
    """What is printed of a comparison, and its script."""

    script = ""


def _result(found: Comparison, args: Namespace, options: dict[str, Any]) -> _Result:
    result = _Result(_verdict(found))
    if found.wrong and args.shrink:
        found = shrink(found, **{**options, "timeout": options["timeout"] or 60})
        result["shrunk"] = {**_problem(found.ideal, found.bound), **_verdict(found)}
    result.script = found.script() if args.script else ""
    return result


def _verdict(found: Comparison) -> dict[str, Any]:
    result: dict[str, Any] = {"agree": found.agree, "bound": found.bound, "reason": found.reason}
    if found.wrong:
        result.update(wrong=found.wrong, fault=found.fault, witness=str(found.witness))
    if found.certificate is not None:
        A = found.ideal.algebra
        result["certificate"] = [[str(A(c)), str(u), i, str(v)] for c, u, i, v in found.certificate]
    return {**result, "elements": {name: len(basis) for name, basis in found.bases.items()}}


def _problem(ideal: Ideal, bound: int) -> dict[str, Any]:
    return {
        **ideal.algebra._header(),
        "bound": bound,
        "generators": [str(f) for f in ideal.gens()],
    }


def _lines(result: dict[str, Any]) -> Iterator[str]:
    sizes = ", ".join(f"{name} {n}" for name, n in result["elements"].items())
    scope = f"up to length {result['bound']} (elements: {sizes})"
    if result["agree"] is not False:
        yield f"agree {scope}" if result["agree"] else f"differ {scope}; {result['reason']}"
        return
    yield f"{result['wrong']} is wrong {scope}"
    yield f"  {result['reason']}"
    yield f"  witness: {result['witness']}"
    if terms := result.get("certificate"):
        products = ("*".join(x for x in (u, f"f{i}", v) if x != "1") for _, u, i, v in terms)
        shown = [
            f"({term[0]})*{p}" for term, p in zip(terms[:_TERMS_SHOWN], products, strict=False)
        ]
        rest = f" + ... ({len(terms)} terms; --json has all)" * (len(terms) > _TERMS_SHOWN)
        yield f"  in the generators f0, f1, ... it is {' + '.join(shown)}{rest}"
        yield "  and no leading term of that basis divides its own"
    elif result["fault"] == "missing":
        yield "  no leading term of that basis divides its own; a certificate took too long"
    if shrunk := result.get("shrunk"):
        yield f"  shrunk: {_in_short(shrunk)}, witness {shrunk['witness']}"


def _in_short(problem: dict[str, Any]) -> str:
    weights = f" {problem['weights']}" if problem["weights"] else ""
    algebra = f"{problem['ring']}<{', '.join(problem['variables'])}>, {problem['order']}{weights}"
    return f"({', '.join(problem['generators'])}) in {algebra}, bound {problem['bound']}"


def _keep_script(args: Namespace, name: str, result: _Result) -> None:
    if args.script and result["agree"] is False:
        os.makedirs(args.script, exist_ok=True)
        result["script"] = os.path.join(args.script, f"{name}.sing")
        write_text(result["script"], result.script)


def _run_many(args: Namespace, options: dict[str, Any]) -> int:
    """A file that cannot be checked is reported, and the others are still checked."""
    results: list[dict[str, Any]] = []
    statuses = set()
    for number, file in enumerate(args.files, 1):
        try:
            problem = read_problem(args, file)
            found = crosscheck(problem.algebra.ideal(problem.generators), problem.bound, **options)
        except NcgbError as error:
            is_open = isinstance(error, Undecided)
            statuses.add(status_after(stop_behind(error), args) if is_open else Status.BAD_INPUT)
            say(str(error) if getattr(error, "source", None) else f"{file}: {error}")
            results.append({"file": file, "agree": None, "error": str(error)})
            continue
        except KeyboardInterrupt:
            say("interrupted; this is what was reached")
            statuses.add(Status.INTERRUPTED)
            break
        result = _result(found, args, options)
        _keep_script(args, f"{number}-{os.path.splitext(os.path.basename(file))[0]}", result)
        results.append({"file": file, **result})
        statuses.add(Status.FAULT if found.wrong else Status.DONE)
        if not args.json:
            first, *rest = _lines(result)
            emit([f"{file}: {first}", *rest])
    answers = [result["agree"] for result in results]
    if args.json:
        agree = False not in answers and (answers.count(True) == len(args.files) or None)
        emit_json({"agree": agree, "results": results})
    else:
        failed = sum("error" in result for result in results)
        emit(
            [
                f"{answers.count(True)} agree, {answers.count(False)} with a fault, "
                f"{answers.count(None) - failed} explained by the bound, {failed} not checked"
            ]
        )
    worst_first = (Status.INTERRUPTED, Status.FAULT, Status.BAD_INPUT, Status.STOPPED)
    return next((status for status in worst_first if status in statuses), Status.DONE)


def _run_campaign(args: Namespace, options: dict[str, Any]) -> int:
    if args.weights or args.bound == NO_BOUND:
        raise InputError("--random draws its own weights, and needs a bound")
    peer, seed = find_backend(options["backend"] or "singular"), args.seed or 0
    is_watched = sys.stderr is not None and sys.stderr.isatty()

    def report(case: Case) -> None:
        if is_watched:
            print(f"{case.number + 1} of {args.random}", end="\r", file=sys.stderr, flush=True)

    fixed = {"ring": args.ring, "order": args.order, "bound": args.bound}
    done = campaign(args.random, seed, report=report, **fixed, **options)
    findings = [_finding(case, peer.name, args, options, done) for case in done.findings]
    totals = {outcome: done.total(outcome) for outcome in OUTCOMES}
    faults = totals["peer_wrong"] + totals["native_wrong"]
    if args.json:
        summary = {"ideals": sum(totals.values()), "seed": seed, "peer": peer.version()}
        agree = not faults and (not findings or None)
        counts = {"totals": totals, "counts": done.counts}
        emit_json({"agree": agree, **summary, **counts, "findings": findings})
    else:
        for finding in findings:
            outcome = finding["outcome"].replace("peer", peer.name).replace("_", " ")
            witness = f", witness {finding['witness']:.80}" if "witness" in finding else ""
            shrunk = f"; shrunk: {_in_short(finding['shrunk'])}" if "shrunk" in finding else ""
            emit([f"{finding['number']}: {outcome}: {_in_short(finding)}{witness}{shrunk}"])
        emit(_table({**done.counts, "all": totals}, peer.name))
    if done.interrupted:
        say("interrupted; this is what was reached")
        return Status.INTERRUPTED
    return Status.FAULT if faults else Status.DONE


def _finding(
    case: Case, peer: str, args: Namespace, options: dict[str, Any], done: Campaign
) -> dict[str, Any]:
    finding = {"number": case.number, "outcome": case.outcome, "reason": case.reason}
    if case.witness is not None:
        wrong = "native" if case.outcome == "native_wrong" else peer
        finding.update(wrong=wrong, witness=str(case.witness))
        if (args.shrink or args.script) and not done.interrupted:
            options = {**options, "thorough": wrong == "native"}
            try:
                result = _result(crosscheck(case.ideal, case.bound, **options), args, options)
            except NcgbError as error:
                say(f"ideal {case.number}: {error}")
            else:
                _keep_script(args, f"random-{args.seed or 0}-{case.number}", result)
                finding.update({key: result[key] for key in ("shrunk", "script") if key in result})
    return {**finding, **_problem(case.ideal, case.bound)}


def _table(counts: dict[str, dict[str, int]], peer: str) -> Iterator[str]:
    heads = ["ideals", *(name.replace("peer", peer).replace("_", " ") for name in OUTCOMES)]
    width = max(map(len, ["ring", *counts]))
    yield "  ".join([f"{'ring':<{width}}", *heads])
    for ring, row in counts.items():
        cells = zip(heads, [sum(row.values()), *row.values()], strict=True)
        yield "  ".join([f"{ring:<{width}}", *(f"{n:>{len(head)}}" for head, n in cells)])
