"""The numbers and tags of equations: (3), (3.1), (R1), (ii), 1., a), R1: and Singular's _[1]=."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from ..support.limits import excerpt
from .doubts import ENDS, NEAR, STARTS, Doubts
from .tokens import error_at

_NUMBER = r"[1-9][0-9]{0,3}(?:\.[0-9]{1,3}){0,2}"
_ROMAN = r"i{1,3}|iv|vi{0,3}|ix|I{1,3}|IV"
_LABEL = rf"(?:(?:[A-Z]{{1,3}}|r|rel|[Ee]q)[._]? ?)?{_NUMBER}[a-f]?['′]?|{_ROMAN}|[a-hA-H]|[*∗†]+"
BRACKETED = rf"\( ?({_LABEL}) ?\)(?![*^/])|\[([1-9][0-9]{{0,2}})\](?![*^/])"
LEADING = (
    rf"(?m)^[^\S\n]*+(?:(?:{_LABEL})\)|(?:{_NUMBER}|[A-Za-z]{{1,8}}_?[0-9]++):(?!=)"
    rf"|({_NUMBER})\.(?=[ \t])|([_A-Z]\w*+)\[[0-9]++\] *+=)(?=[^\S\n]*+[-−–\w(\[])"
)
_READ = "{} is read as the label of a relation"


class _Label(NamedTuple):
    text: str
    start: int
    end: int
    place: str  # "front", "behind", "alone", or "inside" a formula
    gap: str  # between it and its relation
    formula: str  # the rest of its line


def without_labels(text: str, doubts: Doubts) -> str:
    """`text` with blanks for the labels. One that could as well be a factor is refused."""
    if ")" in text or "." in text or ":" in text or "[" in text:
        text = _without_leading(text, doubts)
    if "(" not in text and "[" not in text:
        return text
    if not (labels := [_placed(text, match) for match in re.finditer(BRACKETED, text)]):
        return text
    # Some programs put every coefficient in brackets.
    factors = any(label.place == "inside" and label.text.isdigit() for label in labels)
    spans = []
    for places in (("front",), ("behind", "alone")):
        group = [label for label in labels if label.place in places]
        series = _is_series([label.text for label in group])
        for label in group:
            if _is_label(text, label, doubts, group[0].text * series, factors):
                doubts.note(text, label.start, _READ, text[label.start : label.end])
                spans.append((label.start, label.end, label.place == "front"))
    return _blanked(text, sorted(spans))


def _without_leading(text: str, doubts: Doubts) -> str:
    found = [
        match
        for match in re.finditer(LEADING, text)
        if not _is_open(text, match.start()) and not (match[2] and doubts.names.splits(match[2]))
    ]
    if not found or (len(found) == 1 and found[0][1] not in (None, "1")):  # 2. may be a decimal
        return text
    label = found[0][0].lstrip()
    doubts.note(text, found[0].end() - len(label), _READ, label)
    return _blanked(text, [(*match.span(), True) for match in found])


def _is_open(text: str, position: int) -> bool:
    """Whether an operand must come at `position`."""
    return text[max(position - NEAR, 0) : position].rstrip().endswith((*"+-−–*·/^=([{",))


def _placed(text: str, match: re.Match[str]) -> _Label:
    start, end = match.span()
    before = text[max(start - NEAR, 0) : start].rpartition("\n")[2]
    after = text[end : end + NEAR].partition("\n")[0]
    left, right = before.rstrip(), after.lstrip()
    first, last = left[-1:] in ",;", right.lstrip(".")[:1] in ",;"
    place, gap = "inside", ""
    if _is_open(text, start) or sum(map(left.count, "([")) > sum(map(left.count, ")]")):
        pass
    elif first and last:
        place = "alone"
    elif first and re.match(rf"{STARTS}|[-−–]", right):
        place, gap = "front", after.removesuffix(right)
    elif last and re.match(rf"{ENDS}|\.", left[-1:]):
        place, gap = "behind", before[len(left) :]
    return _Label(match[1] or match[2], start, end, place, gap, before + after)


def _is_series(labels: list[str]) -> bool:
    if all(map(str.isdigit, labels)):
        return len(labels) > 1 and all(int(b) == int(a) + 1 for a, b in pairwise(labels))
    return len(set(labels)) == len(labels) > 1


def _is_label(text: str, label: _Label, doubts: Doubts, first: str, factors: bool) -> bool:
    """`first` begins the series that `label` is part of, if there is one."""
    piece, name, place = text[label.start : label.end], label.text, label.place
    tight = not label.gap and place != "alone"
    apart = place == "behind" and len(label.gap.expandtabs()) > 1
    if place == "alone":
        apart = "=" in text[max(label.start - NEAR, 0) : label.end + NEAR]
    letters = re.fullmatch(r"[0-9]*+([A-Za-z]\w*+'?)", name)
    if piece[0] == "[":  # no formula, so the parser refuses what is left
        return not tight and bool(first or apart)
    if name.isdigit():
        if apart or (first and not factors and not tight):
            return True
        numbered = first == "1" or (place == "behind" and text[label.start - 1].isdigit())
        if factors or (tight and not (numbered and "=" in label.formula)):
            return False
        signed = place == "front" and text[label.end + len(label.gap)] in "-−–"
        if name == "1" and not (signed or first or place == "alone"):
            return False  # as a factor it changes nothing
        doubtful = not signed and bool(re.search("[=+−-]", label.formula))
    elif letters and doubts.names.splits(letters[1]):
        if tight or place == "alone":
            return False
        doubtful = apart or (bool(first) and (first in "aiAI" or not name.isalpha()))
    else:
        # A single (a) or (2b) may hold a parameter that nobody declared.
        if first or apart or not (tight or (letters and name[-1].isalpha())):
            return True
        if tight:
            return False
        doubtful = True
    if doubtful:
        cause = "may be the label of a relation or a factor; remove it, or write * for a product"
        raise error_at(text, label.start, f"{excerpt(piece)} {cause}")
    if label.formula.strip():
        doubts.note(text, label.start, "{} is read as part of the formula, not as a label", piece)
    return False


def _blanked(text: str, spans: list[tuple[int, int, bool]]) -> str:
    """A label in front also ends the relation before it."""
    pieces, done, first = [], 0, len(text) - len(text.lstrip()) if spans else 0
    for start, end, front in spans:
        pieces += [text[done:start], ("," if front and start > first else "").ljust(end - start)]
        done = end
    return "".join([*pieces, text[done:]])
