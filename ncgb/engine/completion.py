"""The completion loop: settle the critical words by increasing length. See docs/method.md."""

from __future__ import annotations

import time
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from sys import maxsize
from typing import TYPE_CHECKING, Any, NamedTuple

from ..support.budget import Budget, Spent
from ..words.orders import Word
from .choice import make_reducer
from .record import Record, Step
from .reducer import Divisors, Element, Elements, Row, Setting, Terms, zero_steps
from .snapshot import Snapshot

if TYPE_CHECKING:
    from .guide import Guide
    from .syzygy_criterion import SyzygyCriterion

# What a stopped run may still spend on bringing its basis to canonical form.
GRACE_SECONDS = 0.3


_length = itemgetter(0)


class State(NamedTuple):
    """All that a run knows. Each step replaces it whole, so a run can be stopped anywhere."""

    elements: Elements = ()
    queue: tuple[tuple[int, Row], ...] = ()
    """Members of the ideal that are still to be inserted, by the length at which."""
    visits: tuple[int, ...] = ()
    """For each length, the last round that worked on it: older pairs are done."""
    rounds: int = 0
    settled: int = -1
    reached: int = 0
    """The greatest length at which there was work."""
    last_new: int = 0
    """The greatest length whose round gave a new element."""
    complete: bool = False
    pairs: int = 0
    zero_reductions: int = 0
    stale: int = maxsize
    """From this length on, an element that came since may reduce a tail."""
    tolerated: int = 0
    """The swell beyond which a guide is asked again, if one has been."""

    def size(self) -> int:
        """The number of terms."""
        return sum(len(e.row) for e in self.elements) + sum(len(row) for _, row in self.queue)


Pause = Callable[[State], bool | None]


