"""A homogeneous round with much torsion: each block's Hermite form is taken within its sweep."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ..support.budget import Budget
from ..support.threads import spread
from ..words.orders import Word
from ._kernel import Basis, Row, Sweep, Tasks

if TYPE_CHECKING:
    from .compiled_reducer import CompiledReducer

_ROWS = 128
Block = tuple[int, int]
Job = Callable[[Sweep], list[Row]]


class Swept(NamedTuple):
    pivots: dict[Word, Row]
    """With tails that later pivots may still reduce."""
    basis: Basis
    """The given one and the pivots."""
    left_over: list[Row]


def hermite_sweeps(reducer: CompiledReducer, basis: Basis, tasks: Tasks, budget: Budget) -> Swept:
    """Where blocks give pivots at one word, one joins the basis and the others are swept again."""
    (old, born), pivots, left_over = basis.listed(), dict[Word, Row](), list[Row]()
    waves, jobs = _waves(tasks, tasks.blocks(reducer.ungraded, _ROWS, budget.check)), list[Job]()

    def sweeper(check: Callable[[], None]) -> Callable[[Job], list[Row]]:
        sweep = Sweep(basis, 2 * _ROWS, check, True)
        sweep.give_pivots()
        lists.append(sweep.left_over)
        return lambda job: job(sweep)

    while jobs or waves:
        jobs += [partial(_reduce_tasks, tasks, block) for block in (waves.pop() if waves else ())]
        lists: list[list[Row]] = []
        found: dict[Word, Row] = {}
        results, jobs = spread(sweeper, jobs, budget), []
        for result in results:
            again = [row for row in result if found.setdefault(row.word, row) is not row]
            parts = (again[i : i + _ROWS] for i in range(0, len(again), _ROWS))
            jobs += [partial(_reduce_rows, part) for part in parts]
        left_over += [row for one in lists for row in one]
        pivots |= found
        if found and (jobs or waves or left_over):
            rows = [*old, *pivots.values()]
            basis = Basis(reducer.numbers, basis.layout, rows, born + [0] * len(pivots))
    return Swept(pivots, basis, left_over)


def _waves(tasks: Tasks, blocks: list[Block]) -> list[list[Block]]:
    """The first one last. It takes a grade's least words, whose pivots spare the others steps."""
    waves: dict[int, list[Block]] = defaultdict(list)
    for _, of_one_grade in groupby(blocks[::-1], lambda block: tasks.grade_at(block[0])):
        for i, block in enumerate(of_one_grade):
            waves[i.bit_length()].append(block)
    return [*waves.values()][::-1]


def _reduce_tasks(tasks: Tasks, block: Block, sweep: Sweep) -> list[Row]:
    return sweep.reduce_tasks(tasks, *block)


def _reduce_rows(rows: list[Row], sweep: Sweep) -> list[Row]:
    return sweep.reduce_rows(rows, False)
