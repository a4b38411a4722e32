"""Independent runs, spread over a `concurrent.futures.Executor`. See docs/parallel.md."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from .coefficients.rings import GF
from .errors import InputError
from .ideal import Ideal
from .options import Options, make_options
from .support.executors import gather
from .support.limits import excerpt

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .basis import GroebnerBasis


def groebner_bases(
    ideals: Iterable[Ideal],
    bound: int | None = None,
    timeout: float | None = None,
    *,
    executor: Executor | None = None,
    **options: Any,
) -> list[GroebnerBasis]:
    """The basis of each ideal, one task for each. The other arguments apply to each on its own.

    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from ncgb import FreeAlgebra, ZZ
    >>> A = FreeAlgebra(ZZ, "x, y")
    >>> with ThreadPoolExecutor(2) as pool:
    ...     bases = groebner_bases([A.ideal("2*x", f"{n}*y") for n in (2, 3)], executor=pool)
    >>> [len(G) for G in bases]
    [2, 4]
    """
    ideals = list(ideals)
    for ideal in ideals:
        if not isinstance(ideal, Ideal):
            raise InputError(f"a batch is a list of ideals, and {excerpt(ideal)} is none")
    if options.get("checkpoint") is not None:
        raise InputError("a checkpoint holds one run, so a batch cannot share one")
    return spread(ideals, make_options(bound, timeout, executor=executor, **options))


def modular_bases(
    ideal: Ideal, primes: Iterable[int], *args: Any, **options: Any
) -> dict[int, GroebnerBasis]:
    """The basis modulo each prime. The further arguments are those of `groebner_bases`.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> I = FreeAlgebra(ZZ, "x, y").ideal("2*x - 3*y")
    >>> {p: list(G) for p, G in modular_bases(I, [2, 3, 5]).items()}
    {2: [y], 3: [x], 5: [x + y]}
    """
    fields = list(dict.fromkeys(map(GF, primes)))
    bases = groebner_bases([ideal.change_ring(field) for field in fields], *args, **options)
    return {field.characteristic: basis for field, basis in zip(fields, bases, strict=True)}


def spread(
    ideals: Sequence[Ideal], options: Options, shared_timeout: bool = False
) -> list[GroebnerBasis]:
    """With `shared_timeout`, the time that a task waits for a worker counts too."""
    executor, timeout = options.executor, options.timeout
    deadline = time.time() + timeout if shared_timeout and timeout is not None else None
    # The workers are the parallelism; threads in each of them would only compete.
    threads = options.threads or (None if executor is None else 1)
    arguments = {"algorithm": options.algorithm, "threads": threads, **options.extra}
    tasks = [(ideal, options.bound, timeout, deadline, arguments) for ideal in ideals]
    if executor is None:
        return [_task(*task) for task in tasks]
    bases = list(gather(executor, _task, tasks))
    for ideal, basis in zip(ideals, bases, strict=True):
        basis.ideal = ideal
    return bases


def _task(
    ideal: Ideal,
    bound: int | None,
    timeout: float | None,
    deadline: float | None,
    arguments: dict[str, Any],
) -> GroebnerBasis:
    if timeout is not None and deadline is not None:
        timeout = min(timeout, max(deadline - time.time(), 0))
    return ideal.groebner_basis(bound, timeout, **arguments)
