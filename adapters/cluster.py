"""A Dask cluster as an executor."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from importlib import import_module

from ncgb import BackendError
from ncgb.support.limits import excerpt

_SECONDS_TO_CONNECT = 5


@contextmanager
def connect(address: str) -> Iterator[Executor]:
    """The executor of the scheduler at `address`. On leaving, its unfinished tasks are dropped."""
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise BackendError("a scheduler needs Dask: pip install 'ncgb[dask]'") from None
    # Dask logs a failure with its traceback, as well as raising it.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        # For no address a client starts a cluster of its own; for a bad one it hangs at exit.
        if not address.strip():
            raise ValueError("the address is empty")
        distributed.comm.get_address_host_port(address)
        client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise BackendError(
            f"cannot reach a Dask scheduler at {excerpt(address)}: {error}"
        ) from None
    try:
        yield client.get_executor(pure=False)
    finally:
        client.close()
