"""Independent runs, spread over a `concurrent.futures.Executor`."""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import Any

from ..polynomials.algebra import Algebra
from ..polynomials.polynomial import Polynomial
from ..support.budget import Budget
from ..support.executors import gather
from .basis import Basis
from .rewriting_system import RewritingSystem


def bases_of(
    systems: Sequence[RewritingSystem], budget: Budget, shared_timeout: bool = False
) -> list[Basis]:
    """Each gets the whole timeout; if it is `shared`, less the time that it waits for a worker."""
    timeout, executor = budget.timeout, budget.executor
    assert executor is not None
    deadline = time.time() + budget.seconds() if shared_timeout else None
    # The workers are the parallelism; threads in each of them would only compete.
    threads = budget.threads or 1
    arguments = (
        budget.bound,
        timeout,
        budget.algorithm,
        threads,
        None,
        budget.extra,
        budget.compute,
    )
    tasks = [(system.algebra, system.generators, arguments, deadline) for system in systems]
    found = gather(executor, _task, tasks)
    return [system.from_portable(data) for system, data in zip(systems, found, strict=True)]


def _task(
    algebra: Algebra,
    generators: Sequence[Polynomial],
    arguments: tuple[Any, ...],
    deadline: float | None,
) -> tuple[Any, ...]:
    budget = Budget(*arguments)
    if deadline is not None:
        budget = budget.at_most(max(deadline - time.time(), 0))
    return RewritingSystem(algebra, generators).basis(budget).portable()
