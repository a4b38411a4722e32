"""A round's blocks, shared out to an executor's workers. See docs/parallel.md.

A worker keeps the basis that it last had, and is sent only what has come since. An executor does
not say who will get a task, so a worker that lacks more than a task brings says so, and the task
goes out again.
"""

from __future__ import annotations

import os
import threading
import time
import uuid
from array import array
from collections import OrderedDict
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from itertools import count
from typing import Any, NamedTuple

from ..support.budget import Budget
from ..support.executors import Pending
from . import _kernel
from ._kernel import Alphabet, Basis, Numbers, Row, Sweep, Tasks
from .reducer import Setting

Block = tuple[int, int]
Manner = tuple[int, bool]
"""A sweep's lanes, and whether it swaps letters on the spot."""
Reducers = Callable[[Setting, None], Any]

_SECONDS_SAMPLED = 0.02
_SECONDS_WORTH_SHARING = 0.15
_SECONDS_PER_SHARE = 0.15
_SHARES_PER_WORKER = (3, 24)
_RUNS_KEPT = 4


class Update(NamedTuple):
    """From any version of the basis from `since` on, to that of a share."""

    since: int
    places: bytes
    """The serial number of the row at each place, or -1."""
    serials: bytes
    rows: bytes


class Share(NamedTuple):
    run: str
    version: int
    reducers: Reducers
    setting: Setting
    capacity: int
    manner: Manner
    tasks: bytes
    update: Update | None
    seconds: float | None
    memory: int | None
    attempt: int
    """Keeps an executor from taking a repeated task for one whose answer it has."""


class Answer(NamedTuple):
    worker: str
    version: int
    rows: bytes | None
    """None if the worker lacks a part of the basis."""
    seconds: float = 0.0


def sample(
    reduce: Callable[[Block], list[Row]], blocks: Sequence[Block]
) -> tuple[list[Row], list[Block], float]:
    """The remainders of a few blocks; the others; and their time, or 0 if they are not worth it."""
    started, rows = time.monotonic(), []
    # Neighbours take about equally long, so the sample jumps about.
    left = [blocks[i] for i in sorted(range(len(blocks)), key=lambda i: -((i * 0.618 + 0.5) % 1))]
    while left and time.monotonic() < started + _SECONDS_SAMPLED:
        rows += reduce(left.pop())
    seconds = (time.monotonic() - started) * len(left) / max(len(blocks) - len(left), 1)
    return rows, sorted(left), seconds if seconds > _SECONDS_WORTH_SHARING else 0.0


class Sharing:
    """The calling side, for one run."""

    def __init__(
        self, reducers: Reducers, setting: Setting, alphabet: Alphabet, numbers: Numbers
    ) -> None:
        self._reducers, self._setting = reducers, setting
        self._alphabet, self._numbers = alphabet, numbers
        self._run, self._version, self._serials = uuid.uuid4().hex, 0, count()
        self._places: list[Row | None] = []
        self._known: dict[Row, tuple[int, int]] = {}
        """Each row's serial number, and the version with which it came."""
        self._updates: dict[int, Update] = {}
        self._workers: dict[str, int] = {}
        self._seconds_per_task = 0.0
        self.stats = dict.fromkeys(("tasks", "bytes_sent", "bytes_received"), 0) | {
            "seconds_waited": 0.0,
            "worker_seconds": 0.0,
        }

    def foreseen(self, tasks: Tasks) -> float:
        """Their time, if the last round leaves no doubt that they are worth sharing; else 0."""
        seconds = self._seconds_per_task * len(tasks)
        return seconds if seconds > _SECONDS_WORTH_SHARING else 0.0

    def reduce(
        self,
        basis: Basis,
        tasks: Tasks,
        blocks: Sequence[Block],
        manner: Manner,
        seconds: float,
        budget: Budget,
    ) -> list[Row]:
        """The remainders of these blocks, which are expected to take so many `seconds` here."""
        started, workers = time.monotonic(), max(len(self._workers), 2)
        least, most = (n * workers for n in _SHARES_PER_WORKER)
        n = min(max(least, min(int(seconds / _SECONDS_PER_SHARE), most)), len(blocks))
        packed = [_kernel.pack_tasks(tasks, blocks[i::n]) for i in range(n)]
        self._follow(basis)
        before = self.stats["worker_seconds"]
        shares: dict[Future[Answer], int] = {}
        results: list[list[Row]] = [[]] * n
        brings: dict[Future[Answer], str] = {}
        held: list[int] = []

        def send(i: int, to: str | None) -> None:
            """With what the worker `to` lacks, in the hope that it gets this task."""
            update = None if to is None else self._update(self._workers[to])
            common = self._run, self._version, self._reducers, self._setting, basis.layout.capacity
            limits = budget.time_left(), budget.memory, next(self._serials)
            future = pending.submit(answer, Share(*common, manner, packed[i], update, *limits))
            shares[future] = i
            if to is not None:
                brings[future] = to
            self.stats["tasks"] += 1
            self.stats["bytes_sent"] += len(packed[i]) + sum(map(len, update[1:] if update else ()))

        with Pending(budget.executor, budget.check) as pending:
            behind = [
                worker for worker, version in self._workers.items() if version < self._version
            ]
            for i in range(n):
                send(i, behind[i] if i < len(behind) else None)
            for future in pending:
                i, reply, meant = shares.pop(future), future.result(), brings.pop(future, None)
                if meant is not None:
                    self._workers.pop(meant, None)  # It may be gone; if not, it answers again.
                self._workers[reply.worker] = reply.version
                if reply.rows is not None:
                    results[i] = _kernel.unpack_rows(self._alphabet, self._numbers, reply.rows)
                    self.stats["bytes_received"] += len(reply.rows)
                    self.stats["worker_seconds"] += reply.seconds
                elif reply.worker in brings.values():
                    held.append(i)
                else:
                    send(i, reply.worker)
                while held and meant is not None:
                    send(held.pop(), None)
        done = sum(stop - start for start, stop in blocks)
        self._seconds_per_task = (self.stats["worker_seconds"] - before) / max(done, 1)
        self.stats["seconds_waited"] += time.monotonic() - started
        return [row for rows in results for row in rows]

    def _follow(self, basis: Basis) -> None:
        if (places := basis.listed()[0]) != self._places or not self._version:
            self._version, self._places, self._updates = self._version + 1, places, {}
            self._known = {
                row: self._known.get(row) or (next(self._serials), self._version)
                for row in places
                if row is not None
            }

    def _update(self, since: int) -> Update:
        if since not in self._updates:
            new = [row for row, (_, version) in self._known.items() if version > since]
            places = (-1 if row is None else self._known[row][0] for row in self._places)
            serials = array("q", [self._known[row][0] for row in new]).tobytes()
            update = Update(since, array("q", places).tobytes(), serials, _kernel.pack_rows(new))
            self._updates[since] = update
        return self._updates[since]


