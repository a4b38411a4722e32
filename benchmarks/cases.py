"""What is measured: the project's own inputs, or a folder of problem files."""

from __future__ import annotations

import json
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Literal, NamedTuple

from ncgb import FreeAlgebra, InputError, parse_ring
from ncgb.adapters.formats import FORMATS, Problem, read

from . import families as f
from .families import Presentation

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
PRIME = "GF(32003)"


class Case(NamedTuple):
    collection: str
    """Means are taken within one collection and ring."""
    name: str
    source: Path | Presentation
    ring: str | None = None
    bound: int | None = None
    """The ring and the bound are the file's where they are None."""
    task: Literal["command", "call", "normal forms"] = "command"
    polynomials: tuple[int, int] = (0, 0)
    """How many are reduced, and their terms. Their words are as long as the bound."""
    sha256: str | None = None
    """The digest of the right answer, where it is known."""

    def problem(self) -> Problem:
        if isinstance(self.source, Path):
            return read(self.source, ring=self.ring, bound=self.bound)
        algebra = FreeAlgebra(self.ring or "ZZ", self.source.variables, self.source.order)
        return Problem(algebra, tuple(map(algebra, self.source.relations)), self.bound)


def _own() -> list[Case]:
    apel4, torsion, xyz = EXAMPLES / "apel4.json", EXAMPLES / "torsion.txt", ["x", "y", "z"]
    apart = Presentation(xyz, ["4*x*y + x", "6*z*y + z"])
    overlapping = Presentation(xyz, ["4*x*y + y", "6*y*z + y"], "degrightlex")
    two_terms = Presentation(["x", "y"], ["2*x", "3*y"])
    e6, a5 = f.serre(f.type_e(6)), f.hecke(f.type_a(5), 3)
    paper: list[tuple[str, Path | Presentation, int]] = [
        ("apel1", EXAMPLES / "apel1.sing", 9),
        ("apel4", apel4, 11),
        ("two-terms-third-letter", two_terms._replace(variables=xyz), 12),
        ("second-type-g", Presentation(xyz, ["2*x*y", "3*y*z"]), 13),
        ("second-type-s", Presentation(xyz, ["2*x*y + x", "3*y*z + z"]), 12),
        ("principal", Presentation(["x", "y"], ["2*x*y + x"]), 22),
        ("not-coprime-apart", apart, 12),
        ("not-coprime-overlapping", overlapping, 12),
    ]
    families = [
        ("serre-G2", f.serre(f.G2), {"ZZ": 16}),
        ("serre-F4", f.serre(f.F4), {"ZZ": 9, PRIME: 14, "QQ": 14}),
        ("serre-E6", e6, {"ZZ": 8, PRIME: 14, "QQ": 14}),
        ("serre-HA1", f.serre(f.HYPERBOLIC_A1), {"ZZ": 11, PRIME: 15, "QQ": 15}),
        ("braid-A4", f.braid(f.type_a(4)), {"ZZ": 9, PRIME: 14}),
        ("braid-affine-A2", f.braid(f.AFFINE_A2), {PRIME: 30}),
        ("coxeter-E8", f.coxeter(f.type_e(8)), {PRIME: 40}),
        ("hecke-F4", f.hecke(f.F4, 3), {"ZZ": 10}),
        ("hecke-E7", f.hecke(f.type_e(7), 3), {PRIME: 30, "QQ": 30}),
    ]
    forms: list[tuple[str, Path | Presentation, str, int, tuple[int, int]]] = [
        ("many-in-torsion", torsion, "ZZ", 9, (2000, 5)),
        ("long-in-torsion", torsion, "ZZ", 11, (1, 20_000)),
        ("many-in-hecke-A5", a5, "QQ", 16, (5000, 5)),
        ("many-in-serre-E6", e6, PRIME, 10, (2000, 5)),
        ("long-in-serre-E6", e6, PRIME, 10, (1, 20_000)),
    ]
    return [
        *(Case("paper", name, source, "ZZ", bound) for name, source, bound in paper),
        *(
            Case("families", name, source, ring, bound)
            for name, source, bounds in families
            for ring, bound in bounds.items()
        ),
        *(Case("normal forms", *row[:4], "normal forms", row[4]) for row in forms),
        Case("small commands", "two-terms-command", two_terms, "ZZ", 5),
        Case("small commands", "torsion-command", torsion, "ZZ", 7),
        Case("small calls", "two-terms-call", two_terms, "ZZ", 5, "call"),
        Case("small calls", "torsion-call", torsion, "ZZ", 7, "call"),
    ]


