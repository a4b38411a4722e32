"""calls.py PROBLEM THREADS WORKERS [POLYNOMIALS]: time a call, in a process of its own.

It uses only what every release has, so that it can time another commit.
"""

from __future__ import annotations

import json
import resource
import statistics
import sys
import time
from contextlib import nullcontext
from importlib import import_module
from typing import Any

from ncgb import settings
from ncgb.adapters.formats import Problem, read


def _result(seconds: float, answer: Any) -> dict[str, Any]:
    """The memory is read before the answer is turned into text."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return {"seconds": seconds, "megabytes": megabytes, "answer": list(map(str, answer))}


def basis(problem: Problem, executor: Any) -> dict[str, Any]:
    """The median of as many calls as fit into a second, each on a new ideal."""
    times: list[float] = []
    while len(times) < 200 and sum(times) < 1:
        ideal = problem.algebra.ideal(problem.generators)
        started = time.perf_counter()
        found = ideal.groebner_basis(problem.bound, executor=executor)
        times.append(time.perf_counter() - started)
    return _result(statistics.median(times), found) | {"shared": found.stats.get("shared")}


def normal_forms(problem: Problem, polynomials: Problem) -> dict[str, Any]:
    divisors = problem.algebra.ideal(problem.generators).groebner_basis(problem.bound)
    started = time.perf_counter()
    forms = divisors.normal_forms(polynomials.generators)
    return _result(time.perf_counter() - started, forms)


def _warm_up() -> None:
    import_module("ncgb.engine.compiled_reducer")


def _cluster(workers: int) -> Any:
    from distributed import Client

    # As docs/parallel.md advises.
    trimming = "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_"
    import_module("dask").config.set({"distributed.worker.profile.enabled": False, trimming: None})
    client: Any = Client
    started = client(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    started.run(_warm_up)
    return started


if __name__ == "__main__":
    path, threads, workers, *more = sys.argv[1:]
    settings.threads = int(threads)
    with _cluster(int(workers)) if int(workers) else nullcontext() as cluster:
        result = normal_forms(read(path), read(more[0])) if more else basis(read(path), cluster)
    print(json.dumps(result))
