"""Turn a file of benchmark results into Markdown tables and a plot."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import geometric_mean

from ncgb import InputError, NcgbError
from ncgb.support.atomic_write import write_file

from .results import Ratio, Results, Row
from .systems import Measurement

PEERS = ("Singular", "Macaulay2")
LEAST_SECONDS = 0.5
"""Below this time for a peer, a ratio would only measure how long Python takes to start."""


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def seconds(run: Measurement) -> str:
    if "seconds" not in run:
        return "failed" if run else ""
    if not run["seconds"]:
        return "< 0.01"  # The step of Singular's timer.
    return "> " * ("at_least" in run) + number(run["seconds"])


def megabytes(run: Measurement) -> str:
    if "megabytes" not in run:
        return ""
    return "≥ " * ("at_least" in run) + f"{run['megabytes']:,.0f}"


def _ratio(ratio: Ratio | None) -> str:
    return "" if ratio is None else "> " * ratio.at_least + number(ratio.value)


def _agreement(row: Row) -> str:
    same, other = row.witnesses()
    if other:
        return f"**DIFFERS from {' and '.join(other)}**"
    return ", ".join(name for name in same if not name.startswith("ncgb")) or "unchecked"


def _table(header: Sequence[str], body: Iterable[Sequence[str]], texts: int) -> str:
    """The first `texts` columns are set left, and the numbers after them right."""
    lines = [header, *([re.sub(r"(\||<(?! ))", r"\\\1", cell) for cell in line] for line in body)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * (w - 1) + "-:"[i >= texts] for i, w in enumerate(widths)])
    padded = (
        [c.ljust(widths[i]) if i < texts else c.rjust(widths[i]) for i, c in enumerate(line)]
        for line in lines
    )
    return "\n".join(f"| {' | '.join(line)} |" for line in padded)


def _times(rows: Sequence[Row]) -> str:
    present = {name for row in rows for name in row.systems}
    threaded, peers = sorted(present - {"ncgb", *PEERS}), [p for p in PEERS if p in present]
    header = ["Input", "Ring", "Bound", "Elements", "ncgb, s", "MB"]
    header += [cell for name in threaded for cell in (f"{name[6:]}, s", "Gain")]
    header += [cell for name in peers for cell in (f"{name}, s", "MB", "Ratio")]
    body = []
    for row in rows:
        ours = row.systems.get("ncgb", {})
        line = [row.name, row.ring, str(row.bound), str(ours.get("elements", ""))]
        line += [seconds(ours), megabytes(ours)]
        for name in threaded:
            line += [seconds(row.systems.get(name, {})), _ratio(row.ratio("ncgb", name))]
        for name in peers:
            run = row.systems.get(name, {})
            line += [seconds(run), megabytes(run), _ratio(row.ratio(name))]
        body.append([*line, _agreement(row)])
    return _table([*header, "Same answer as"], body, 2)


def _compared(rows: Iterable[Row], peer: str) -> list[tuple[Row, Ratio]]:
    pairs = ((row, ratio) for row in rows if (ratio := row.ratio(peer)))
    return [pair for pair in pairs if pair[0].systems[peer]["seconds"] >= LEAST_SECONDS]


def _means(rows: Sequence[Row]) -> str:
    body = []
    for peer in PEERS:
        for key in dict.fromkeys((row.collection, row.ring) for row in rows):
            group = [row for row in rows if (row.collection, row.ring) == key]
            if ratios := [ratio for _, ratio in _compared(group, peer)]:
                values, bounded = zip(*ratios, strict=True)
                mean = Ratio(geometric_mean(values), any(bounded))
                count = f"{len(ratios)} of {len(group)}"
                body.append([*key, peer, count, _ratio(mean), _ratio(min(ratios))])
    if not body:
        return ""
    header = ["Inputs", "Ring", "Against", "Runs", "Geometric mean", "Least"]
    note = f"Over the runs that ncgb finishes and that take the peer at least {LEAST_SECONDS} s."
    return f"{note}\n\n{_table(header, body, 3)}"


def _phases(rows: Sequence[Row]) -> str:
    split = [(row, times) for row in rows if (times := row.systems.get("ncgb", {}).get("phases"))]
    if not split:
        return ""
    fullest_first = sorted((times for _, times in split), key=len, reverse=True)
    names = list(dict.fromkeys(name for times in fullest_first for name in times))
    body = (
        [row.name, row.ring, str(row.bound), *(f"{times.get(name, 0):.3f}" for name in names)]
        for row, times in split
    )
    return _table(["Input", "Ring", "Bound", *map(str.capitalize, names)], body, 2)


def _setting(results: Results) -> str:
    runs = [run for row in results.rows for run in row.systems.values()]
    versions = ", ".join(dict.fromkeys(run["version"] for run in runs))
    machine = "{processor}, {cores} cores, {gigabytes} GB, {system}, Python {python}"
    return f"{machine.format(**results.machine)}. {versions}."


def markdown(results: Results) -> str:
    rows = results.rows
    parts = {
        f"Inputs: {name}": _times([row for row in rows if row.collection == name])
        for name in dict.fromkeys(row.collection for row in rows)
    }
    parts["Times the peer's speed"] = _means(rows)
    parts["Seconds in each phase, on one thread"] = _phases(rows)
    parts["Failed runs"] = "\n".join(
        f"- {name} on {row.name} over {row.ring} at {row.bound}: `{run['error']}`"
        for row in rows
        for name, run in row.systems.items()
        if "error" in run
    )
    sections = (f"### {title}\n\n{text}" for title, text in parts.items() if text)
    return "\n\n".join([_setting(results), *sections])


def plot(results: Results, path: Path) -> None:
    """A line for each run, from the time of ncgb to that of Singular."""
    from matplotlib.figure import Figure

    pairs = sorted(_compared(results.rows, "Singular"), key=lambda pair: (pair[0].ring, pair[1]))
    if not pairs:
        raise InputError(f"nothing to plot: no run took Singular {LEAST_SECONDS} s")
    figure = Figure(figsize=(8, 1.3 + 0.22 * len(pairs)), layout="constrained")
    ax = figure.add_subplot(xscale="log", xlabel="seconds", ylim=(-1, len(pairs)))
    marks = {
        "ncgb": ("o", "tab:blue"),
        "Singular": ("s", "tab:orange"),
        "Singular, stopped": (">", "tab:orange"),
    }
    points: dict[str, list[tuple[float, int]]] = {label: [] for label in marks}
    for y, (row, ratio) in enumerate(pairs):
        ours, theirs = (row.systems[name]["seconds"] for name in ("ncgb", "Singular"))
        ax.plot([ours, theirs], [y, y], color="0.8", zorder=1)
        points["ncgb"].append((ours, y))
        points["Singular, stopped" if ratio.at_least else "Singular"].append((theirs, y))
    for label, (marker, color) in marks.items():
        if points[label]:
            ax.scatter(*zip(*points[label], strict=True), marker=marker, color=color, label=label)
    labels = [f"{row.name} at {row.bound}, {row.ring}" for row, _ in pairs]
    ax.set_yticks(range(len(pairs)), labels, fontsize=8, parse_math=False)
    ratios = [f"{_ratio(ratio)} ×" for _, ratio in pairs]
    ax.secondary_yaxis("right").set_yticks(range(len(pairs)), ratios, fontsize=8)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.grid(axis="x", color="0.92")
    ax.set_axisbelow(True)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(path, dpi=120)


def update(page: Path, text: str) -> None:
    """Replace what stands between the page's two marks."""
    start, end = "<!-- benchmarks -->", "<!-- end of benchmarks -->"
    before, _, rest = page.read_text("utf-8").partition(start)
    _, found, after = rest.partition(end)
    if not found:
        raise InputError(f"{page} needs the line {start} and after it the line {end}")
    write_file(str(page), f"{before}{start}\n{text}\n{end}{after}".encode())


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.report", description=__doc__)
    parser.add_argument("results", type=Path)
    parser.add_argument("--page", type=Path, help="put the tables into this page, not on stdout")
    parser.add_argument("--plot", type=Path, help="draw the plot into this .png or .svg")
    args = parser.parse_args(argv)
    try:
        results = Results.load(args.results)
        if args.page:
            update(args.page, markdown(results))
        else:
            print(markdown(results))
        if args.plot:
            plot(results, args.plot)
    except (NcgbError, OSError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