def _heavy() -> list[Case]:
    """Work that takes seconds, here or in a peer. A bound beyond the basis leaves it complete."""
    m12 = f.group("a^2", "b^3", "(a*b)^11", "(a*b*a*b^2)^6", "(a*b*a*b*a*b^2)^6")
    a9 = f.group(
        "a^2", "b^9", "(a*b)^8", "(a*b^8*a*b)^3", *(f"(a*b^{9 - k}*a*b^{k})^2" for k in (2, 3, 4))
    )
    long = "(a*b*(a*b*a*b^2)^6*a*b*a*b*(a*b^2)^2)^2"
    j1 = f.group("a^2", "b^3", "(a*b)^7", "(a*b*(a*b*a*b^2)^3)^5", long)
    cubic = "x^3 + 3*y^3 - 2*z^3 + 5*x*y*z - 7*x*z^2 + 4*x*y^2 - 9*x^2*z + 6*x^2*y"
    braids = Presentation([*"xyz"], ["y*x*y = z*y*z", "x*y*x = z*x*y", "z*x*z = y*z*x", cubic])
    over_t, e8 = f.sklyanin("t", "t^2 + 1", "t + 2"), f.type_e(8)
    kinds: dict[str, list[tuple[str, Presentation, str, int]]] = {
        "groups": [
            ("mathieu-12", m12, "ZZ", 100),
            ("alternating-9", a9, "ZZ", 100),
            ("janko-1", j1, "ZZ", 100),
        ],
        "long coefficients": [("braids-and-cubic", braids, ring, 11) for ring in ("QQ", PRIME)],
        "torsion": [
            ("serre-F4", f.serre(f.F4), "ZZ", 15),
            ("serre-E6", f.serre(f.type_e(6)), "ZZ", 12),
        ],
        "sparse rows": [
            ("fomin-kirillov-6", f.fomin_kirillov(6), PRIME, 12),
            ("cubic-hecke-5", f.cubic_hecke(5, 2, 3, 1), PRIME, 18),
        ],
        "extension fields": [
            ("sklyanin", over_t, "GF(27,t)", 20),
            ("sklyanin", over_t, "GF(32003^2,t)", 20),
            ("sklyanin", f.sklyanin(2, 3, 5), PRIME, 20),
            ("sklyanin", f.sklyanin("t", "t + 1", "t + 2"), "QQ[t]/(t^2+1)", 14),
            ("sklyanin", f.sklyanin(2, 3, 5), "QQ", 14),
            *(("fomin-kirillov-5", f.fomin_kirillov(5), ring, 25) for ring in ("GF(9,t)", "GF(3)")),
        ],
        "parameters": [
            ("cubic-hecke-4", f.cubic_hecke(4, "a", "b", "c"), "QQ(a,b,c)", 15),
            ("sklyanin", f.sklyanin(1, "a", "b"), "QQ(a,b)", 8),
            ("sklyanin", f.sklyanin(1, "t", "t + 2"), "QQ(t)", 8),
            ("hecke-E8", f.hecke(e8, "q"), "ZZ[q,q^-1]", 120),
            ("hecke-E8", f.hecke(e8, 2), "ZZ", 120),
        ],
    }
    return [Case(kind, *row, "call") for kind, rows in kinds.items() for row in rows]


def _files(folder: Path) -> list[Case]:
    suffixes = {".txt", *(f".{name}" for name in FORMATS)}
    paths = [p for p in sorted(folder.iterdir()) if p.suffix.lower() in suffixes]
    return [Case(folder.name, p.stem, p) for p in paths if p.name != "expected.json"]


def _expected(folder: Path, files: Sequence[Case]) -> tuple[list[Case], list[Case]]:
    """The runs of the folder's expected.json, and those of them that are marked hard."""
    path, by_name = folder / "expected.json", {case.name: case for case in files}
    known, hard = [], []
    try:
        for run in json.loads(path.read_bytes()) if path.exists() else ():
            case = by_name[run["name"]]._replace(
                ring=str(parse_ring(run["ring"])), bound=run["bound"], sha256=run.get("sha256")
            )
            if run.get("hard"):
                hard.append(case := case._replace(collection=f"{folder.name}, hard"))
            known.append(case)
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path} is no list of runs of this folder's files: {error!r}") from None
    return known, hard


def _matches(case: Case, pattern: str) -> bool:
    name, ring, bound = [*pattern.split(":", 2), "", ""][:3]
    named = any(fnmatchcase(text, name or "*") for text in (case.name, case.collection))
    named = named or (name == "heavy" and case.task == "call" and "small" not in case.collection)
    return named and (case.ring or "").startswith(ring) and bound in ("", str(case.bound))


def select(
    patterns: Sequence[str], folder: Path | None, ring: str | None, bound: int | None
) -> list[Case]:
    """The cases that match NAME:RING:BOUND, with the ring and bound replaced where given.

    A pattern that matches none of a folder's hard runs is tried on its other runs, then its files.
    """
    files = [] if folder is None else _files(folder.resolve())
    known, hard = ([], _heavy() + _own()) if folder is None else _expected(folder.resolve(), files)
    by_run = {(case.name, case.ring, case.bound): case for case in known}
    chosen = {}
    for pattern in patterns or ["*"]:
        matches = ([c for c in cases if _matches(c, pattern)] for cases in (hard, known, files))
        if not (found := next(filter(None, matches), None)):
            raise InputError(f"no case matches {pattern!r}; --list shows them")
        for case in found:
            run = (
                case.name,
                str(parse_ring(ring)) if ring else case.ring,
                case.bound if bound is None else bound,
            )
            other = case._replace(ring=run[1], bound=run[2], sha256=None)
            if folder is not None:
                other = other._replace(collection=files[0].collection)
            chosen[run] = by_run.get(run, other)
    return list(chosen.values())
