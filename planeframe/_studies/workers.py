"""Running tasks here, on this machine's cores, or on a Dask cluster. Each gives rows as they finish."""

from collections.abc import Callable, Iterator
from concurrent import futures
from typing import Any

from planeframe._studies.task import Row, Task, perform

Finished = Iterator[tuple[str, Callable[[], Row]]]
"""A task's key, and a call that gives its row or raises what went wrong."""
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def serially(tasks: dict[str, Task]) -> Finished:
    for key in tasks:
        yield key, lambda key=key: perform(tasks[key])  # type: ignore[misc]


def on_cores(tasks: dict[str, Task], workers: int) -> Finished:
    """loky's processes, unlike the standard library's, need no guard in a script and work in notebooks."""
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, env=ONE_THREAD)
    try:
        keys = {pool.submit(perform, task): key for key, task in tasks.items()}
        for future in futures.as_completed(keys):
            yield keys[future], future.result
    finally:
        pool.shutdown(kill_workers=True)


def on_cluster(tasks: dict[str, Task], client: Any) -> Finished:
    """The scheduler gives a lost worker's tasks to another."""
    from distributed import as_completed

    keys = {client.submit(perform, task, pure=False): key for key, task in tasks.items()}
    try:
        for future in as_completed(keys):
            yield keys[future], future.result
    finally:
        client.cancel(list(keys))