class Completion:
    """One computation, which can be run to any bound, stopped, and run further.

    The steps taken depend on neither the bound nor the threads, so a run in several parts
    finds the very elements of an unbroken one, round by round.
    """

    def __init__(
        self,
        setting: Setting,
        generators: Iterable[Terms],
        *,
        record: bool = False,
        kernel: str | None = None,
    ) -> None:
        self.setting = setting
        self.reducer = make_reducer(setting, Record() if record else None, kernel)
        self.seconds = 0.0
        self._lengths = setting.letter_lengths() if setting.markers or setting.degrees else None
        self._by_length = setting.by_length
        self._is_trial = False
        self._finishing: int | None = None
        """In a copy that makes a result, its bound."""
        self._cached: list[tuple[Elements, Divisors]] = []
        """At most one. Copies of the run share it, as it follows whichever uses it."""
        self._criterion: list[SyzygyCriterion] = []
        """At most one, made when it is first of use. Copies of the run share it too."""
        rows = [
            self.reducer.row(terms, Step([], index) if record else None)
            for index, terms in enumerate(generators)
        ]
        if self.reducer.record is not None:
            self.reducer.record.zeros += zero_steps(rows)
        self._guide: Guide | None = None
        if not (self._by_length or setting.markers or setting.degrees or setting.ends):
            from . import guide

            self._guide = guide.Guide(self.reducer, [*rows])
        if setting.ring._modulus:
            modulus: Terms = {(): setting.ring.characteristic}
            rows.append(self.reducer.row(modulus, Step([]) if record else None))
        self._generators = rows
        self.state = self._enqueue(State(), [row for row in rows if row])

    def length(self, word: Word) -> int:
        return sum(map(self._lengths.__getitem__, word)) if self._lengths else len(word)

    def can_reach(self, bound: int | None) -> bool:
        """Whether a run to this bound still lies ahead: no longer word has been used."""
        return bound is None or self.state.reached <= bound

    def run(
        self, bound: int | None, budget: Budget | None = None, pause: Pause | None = None
    ) -> Snapshot:
        """Run until the basis is settled up to `bound`, proven complete, or out of budget.

        After a KeyboardInterrupt, `partial` gives what was reached.
        """
        budget = budget or Budget()
        try:
            self.advance(bound, budget, pause)
            return self.result(bound, budget)
        except Spent as stop:
            reason = stop.reason
        return self.partial(reason, bound)

    def advance(self, bound: int | None, budget: Budget, pause: Pause | None = None) -> bool:
        """Whether the run got to the bound or its end, before `pause` said so after a round."""
        started = time.monotonic()
        try:
            return self._settle(bound, budget, pause)
        finally:
            self.seconds += time.monotonic() - started

    def result(self, bound: int | None, budget: Budget) -> Snapshot:
        """The canonical basis of a run that has advanced to this bound."""
        started = time.monotonic()
        try:
            finished = self._finish(self.state.settled if bound is None else bound, budget)
        finally:
            self.seconds += time.monotonic() - started
        finished.seconds = self.seconds
        return finished.snapshot(finished.state.reached if bound is None else bound)

    def partial(
        self, reason: str, bound: int | None = None, grace: float = GRACE_SECONDS
    ) -> Snapshot:
        """What a stopped run has: still generators of the ideal, and canonical if time allows."""
        fork = self.fork()
        budget = Budget(None, grace, threads=1)
        budget.memory = None
        try:
            fork._reduce_tails(None, budget)
            fork._insert_queue(-1, budget)
        except (Spent, MemoryError):
            pass
        settled = fork.state.settled if bound is None else min(fork.state.settled, bound)
        return fork.snapshot(max(settled, 0), reason)

    def feed(self, members: Sequence[Row]) -> None:
        """Queue further members of the ideal. The run's bounded bases then mean nothing."""
        self.state = self._enqueue(self.state, members)

    def leap(self, alone: bool, budget: Budget) -> None:
        """Insert all that waits, with the pairs so far given up. The run then only finds members.

        If that is to be `alone`, so is all within the length reached, but for constants.
        """
        state, self._cached = self.state, []
        if alone:
            queue = tuple(e for e in state.queue if not 0 < e[0] <= state.reached)
            constants = tuple(e for e in state.elements if not e.row.word)
            state = state._replace(elements=constants, queue=queue)
        self.state = state._replace(visits=(state.rounds,) * (2 * state.queue[-1][0] + 1))
        self._insert_queue(-1, budget)

    def _settle(self, bound: int | None, budget: Budget, pause: Pause | None = None) -> bool:
        progress = budget.progress
        while not self.state.complete and (bound is None or self.state.settled < bound):
            length = self.state.settled + 1
            progress.length, progress.elements = length, len(self.state.elements)
            progress.last_new = self.state.last_new
            budget.check()
            if self._guide and self._start_anew(budget):
                continue
            self._reduce_tails(length, budget)
            if self.state.queue and length > self.state.reached and not self._by_length:
                self._reduce_queue(budget)
                length = self.state.settled + 1
            if not self._round(length, budget) and length > self.state.reached:
                self._look_ahead(bound, budget)
            if pause is not None and pause(self.state) and not self.state.complete:
                return False
        return True

    def _start_anew(self, budget: Budget, repeats: int = 0) -> bool:
        """If remainders have swollen, take over a trial that gets as far with no greater swell."""
        state, guide = self.state, self._guide
        if guide is None or not (swell := guide.swell(state, repeats)):
            return False
        if self._is_trial:
            raise guide.Swollen
        start = state._replace(elements=(), queue=(), visits=(), settled=-1)
        start = start._replace(rounds=state.rounds + 1, tolerated=swell)
        for members in guide.proposals(state, budget):
            trial = self.fork()
            trial._is_trial = True
            trial.state = self._enqueue(start, [*filter(None, self._generators), *members])
            with suppress(guide.Swollen):
                trial._settle(state.reached, budget)
                if self._finishing is not None:
                    trial = trial._finish(self._finishing, budget)
                self.state = trial.state._replace(tolerated=swell)
                return True
        self.state = state._replace(tolerated=guide.FACTOR * swell)
        return False

    def _round(self, length: int, budget: Budget) -> bool:
        """Reduce all that is owed at one length, and insert what is left. False if nothing was."""
        state, clock = self.state, time.monotonic()
        since = state.visits[length] if length < len(state.visits) else 0
        divisors = self._divisors()
        owed = divisors.owed(length, since, budget)
        self.reducer.phases.charge("critical words", clock)
        first = bisect_left(state.queue, length, key=_length)
        last = bisect_right(state.queue, length, first, key=_length)
        due = [row for _, row in state.queue[first:last]] if first < last else ()
        visits = (*state.visits[:length], state.rounds, *state.visits[length + 1 :])
        if not owed and not due:
            self.state = state._replace(visits=visits, settled=length)
            return False
        may_leave_out = length >= len(state.visits) and divisors.has_long_coefficients()
        if may_leave_out and (criterion := self._syzygy_criterion()):
            new = criterion.eliminate(divisors, state.elements, length, owed, due, budget)
        else:
            new = divisors.eliminate(owed, due, budget)
        state = state._replace(
            queue=state.queue[:first] + state.queue[last:] if due else state.queue,
            visits=visits,
            settled=length,
            reached=max(state.reached, length),
            last_new=max(state.last_new, length if new else 0),
            pairs=state.pairs + len(owed),
            zero_reductions=state.zero_reductions + max(len(owed) + len(due) - len(new), 0),
        )
        if new:
            state = self._insert(state, new, state.reached, True, budget)
        self.state = state
        return True

    @cached_property
    def _has_top_forms(self) -> bool:
        generators = map(self.reducer.terms, self._generators)
        return self._by_length or all(len({*map(self.length, f)}) <= 1 for f in generators)

    def _syzygy_criterion(self) -> SyzygyCriterion | None:
        """Where it holds. A record needs the pairs that give zero."""
        setting = self.setting
        if setting.markers or setting.ends or 0 in setting.degrees or self.reducer.record:
            return None
        if self._has_top_forms and not self._criterion:
            from .syzygy_criterion import SyzygyCriterion

            self._criterion.append(SyzygyCriterion(self.reducer, len(self._generators)))
        return self._criterion[0] if self._criterion else None

    def _insert(
        self, state: State, new: Sequence[Row], longest: int, bezout: bool, budget: Budget
    ) -> State:
        """Insert the new elements with the fewest letters; the others may hold one, and wait.

        So do those longer than `longest`. Only an order that does not go by length has them.
        """
        rounds = state.rounds + 1
        fresh = [Element(row, self.length(row.word), rounds) for row in budget.over(new)]
        letters = min((len(e.row.word) for e in fresh if e.length <= longest), default=-1)
        inserted: dict[Word, list[Row]] = {}
        entering, waiting = [], []
        for element in budget.over(fresh):
            if len(word := element.row.word) == letters and element.length <= longest:
                inserted.setdefault(word, []).append(element.row)
                entering.append(element)
            else:
                waiting.append(element.row)
        if inserted:
            shortest, old = min(element.length for element in entering), state.elements
            holders = self._divisors().holders(old, [e.row for e in entering], budget)
            elements: list[Element] = []
            start = 0
            for i in budget.over(holders):
                if self._gives_way(old[i].row, inserted, letters, bezout):
                    waiting.append(old[i].row)
                    elements += old[start:i]
                    start = i + 1
            state = state._replace(
                elements=(*elements, *old[start:], *entering) if start else (*old, *entering),
                rounds=rounds,
                settled=min(state.settled, shortest - 1),
                stale=min(state.stale, shortest) if self._by_length else 0,
            )
        return self._enqueue(state, waiting) if waiting else state

    def _gives_way(self, row: Row, new: dict[Word, list[Row]], letters: int, bezout: bool) -> bool:
        """Whether the row's leading word holds a new one that takes its place."""
        word = row.word
        for start in range(len(word) - letters + 1):
            held = new.get(word[start : start + letters])
            if held and any(self.reducer.displaces(one, row, bezout) for one in held):
                return True
        return False

    def _enqueue(self, state: State, rows: Sequence[Row]) -> State:
        new = sorted(((self.length(row.word), row) for row in rows), key=_length)
        queue, start = list[tuple[int, Row]](), 0
        for at, group in groupby(new, _length):
            end = bisect_right(state.queue, at, start, key=_length)
            queue += state.queue[start:end]
            queue += group
            start = end
        settled = min(state.settled, new[0][0] - 1) if new else state.settled
        return state._replace(queue=(*queue, *state.queue[start:]), settled=settled)

    def _reduce_queue(self, budget: Budget) -> None:
        """Reduce the long rows that wait, since the shorter elements may make them short."""
        rows = self._divisors().normal_forms([row for _, row in self.state.queue], budget)
        if self.reducer.record is not None:
            self.reducer.record.zeros += zero_steps(rows)
        self.state = self._enqueue(self.state._replace(queue=()), [row for row in rows if row])

    def _reduce_tails(self, length: int | None, budget: Budget) -> None:
        """Reduce the tails of the elements that a round at this length can use."""
        state = self.state
        longest = length if length is not None and self._by_length else maxsize - 1
        if state.stale > longest:
            return
        clock = time.monotonic()
        divisors, elements = self._divisors(), state.elements
        shortest = state.stale if self._by_length else 0
        if places := divisors.unreduced(elements, shortest, longest, budget):
            rows = divisors.reduce_tails([elements[i].row for i in places], budget)
            changed: list[Element] = []
            for i, row in zip(budget.over(places), rows, strict=True):
                if row is not elements[i].row:
                    changed = changed or [*elements]
                    changed[i] = elements[i]._replace(row=row)
            elements = (*changed,) or elements
        self.state = state._replace(elements=elements, stale=longest + 1)
        self.reducer.phases.charge("tails", clock)

    def _look_ahead(self, bound: int | None, budget: Budget) -> None:
        """If no longer word is critical, the basis is complete, or only the queue is left."""
        state, clock = self.state, time.monotonic()
        if not self._divisors().owes_beyond(state.settled, budget):
            if state.queue:
                last = state.queue[0][0] - 1
                last = last if bound is None else min(last, bound)
                visits = state.visits + (state.rounds,) * (last + 1 - len(state.visits))
                self.state = state._replace(settled=last, visits=visits)
            else:
                self.state = state._replace(complete=True)
        self.reducer.phases.charge("critical words", clock)

    def _finish(self, bound: int, budget: Budget) -> Completion:
        """The run as a result shows it. What would alter later steps happens in a copy."""
        fork = self.fork()
        fork._finishing = bound
        is_fixed = self._by_length and not self.state.queue
        while True:
            while fork.state.queue:
                fork._insert_queue(bound, budget)
                fork._settle(bound, budget)
            fork._reduce_tails(None, budget)
            if not fork.state.complete:
                fork._look_ahead(bound, budget)
            if is_fixed or fork.state.complete:
                return fork
            # Division is not unique at words beyond the bound, and may leave a generator's rest.
            rests = [row for row in fork._divisors().normal_forms(self._generators, budget) if row]
            if not rests:
                return fork
            fork.state = fork._enqueue(fork.state, rests)

    def _insert_queue(self, beyond: int, budget: Budget) -> None:
        """Insert the rows that wait beyond a length, ahead of their turn and without pairs.

        A Bézout step with a shorter element turns one row into two. Unless the order goes by
        length these can be ever longer, so such rows are then only divided.
        """
        ring = self.setting.ring
        bezout, repeats = self._by_length or ring.is_field or bool(ring._modulus), 0
        while self.state.queue and (first := self.state.queue[0][0]) > beyond:
            budget.check()
            if self._finishing is not None and self._start_anew(budget, repeats := repeats + 1):
                return
            due = [row for at, row in self.state.queue if at == first]
            later = tuple(entry for entry in self.state.queue if entry[0] > first)
            new = self._divisors().eliminate((), due, budget, bezout)
            forms = new if bezout else self._divisors().normal_forms(new, budget)
            ready: list[Row] = []
            again: list[Row] = []
            for row, form in zip(new, forms, strict=True):
                is_reduced = (form.word, form.lead) == (row.word, row.lead)
                (ready if is_reduced and self.length(row.word) > beyond else again).append(row)
            state = self._enqueue(self.state._replace(queue=later), again)
            self.state = self._insert(state, ready, maxsize, bezout, budget)
            self._reduce_tails(None, budget)

    def fork(self) -> Completion:
        fork = object.__new__(type(self))
        fork.__dict__ = self.__dict__.copy()
        return fork

    def _divisors(self) -> Divisors:
        elements = self.state.elements
        # It is taken out meanwhile, so that an interruption leaves none that is half changed.
        old, divisors = self._cached.pop() if self._cached else ((), None)
        if divisors is None or not (old is elements or divisors.follow(old, elements)):
            del old, divisors
            divisors = self.reducer.divisors([e.row for e in elements], [e.born for e in elements])
        self._cached.append((elements, divisors))
        return divisors

    def snapshot(self, bound: int, stopped: str | None = None) -> Snapshot:
        """The elements as they stand, which divide correctly but need not be canonical."""
        state = self.state
        stats: dict[str, Any] = {
            "seconds": self.seconds,
            "kernel": self.reducer.name,
            "pairs": state.pairs,
            "zero_reductions": state.zero_reductions,
            "rounds": state.rounds,
            "last_new_length": state.last_new,
            "phases": dict(self.reducer.phases),
        }
        if self.reducer.shared.get("tasks"):
            stats["shared"] = dict(self.reducer.shared)
        if stopped:
            stats["stopped"] = stopped
        reducer, elements = self.reducer, [e.row for e in state.elements]
        rows = reducer.shown(elements, [row for _, row in state.queue])
        return Snapshot(self.setting, reducer, elements, rows, bound, state.complete, stats)
