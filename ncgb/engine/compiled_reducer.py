"""The reducer for Z, Z/m, Q, GF(p) and their finite extensions: each step is the kernel's."""

from __future__ import annotations

import time
from collections.abc import Callable, Container, Sequence
from functools import cached_property, lru_cache, partial
from itertools import compress
from math import lcm
from typing import TYPE_CHECKING, Any, TypeVar, cast

from flint import fmpq, fmpz

from ..coefficients.rings import QQ, ZZ
from ..support.budget import Budget
from ..support.threads import spread
from ..words.orders import Word
from . import _kernel
from ._kernel import Basis, Row, Sweep, Tasks
from .record import Record, Step
from .reducer import Divisors, Elements, Reducer, Setting, Terms, zero_steps

if TYPE_CHECKING:
    from ..coefficients.parameter_rings import ParameterRing
    from .power_basis import PowerBasis
    from .shares import Sharing

Result = TypeVar("Result")
Check = Callable[[], None]

_FEW_TASKS = 64

alphabet_of = lru_cache(maxsize=16)(_kernel.Alphabet)


def has_numbers_for(ring: Any) -> bool:
    """Whether the kernel's own numbers serve a ring that is not one of polynomials."""
    if not ring.parameters:
        return True
    return len(ring.parameters) == 1 and 0 < len(ring.modulus) - 1 <= _kernel.MOST_POWERS


class CompiledReducer(Reducer):
    name = "compiled"

    def __init__(self, setting: Setting, record: Record | None, tags: int = 0) -> None:
        super().__init__(setting, record)
        self.alphabet = alphabet_of(setting.order, tags)
        ring = setting.ring
        self._powers: PowerBasis | None = None
        if ring.parameters:
            from . import power_basis

            self._powers = power_basis.PowerBasis(cast("ParameterRing", ring))
        extension = (self._powers.reduction, self._powers.monomial) if self._powers else ()
        self.numbers = _kernel.Numbers(
            ring.is_field, ring.characteristic, record is not None, *extension
        )
        self.ungraded = bytearray(setting.order.letters + 1)
        """Flags the letters whose count varies within a generator, by the kernel's codes."""
        self._has_all_generators = False
        self.has_much_torsion = False
        """Whether a round has met more words with torsion than it had pairs."""

    @cached_property
    def sharing(self) -> Sharing:
        from .shares import Sharing

        sharing = Sharing(CompiledReducer, self.setting, self.alphabet, self.numbers)
        self.shared = sharing.stats
        return sharing

    def row(self, terms: Terms, origin: Step | None = None) -> Row:
        ring, denominator = self.setting.ring, 1
        if self._powers:
            values, denominator = self._powers.integers(terms.values())
        elif ring is ZZ:
            values = list(map(int, terms.values()))
        elif ring is QQ:
            denominator = lcm(*{int(c.q) for c in terms.values()})
            values = [int((c * denominator).p) for c in terms.values()]
        else:
            values = [c if isinstance(c, int) else ring.integer(c) for c in terms.values()]
        row = _kernel.make_row(
            self.alphabet, list(terms), values, denominator, self.numbers, origin
        )
        if not self._has_all_generators:
            _kernel.mark_ungraded(row, self.ungraded)
        return row

    def terms(self, row: Row) -> dict[Word, Any]:
        ring = self.setting.ring
        words, values, denominator = row.export()
        if self._powers:
            return dict(zip(words, self._powers.scalars(values, denominator), strict=True))
        if ring is ZZ:
            return dict(zip(words, map(fmpz, values), strict=True))
        if ring is QQ:
            return {w: fmpq(c, denominator) for w, c in zip(words, values, strict=True)}
        residues = map(ring._from_integer, values)
        return {w: c for w, c in zip(words, residues, strict=True) if c}

    def integers(self, row: Row) -> dict[Word, Any]:
        if not self.setting.ring._modulus:
            return self.terms(row)
        words, values, _ = row.export()
        return dict(zip(words, values, strict=True))

    def texts(self, rows: Sequence[Row], names: Sequence[str]) -> list[str] | None:
        if self._powers:
            return None
        encoded, modulus = [name.encode() for name in names], self.setting.ring.characteristic
        return [_kernel.row_text(row, encoded, modulus) for row in rows]

    def divisors(self, rows: Sequence[Row], born: Sequence[int]) -> CompiledDivisors:
        self._has_all_generators = True
        return CompiledDivisors(self, rows, born)

    def sort(self, rows: Sequence[Row]) -> list[Any]:
        return _kernel.sort_rows(self.alphabet.holding(0), list(rows))


