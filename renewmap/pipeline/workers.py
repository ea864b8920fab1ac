"""How a rule runs its step: in a worker process that outlives the job, since imports are most of a small job."""

import contextlib
import gc
import importlib
import os
import sys
import threading
import time
import traceback
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from queue import LifoQueue
from typing import Any

from renewmap.errors import RenewmapError
from renewmap.pipeline import ledger
from renewmap.pipeline.memory import give_back_memory, reuse_memory
from renewmap.pipeline.messages import explain, leave_message
from renewmap.processes import pool, pool_of_copies, start_original

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_MOST_WORKERS = 8  # each holds all the libraries in memory
_LARGE_JOB_SECONDS = 0.5
_FIRST_STEPS = "renewmap.pipeline.warm"
_LATER_STEPS = (".draw", ".export", ".page")
_BEFORE_A_PAUSE = ("land", "derive")  # the next jobs wait until Snakemake has read the contents
_WARMED_SINGLY = 2  # workers, where they cannot be copies of one process
_RULES = "renewmap.pipeline.rules"  # where the names with a dot are


@dataclass(frozen=True)
class StepCall:
    """One call of a step."""

    out: Path  # the result folder, in which it runs
    step: str
    arguments: list[str]
    outputs: list[str]  # as within the result folder
    log: Path


class Workers:
    """The worker processes of one start of Snakemake. They serve all its atlases.

    A job goes to the worker that came free last, since that one has in memory what the job before it has read.
    """

    def __init__(self) -> None:
        self._free: LifoQueue[ProcessPoolExecutor] = LifoQueue()  # each has one process, which starts on first use
        self._is_started = False
        self._starting = threading.Lock()

    def start_as_copies(self, cores: int) -> None:
        """Load the first steps' libraries once, in a process of which each worker is a copy, if the system can."""
        if not start_original(_FIRST_STEPS):
            self.start(cores)
            return
        self._is_started = True
        for _ in range(min(cores, _MOST_WORKERS)):
            self._free.put(pool_of_copies(1, prepare=_prepare_worker))

    def start(self, cores: int, warm: bool = True) -> None:
        """Start the first workers, if that is not done. Others start when there are jobs for them."""
        with self._starting:
            if self._is_started:
                return
            self._is_started = True
            workers = [pool(1, prepare=_prepare_worker) for _ in range(min(cores, _MOST_WORKERS))]
            for worker in workers:
                self._free.put(worker)
            if warm:
                for worker in workers[-_WARMED_SINGLY:]:
                    worker.submit(_load, [_FIRST_STEPS])

    def run(self, job: StepCall) -> None:
        """Run the job in a worker, and wait for it."""
        assert self._is_started
        worker = self._free.get()
        try:
            worker.submit(_run_job, job).result()
            if job.step in _BEFORE_A_PAUSE:
                worker.submit(_load, _LATER_STEPS)
            return
        except BrokenExecutor:
            message = (
                f"The step {job.step} was killed, perhaps for want of memory. "
                "Run again to resume, with fewer --cores or a smaller `tile_cells` if it recurs."
            )
        except Exception as error:
            message = explain(error)
        finally:
            self._free.put(worker)
        leave_message(job.out, message)
        raise RenewmapError(message)


WORKERS = Workers()


def run_step(step: str, *arguments: str) -> None:
    """Run a step in this process, on the plan of the current folder."""
    import_for_good(f".{step}").run(_plan_of(Path.cwd()), *arguments)


def _run_job(job: StepCall) -> None:
    started = time.perf_counter()
    with contextlib.chdir(job.out), _logged(job), ledger.entering(job.outputs):
        run_step(job.step, *job.arguments)
    if time.perf_counter() - started > _LARGE_JOB_SECONDS:
        give_back_memory()


@contextlib.contextmanager
def _logged(job: StepCall) -> Iterator[None]:
    """Send what the block prints to the job's log, and end the log with the job's cost or its failure."""
    job.log.parent.mkdir(parents=True, exist_ok=True)
    started, cpu_before = time.perf_counter(), time.process_time()
    with (
        job.log.open("w", encoding="utf-8", buffering=1) as log,
        contextlib.redirect_stdout(log),
        contextlib.redirect_stderr(log),
    ):
        print(time.strftime("%Y-%m-%d %H:%M:%S"), job.step, *job.arguments)
        try:
            yield
        except Exception:
            traceback.print_exc()
            raise
        seconds, cpu_seconds = time.perf_counter() - started, time.process_time() - cpu_before
        print(f"Done in {seconds:.2f} s, with {cpu_seconds:.2f} s of processor time.{_peak_memory()}")


def _peak_memory() -> str:
    if sys.platform == "win32":
        return ""
    import resource

    units_per_megabyte = 1024**2 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / units_per_megabyte
    return f" The worker has used up to {peak:.0f} MB."


def _prepare_worker() -> None:
    """Settle how this process uses threads and memory."""
    _use_one_thread()
    reuse_memory()


def _use_one_thread() -> None:
    """Snakemake shares out the cores, and a step that was given several starts its own threads."""
    os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))
    if "numpy" in sys.modules:  # the program that started Snakemake has imported it, before those variables were set
        from threadpoolctl import threadpool_limits

        threadpool_limits(1)


def _load(modules: Iterable[str]) -> None:
    for name in modules:
        import_for_good(name)


@cache
def import_for_good(name: str) -> Any:
    """A module. Libraries make many objects that never die, so the garbage collector is kept away from them."""
    gc.collect()
    gc.disable()
    try:
        return importlib.import_module(name, _RULES)
    finally:
        gc.freeze()
        gc.enable()


@cache
def _plan_of(out: Path) -> Any:
    from renewmap.pipeline.plan import read_plan  # the engine starts the workers, and needs none of its libraries

    return read_plan(out)
