"""Waiting for tasks on a `concurrent.futures.Executor`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..errors import BackendError

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SECONDS_BETWEEN_CHECKS = 0.05


def gather(
    executor: Executor,
    function: Callable[..., Any],
    tasks: Iterable[Sequence[Any]],
    check: Callable[[], None] | None = None,
) -> Iterator[Any]:
    """The results in order. Whatever ends the wait cancels the tasks that are left."""
    from concurrent.futures import BrokenExecutor, CancelledError, wait

    futures = []
    try:
        for task in tasks:
            futures.append(executor.submit(function, *task))
        for future in futures:
            while check is not None and not future.done():
                check()
                wait([future], _SECONDS_BETWEEN_CHECKS)
            yield future.result()
    except BaseException as error:
        for future in futures:
            future.cancel()
        is_lost = isinstance(error, BrokenExecutor | CancelledError)
        if is_lost or type(error).__module__.startswith("distributed."):
            cause = str(error) or "a task was cancelled, or its scheduler was lost"
            raise BackendError(f"the executor failed: {cause}") from error
        raise
