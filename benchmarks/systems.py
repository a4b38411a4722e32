"""How each system is run on a case. Its answer is kept as the digest of its canonical texts."""

from __future__ import annotations

import compileall
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any, Protocol

import ncgb.adapters
from ncgb import BackendError, Polynomial, settings
from ncgb.adapters.formats import Problem, write
from ncgb.adapters.singular import SingularBackend
from ncgb.adapters.singular._calls import _OPENING, timed
from ncgb.adapters.singular._canonical import canonical, remainders
from ncgb.adapters.singular._language import SHORTEST_RING, Language, show
from ncgb.adapters.singular._locate import locate
from ncgb.adapters.singular._process import LIBRARY
from ncgb.objects.backend import find_backend

from .cases import Case
from .families import random_polynomials
from .process import Finished, measure

Measurement = dict[str, Any]
"""`seconds` and `megabytes`, with `at_least` if the limit ended the run, or else `error`.

An answer adds `sha256` and `elements`; the command `ncgb basis` adds `phases`.
"""


def digest(texts: Iterable[str]) -> str:
    return sha256("\n".join(texts).encode()).hexdigest()


class Job:
    """A case with its input read, and a folder for the files that the systems need."""

    def __init__(self, case: Case, folder: Path) -> None:
        self.case, self.folder, self.problem = case, folder, case.problem()
        self.algebra = self.problem.algebra
        if self.problem.bound is None:
            raise BackendError("it has no bound; give --bound")
        self.bound: int = self.problem.bound
        self.ideal = self.algebra.ideal(self.problem.generators)
        self.polynomials = tuple(random_polynomials(self.algebra, *case.polynomials, self.bound))
        self.files = [folder / "problem.json"]
        write(Problem(self.algebra, self.problem.generators, self.bound), self.files[0])
        if self.polynomials:
            self.files.append(folder / "polynomials.json")
            write(Problem(self.algebra, self.polynomials), self.files[1])

    def fingerprint(self) -> str:
        return digest(path.read_text("utf-8") for path in self.files)

    def length(self) -> int:
        """The bound for a peer, which would drop or refuse a longer generator."""
        return max([self.bound, SHORTEST_RING, *(f.degree() for f in self.problem.generators)])


class System(Protocol):
    name: str
    version: str

    def run(self, job: Job) -> Measurement | None:
        """None if the case is not for this system."""


def _answer(texts: Sequence[str]) -> Measurement:
    return {"sha256": digest(texts), "elements": len(texts)}


class Ncgb:
    """The clock time of the whole command, start-up and printing included; or that of a call."""

    def __init__(self, threads: int, limit: float) -> None:
        self.threads, self.limit = threads, limit * threads
        self.name = "ncgb" if threads == 1 else f"ncgb, {threads} threads"
        self.version = find_backend("native").version()
        # As pip does when it installs. With PYTHONDONTWRITEBYTECODE a checkout has no bytecode.
        for folder in (*ncgb.__path__, *ncgb.adapters.__path__):
            compileall.compile_dir(folder, quiet=2)

    def run(self, job: Job) -> Measurement:
        problem, *polynomials = job.files
        threads, whole = str(self.threads), job.case.task == "command"
        if whole:
            script = "from ncgb.adapters.cli import main; raise SystemExit(main())"
            arguments = ["-c", script, "basis", str(problem), "--json", "--threads", threads]
        else:
            arguments = ["-m", "benchmarks.calls", str(problem), threads, *map(str, polynomials)]
        done = measure([sys.executable, *arguments], self.limit)
        cost = {"seconds": done.seconds, "megabytes": done.megabytes}
        if done.over_limit and whole:
            return {**cost, "at_least": True}
        if done.status:
            return {"error": done.complaint()}
        result = json.loads(done.output)
        if not whole:
            return {**cost, "seconds": result["seconds"], **_answer(result["answer"])}
        engine, phases = result["stats"]["seconds"], result["stats"]["phases"]
        phases["rest of the engine"] = max(engine - sum(phases.values()), 0)
        phases["start-up and text"] = done.seconds - engine
        return {**cost, **_answer(result["basis"]), "phases": phases}


