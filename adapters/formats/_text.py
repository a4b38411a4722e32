"""Problems in plain text, as a person types them."""

from __future__ import annotations

import re

from ncgb.errors import InputError
from ncgb.support import limits
from ncgb.support.limits import excerpt
from ncgb.syntax.names import LETTER, NAME, plain_spelling
from ncgb.syntax.parser import Parser
from ncgb.syntax.tokens import error_at, tokens

from ._problem import KEYS, Header, Problem, Written, blank, plain_key, similar_key

_BLANKS = r"[ \t\xa0\u2000-\u200b\u202f\u3000\ufeff]*+"
_SETTING = rf"(?m)^{_BLANKS}([A-Za-z][A-Za-z _-]{{0,30}}+){_BLANKS}(:=|[:：]|=){_BLANKS}([^#\n]*+)"
_DECIMAL_COMMA = r"(?m)(?:^|[-−+*]) *+([0-9]++,[0-9]++)"


def load(text: str, header: Header) -> Problem:
    body = _take_settings(text, header)
    if "variables" not in header:
        names = _names_in(body, header.ring().parameters)
        header.set("variables", names)
        header.notes.append(f"no variables are declared, so they are taken as {' > '.join(names)}")
    A = header.algebra()
    parser = Parser(A.ring, A._indices)
    generators = parser.relations(body)
    header.notes += parser.notes
    if match := re.search(_DECIMAL_COMMA, re.sub("#.*", blank, body) if "," in body else ""):
        cause = f"the comma in {excerpt(match[1])} parts two relations"
        if re.match("0,|.*,0[0-9]", match[1]):
            raise error_at(body, match.start(1), f"{cause}; write a whole number or a fraction")
        header.notes.append(str(error_at(body, match.start(1), cause)))
    return header.problem(A, generators)


def _take_settings(text: str, header: Header) -> str:
    """Record the header lines, and return the text with blanks in their place."""
    lines = [
        (plain_key(match[1]), match)
        for match in re.finditer(_SETTING, text)
        if match[2] != "=" or (len(match[1]) > 3 and " - " not in match[1])
    ]
    keys = {key for key, _ in lines}
    declared = next((_bare(m[3]) for key, m in lines if KEYS.get(key) == "variables"), None)
    names = set((declared or "").replace(",", " ").split())
    pieces, done = [], 0
    for key, match in lines:
        setting, typed = KEYS.get(key), match[1].strip()
        if match[2] == "=" and (typed in names or not setting):
            # A relation, unless it would silently turn a misspelt key into variables.
            if declared is not None or len(key) < 4 or len(keys) > 1000 or not similar_key(key):
                continue
            setting = None
        if key == "generators" and "relations" in keys and declared is None:
            setting = "variables"  # as in a presentation by generators and relations
        end = match.end()
        if setting == "generators":
            end = match.start(3)
        elif setting:
            value = _bare(match[3]) if setting in ("variables", "parameters") else match[3]
            header.set(setting, value.strip().rstrip(",;").strip("\"' \t"), match.start(3))
        elif key not in ("name", "title", "comment"):
            meant = similar_key(key)
            remedy = (
                f"did you mean {meant}?"
                if meant
                else "use ring, variables, order, weights or bound"
            )
            raise error_at(text, match.start(1), f"unknown header {excerpt(typed)}; {remedy}")
        pieces += [text[done : match.start()], " " * (end - match.start())]
        done = end
    return "".join([*pieces, text[done:]])


def _bare(names: str) -> str:
    """A list of names without the brackets, quotes or semicolons around them."""
    names = names.strip().rstrip(";")
    if names[:1] + names[-1:] in ("[]", "()", "{}", "<>", "⟨⟩"):
        names = names[1:-1]
    return re.sub(r"""(["'])(\w+)\1""", r"\2", names).replace(";", ",").replace(">", ",")


def _names_in(body: str, parameters: tuple[str, ...]) -> list[str]:
    """Single letters with an optional index, in alphabetical order."""
    single = re.compile(rf"(?!_){LETTER}[\u0300-\u036f]*+(?:_?[0-9]+|_\{{[0-9]+\}}|[₀-₉]+)?['′†]*+")
    formulas = re.sub(r"#.*|\\cdot|\\times", blank, body)
    found: dict[str, str] = {plain_spelling(name): name for name in parameters}
    seen = set(parameters)
    run = None
    for match in re.finditer(NAME, formulas):
        if match[0] in seen:
            continue
        seen.add(match[0])
        names = single.findall(match[0])
        if "".join(names) != match[0]:
            cause = f"{excerpt(match[0])} is no letter with an index; add a line 'variables: ...'"
            raise error_at(body, match.start(), cause)
        run = run or (match if len(names) > 1 else None)
        for name in set(names):
            found.setdefault(plain_spelling(name), name.replace("{", "").replace("}", ""))
        limits.check(len(found), limits.MAX_VARIABLES, "variables")
    if run and any(kind == "*" for kind, _, _ in tokens(body)):
        raise error_at(
            body,
            run.start(),
            f"{excerpt(run[0])} is ambiguous in a file that also writes products with *: "
            "it may be one name or several; add a line 'variables: ...'",
        )
    names = [found[key] for key in sorted(found, key=_alphabetical) if found[key] not in parameters]
    if not names:
        raise InputError("there are no variables; add a line 'variables: ...' and the relations")
    return names


def _alphabetical(name: str) -> tuple[str, str, int, str]:
    """a, A, b, x, x2, x10."""
    return name[0].lower(), name[0].swapcase(), len(name), name


def dump(problem: Problem) -> Written:
    A = problem.algebra
    lines = [f"ring: {A.ring}", f"variables: {', '.join(A.variables)}", f"order: {A.order.name}"]
    if A.order.blocks:
        lines.append(f"weights: {'; '.join(', '.join(map(str, w)) for w in A.order.blocks)}")
    if problem.bound is not None:
        lines.append(f"bound: {problem.bound}")
    return "\n".join([*lines, "", *map(str, problem.generators), ""]), []
