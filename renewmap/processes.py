"""Worker processes that behave alike on every system, and end with their parent."""

import atexit
import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def pool(workers: int | None = None, prepare: Callable[[], None] | None = None) -> ProcessPoolExecutor:
    """A pool of worker processes. Each starts when it is first needed, in the current folder, and calls `prepare`."""
    spawning = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(workers, spawning, initializer=_begin, initargs=(prepare,))


def start_original(module: str) -> bool:
    """Start the process of which workers can be copies. It imports the module for them all.

    False on Windows, which cannot copy a process, and on macOS, whose libraries may not survive it.
    A program has only one such process, so this is not for use within a program of the user's.
    """
    if sys.platform != "linux":
        return False
    from multiprocessing import forkserver

    forkserver.set_forkserver_preload([module])
    try:
        forkserver.ensure_running()
    except OSError:  # it needs a socket in the temporary folder, whose path may be too long for one
        return False
    return True


def pool_of_copies(workers: int, prepare: Callable[[], None]) -> ProcessPoolExecutor:
    """A pool whose workers are copies of the process that `start_original` has started."""
    copying = multiprocessing.get_context("forkserver")
    return ProcessPoolExecutor(workers, copying, initializer=_begin, initargs=(prepare,))


def map_ahead(work: Callable[[Item], Result], items: Iterable[Item], workers: int) -> Iterator[Result]:
    """The results of `work`, in order. Unlike `Executor.map`, it lets only a few of them wait in memory."""
    if workers == 1:
        yield from map(work, items)
        return
    with pool(workers) as executor:
        waiting: deque[Future[Result]] = deque()
        for item in items:
            waiting.append(executor.submit(work, item))
            if len(waiting) > workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def _begin(prepare: Callable[[], None] | None) -> None:
    _tie_to_parent()
    if prepare:
        prepare()


def _tie_to_parent() -> None:
    """A killed run frees its folder's lock, so its workers must stop writing at once."""

    def follow() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
    atexit.register(os._exit, 0)  # every file is closed by then, and taking the libraries down is slow
