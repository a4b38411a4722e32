"""What a caller can say about a run, checked once."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from .errors import InputError
from .support.budget import Watch
from .support.progress import ProgressLine
from .support.settings import seconds, settings, thread_count, whole_number

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Options(NamedTuple):
    """The arguments of `Ideal.groebner_basis`, as a backend receives them."""

    bound: int | None = None
    timeout: float | None = None
    algorithm: str | None = None
    threads: int | None = None
    executor: Executor | None = None
    extra: Mapping[str, Any] = MappingProxyType({})
    """Further keyword arguments, which belong to one backend or algorithm."""


def make_options(
    bound: Any = None,
    timeout: Any = None,
    algorithm: str | None = None,
    threads: Any = None,
    executor: Executor | None = None,
    **extra: Any,
) -> Options:
    if bound is not None:
        bound = whole_number("the bound", bound, 0)
    if threads is not None:
        threads = thread_count(threads)
    if timeout is not None:
        timeout = seconds("the timeout", timeout)
    if type(executor).__module__.startswith("distributed.") and hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)  # type: ignore[union-attr]
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"the executor must be a concurrent.futures.Executor, not {executor!r}")
    return Options(bound, timeout, algorithm, threads, executor, extra)


class Watching:
    """A context that gives the engine's `Watch` for these options, and shows its progress."""

    def __init__(self, options: Options) -> None:
        self._line = ProgressLine(unbounded=options.bound is None and options.timeout is None)
        self._watch = Watch(
            options.timeout,
            settings.memory_limit,
            options.threads or settings.threads,
            self._line if settings.progress else None,
            options.executor,
        )

    def __enter__(self) -> Watch:
        return self._watch

    def __exit__(self, *_: object) -> None:
        self._line.erase()