class _Copy:
    """A worker's copy of a run's basis."""

    def __init__(self, share: Share) -> None:
        self.reducer = share.reducers(share.setting, None)
        self.version = 0
        self.places: list[Row | None] = []
        self.basis: Basis | None = None
        self._rows: dict[int, Row] = {}
        self.idle: list[tuple[Basis, Manner, Sweep]] = []

    def bring_up(self, share: Share) -> Basis | None:
        """The basis of this share, unless it brings too little."""
        reducer, update = self.reducer, share.update
        if self.version != share.version:
            if update is None or update.since > (
                self.version if self.version < share.version else 0
            ):
                return None
            new = _kernel.unpack_rows(reducer.alphabet, reducer.numbers, update.rows)
            rows = self._rows | dict(zip(array("q", update.serials), new, strict=True))
            places = array("q", update.places)
            self._rows = {serial: rows[serial] for serial in places if serial >= 0}
            self.places, self.basis = [*map(self._rows.get, places)], None
            self.version = share.version
        if self.basis is None or self.basis.layout.capacity < share.capacity:
            layout = reducer.alphabet.holding(share.capacity)
            self.basis = Basis(reducer.numbers, layout, self.places, [0] * len(self.places))
        return self.basis


_copies: OrderedDict[str, _Copy] = OrderedDict()
_lock = threading.Lock()
_NAME = uuid.uuid4().hex


def answer(share: Share) -> Answer:
    """A task for an executor."""
    started, worker = time.monotonic(), f"{_NAME}-{os.getpid()}"
    with _lock:
        copy = _copies[share.run] = _copies.get(share.run) or _Copy(share)
        _copies.move_to_end(share.run)
        while len(_copies) > _RUNS_KEPT:
            _copies.popitem(last=False)
        if (basis := copy.bring_up(share)) is None:
            return Answer(worker, copy.version if copy.version < share.version else 0, None)
        kept = copy.idle.pop() if copy.idle else None
    budget = Budget(None, share.seconds, threads=1)
    budget.memory = share.memory
    # A sweep has learnt how this round's rows are best reduced, and has its memory.
    is_kept = kept is not None and kept[:2] == (basis, share.manner)
    lanes, swaps = share.manner
    sweep = kept[2] if kept and is_kept else Sweep(basis, lanes, budget.check, swaps)
    sweep.watch(budget.check)
    tasks, blocks = _kernel.unpack_tasks(copy.reducer.alphabet, share.tasks)
    rows = [row for block in blocks for row in sweep.reduce_tasks(tasks, *block)]
    copy.idle.append((basis, share.manner, sweep))
    return Answer(worker, share.version, _kernel.pack_rows(rows), time.monotonic() - started)