def _peer(command: Sequence[str | Path], limit: float) -> tuple[Finished, Measurement]:
    """Run a script that prints the processor's milliseconds before its call, and those in it."""
    done = measure(command, limit, settings.memory_limit or 0)
    marks = dict(re.findall(r"(?m)^@(started|milliseconds) (\d+)$", done.output))
    cost: Measurement = {"megabytes": done.megabytes}
    # Singular goes on after an error, and exits as if there had been none.
    if error := re.search(r"(?m)^   \? (.*)", done.output):
        return done, {"error": error[1]}
    if done.over_limit and marks.keys() == {"started"}:
        seconds = done.processor_seconds - int(marks["started"]) / 1000
        return done, {**cost, "seconds": seconds, "at_least": True}
    if "milliseconds" not in marks or (done.status and not done.over_limit):
        return done, {
            "error": "the limit passed before the call began"
            if done.over_limit
            else done.complaint()
        }
    return done, {**cost, "seconds": int(marks["milliseconds"]) / 1000}


def _texts(job: Job, polynomials: Iterable[Any]) -> list[str]:
    return [str(job.algebra._polynomial(terms)) for terms in polynomials]


class Singular:
    """The processor time inside `twostd`, or inside `reduce`."""

    name = "Singular"

    def __init__(self, limit: float) -> None:
        self.limit, self.binary = limit, locate(None)
        self.version = SingularBackend(self.binary).version().partition(" at ")[0]

    def run(self, job: Job) -> Measurement | None:
        if job.case.task == "call":
            return None
        language, setting = Language(job.algebra.ring, job.algebra.order), job.ideal._system.setting

        def ideal(name: str, polynomials: Iterable[Polynomial]) -> str:
            return language.ideal(name, (f._terms for f in polynomials))

        if job.polynomials:
            basis = job.ideal.groebner_basis(job.bound)
            inputs = [ideal("G", basis), 'attrib(G,"isSB",1);', ideal("F", job.polynomials)]
            call = "ideal J = reduce(F,G);"
        else:
            inputs, call = [ideal("I", job.ideal.gens())], "ideal J = twostd(I);"
        version = tuple(map(int, re.findall(r"\d+", self.version)))
        lines = [LIBRARY, language.algebra(job.length(), version), "short = 0;", _OPENING, *inputs]
        lines += ['"@started",timer;', timed(call, protocol=False), show("answer", "J"), "quit;\n"]
        (script := job.folder / "script.sing").write_text("\n".join(lines))
        done, result = _peer([self.binary, "-q", "--no-rc", "--no-shell", script], self.limit)
        if done.status or "error" in result:
            return result
        found = language.read_all(done.output, "answer")
        if job.polynomials:
            found = remainders(setting, (g._terms for g in basis), found)
        else:
            found = canonical(setting, found)
        return {**result, **_answer(_texts(job, found))}


class Macaulay2:
    """The processor time inside `NCGB`. Its F4 takes graded ideals over QQ and small fields."""

    name = "Macaulay2"

    def __init__(self, limit: float) -> None:
        if (binary := shutil.which("M2")) is None:
            raise BackendError("M2 was not found on PATH")
        self.limit, self.binary = limit, binary
        number = subprocess.run([binary, "--version"], capture_output=True, text=True).stdout
        self.version = f"Macaulay2 {number.strip()}"

    def run(self, job: Job) -> Measurement | None:
        ring, order = job.algebra.ring, job.algebra.order
        if not (
            job.case.task == "command"
            and ring._is_prime_field
            and ring.characteristic < 2**15
            and (order.name, order.weights) == ("deglex", None)
            and all(f.is_homogeneous() for f in job.problem.generators)
        ):
            return None
        # Its polynomials are spelled as Singular's are, but for fractions and powers.
        language = Language(ring, order)
        generators = (language.write(f._terms).replace("number", "") for f in job.ideal.gens())
        field = f"ZZ/{ring.characteristic}" if ring.characteristic else "QQ"
        lines = [
            'needsPackage "AssociativeAlgebras";',
            f"R = ({field})<|{','.join(language.names)}|>;",
            f"I = ideal apply({{{','.join(generators)}}}, f -> promote(f, R));",
            'mark = (name, t) -> << "@" << name << " " << round(1000 * t) << endl << flush;',
            'mark("started", cpuTime()); t = cpuTime();',
            f'G = NCGB(I, {job.length()}, Strategy => "F4");',
            'mark("milliseconds", cpuTime() - t);',
            'print "@answer"; scan(first entries G, f -> print toString f); print "@";',
        ]
        (script := job.folder / "script.m2").write_text("\n".join(lines))
        done, result = _peer([self.binary, "--script", script], self.limit)
        if done.status or "error" in result:
            return result
        text = re.sub(r"[()]", "", done.output)
        text = re.sub(r"(x\d+)\^(\d+)", lambda m: "*".join([m[1]] * int(m[2])), text)
        found = canonical(job.ideal._system.setting, language.read_all(text, "answer"))
        return {**result, **_answer(_texts(job, found))}
