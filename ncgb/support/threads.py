"""Running the independent jobs of a round on several threads."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from .budget import Budget, Spent

Job = TypeVar("Job")
Result = TypeVar("Result")

# Less work than this is done before another thread would have started.
_SECONDS_ALONE = 0.0005


def spread(
    make_worker: Callable[[Callable[[], None]], Callable[[Job], Result]],
    jobs: Sequence[Job],
    budget: Budget,
    at_once: bool = False,
) -> list[Result]:
    """The result of each job, in order. Each thread makes its own worker, given a `check`.

    Other threads join when the work has proved long, or `at_once`.
    """
    if len(jobs) < 2:
        return [make_worker(budget.check)(job) for job in jobs]
    results: list[Any] = [None] * len(jobs)
    turns = iter(range(len(jobs)))
    failures: list[BaseException] = []
    has_failed = False
    others: list[threading.Thread] = []
    alone_until = 0.0 if at_once else time.monotonic() + _SECONDS_ALONE

    def check() -> None:
        if failures or has_failed:
            raise Spent("interrupt")
        budget.check()

    def work(check: Callable[[], None]) -> None:
        try:
            if at_once:
                check()
            worker = make_worker(check)
            for turn in turns:
                results[turn] = worker(jobs[turn])
                check()
        except BaseException as error:
            failures.append(error)

    def check_and_recruit() -> None:
        nonlocal alone_until
        check()
        if time.monotonic() > alone_until:
            alone_until = float("inf")
            for _ in range(min(budget.workers, len(jobs)) - 1):
                thread = threading.Thread(target=work, args=(check,), daemon=True)
                try:
                    thread.start()
                except RuntimeError:  # the system has no more threads; the result is the same
                    break
                others.append(thread)

    work(check_and_recruit)
    for thread in others:
        while thread.is_alive():
            try:
                thread.join()
            except KeyboardInterrupt as error:
                failures.insert(0, error)
    if failures:
        has_failed = True  # for a thread whose start was interrupted, and which is not joined
        try:
            raise next((e for e in failures if isinstance(e, KeyboardInterrupt)), failures[0])
        finally:
            # The tracebacks hold the workers, and so all their memory.
            failures[:] = []
    return results