class CompiledDivisors(Divisors):
    def __init__(self, reducer: CompiledReducer, rows: Sequence[Row], born: Sequence[int]) -> None:
        self._reducer = reducer
        self._basis = Basis(reducer.numbers, reducer.alphabet.holding(0), rows, born)

    def follow(self, old: Elements, new: Elements) -> bool:
        return self._basis.follow(old, new)

    def holders(self, elements: Elements, new: Sequence[Row], budget: Budget) -> list[int]:
        words = Basis(self._reducer.numbers, self._reducer.alphabet.holding(0), new, [0] * len(new))
        return self._basis.holders(words, budget.check)

    def unreduced(self, elements: Elements, fewest: int, most: int, budget: Budget) -> list[int]:
        return self._basis.unreduced(fewest, most, budget.check)

    def owed(self, length: int, since: int, budget: Budget) -> Tasks:
        def search(basis: Basis) -> Tasks:
            walk = _kernel.Walk(basis, self._reducer.setting, budget.check)
            walk.search(length, since, True)
            return walk.tasks

        return self._widening(search, ())

    def owes_beyond(self, length: int, budget: Budget) -> bool:
        walk = _kernel.Walk(self._basis, self._reducer.setting, budget.check)
        return walk.search(length + 1, -1, False)

    def normal_forms(self, rows: Sequence[Row], budget: Budget) -> list[Row]:
        return self._widening(lambda basis: _sweep_rows(basis, rows, False, budget), rows)

    def reduce_tails(self, rows: Sequence[Row], budget: Budget) -> list[Row]:
        return self._widening(lambda basis: _sweep_rows(basis, rows, True, budget), rows)

    def eliminate(
        self, owed: Tasks | tuple[()], queued: Sequence[Row], budget: Budget, bezout: bool = True
    ) -> list[Row]:
        reducer = self._reducer
        # A round that settles a length finds the same elements by any divisors.
        swaps = bool(owed) and reducer.setting.by_length

        def eliminate(basis: Basis) -> list[Row]:
            clock, rows, pivots = time.monotonic(), list[Row](), dict[Word, Row]()
            if owed and swaps and not queued and self._suits_hermite_sweeps(budget):
                from .hermite_sweeps import hermite_sweeps

                pivots, basis, rows = hermite_sweeps(reducer, basis, owed, budget)
                rows = [*filter(None, _sweep_rows(basis, rows, False, budget))]
            elif owed:
                rows = self._sweep_tasks(basis, owed, swaps, budget)
            rows += _sweep_rows(basis, queued, False, budget) if queued else ()
            if not rows:
                reducer.phases.charge("reduction", clock)
                return reducer.sort([*pivots.values()]) if pivots else []
            zeros = zero_steps(rows)
            matrix = _kernel.Matrix(basis, budget.check)
            matrix.add(rows, False)
            while has_torsion and (tasks := matrix.torsion_tasks()):
                matrix.add(self._sweep_tasks(basis, tasks, swaps, budget), True)
                reducer.has_much_torsion |= len(tasks) > max(len(owed), _FEW_TASKS)
            clock = reducer.phases.charge("reduction", clock)

            new = []
            for part_rows, part_zeros in _echelon_forms(matrix, budget):
                new += part_rows
                zeros += part_zeros
            reducer.phases.charge("echelon", clock)
            if reducer.record is not None:
                reducer.record.zeros += zeros
            if pivots:
                new = [*(pivots | {row.word: row for row in new}).values()]
            return reducer.sort(new)

        has_torsion = bezout and not reducer.setting.ring.is_field
        return self._widening(eliminate, queued)

    def _suits_hermite_sweeps(self, budget: Budget) -> bool:
        """They pay where the torsion outweighs the pairs, and the pairs have many grades."""
        reducer, basis = self._reducer, self._basis
        if not reducer.has_much_torsion or reducer.record or budget.executor:
            return False
        has_grades = reducer.ungraded.count(0, 0, reducer.setting.order.letters) > 1
        return has_grades and basis.is_homogeneous and not basis.has_large_values

    def has_long_coefficients(self) -> bool:
        ring = self._reducer.setting.ring
        return self._basis.has_large_values and ring.is_field and not ring.characteristic

    def only(self, owed: Tasks, words: Container[Word]) -> Tasks:
        return owed.only(words)

    def useful(self, owed: Tasks, budget: Budget) -> tuple[list[Row], list[int]]:
        """Over a field: the new elements, and the pairs that add to those at smaller words."""

        def eliminate(basis: Basis) -> tuple[list[Row], list[int]]:
            ranks = owed.ranks()
            rows = self._sweep_tasks(basis, owed, True, budget)
            rows.sort(key=lambda row: ranks[row.task])
            matrix = _kernel.Matrix(basis, budget.check)
            matrix.add(rows, False)
            new = [row for part, _ in _echelon_forms(matrix, budget, True) for row in part]
            return new, [row.task for row in compress(rows, matrix.is_useful)]

        return self._widening(eliminate, ()) if owed else ([], [])

    def _sweep_tasks(self, basis: Basis, tasks: Tasks, swaps: bool, budget: Budget) -> list[Row]:
        reducer, rows = self._reducer, list[Row]()
        may_share = budget.executor is not None and reducer.record is None
        lanes = _lanes(basis, len(tasks), max(budget.workers, 2 * may_share))

        def sweeper(check: Check) -> Callable[[tuple[int, int]], list[Row]]:
            sweep = Sweep(basis, lanes, check, swaps)
            return lambda block: sweep.reduce_tasks(tasks, *block)

        blocks = tasks.blocks(reducer.ungraded, lanes, budget.check)
        if may_share:
            from .shares import sample

            if not (seconds := reducer.sharing.foreseen(tasks)):
                rows, blocks, seconds = sample(sweeper(budget.check), blocks)
            if seconds:
                manner = lanes, swaps
                return rows + reducer.sharing.reduce(basis, tasks, blocks, manner, seconds, budget)
        return rows + [row for part in spread(sweeper, blocks, budget) for row in part]

    def _widening(self, action: Callable[[Basis], Result], rows: Sequence[Row]) -> Result:
        """Do it in keys that hold the rows, and again in wider ones if a longer word comes up."""
        basis = self._basis
        layout = _kernel.widest(basis.layout, rows)
        while True:
            if layout is not basis.layout:
                basis = self._basis = Basis(self._reducer.numbers, layout, *basis.listed())
            try:
                return action(basis)
            except _kernel.TooLong as overflow:
                needed = max(overflow.args[0], layout.capacity * 5 // 4)
                layout = self._reducer.alphabet.holding(needed)


def _echelon_forms(
    matrix: _kernel.Matrix, budget: Budget, in_turn: bool = False
) -> list[tuple[list[Row], list[Step]]]:
    """That of each part. A part that outweighs the others is shared among the threads itself."""
    parts, forms = matrix.split(in_turn), []
    sizes = [(stop - start) * (last - first) for start, stop, first, last in parts]
    if budget.workers > 1 and parts and 2 * sizes[0] > sum(sizes):
        large = parts.pop(0)
        owner = _kernel.Echelon(matrix, large, budget.check)

        def share(method: Any, jobs: Sequence[int]) -> list[int]:
            def helper(check: Check) -> Callable[[int], int]:
                return partial(method, _kernel.Echelon(matrix, large, check, owner))

            return spread(helper, jobs, budget, at_once=True)

        forms.append(owner.solve(share))

    def solver(check: Check) -> Callable[[Any], tuple[list[Row], list[Step]]]:
        return lambda part: _kernel.Echelon(matrix, part, check).solve()

    return forms + spread(solver, parts, budget)


def _lanes(basis: Basis, rows: int, workers: int) -> int:
    """How many rows a sweep takes. More share more work, but each thread needs its blocks."""
    if basis.has_large_values:
        # With long numbers, few lanes keep a block in the cache.
        return min(4, basis.most_lanes)
    return min(max(rows // (1 if workers == 1 else 2 * workers), 16), 128, basis.most_lanes)


def _sweep_rows(basis: Basis, rows: Sequence[Row], keep_leads: bool, budget: Budget) -> list[Row]:
    if not rows:
        return []
    lanes = min(_lanes(basis, len(rows), budget.workers), 32)

    def sweeper(check: Check) -> Callable[[list[Row]], list[Row]]:
        sweep = Sweep(basis, lanes, check)
        return lambda block: sweep.reduce_rows(block, keep_leads)

    blocks = [list(rows[i : i + lanes]) for i in range(0, len(rows), lanes)]
    return [row for block in spread(sweeper, blocks, budget) for row in block]
