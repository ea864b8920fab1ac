"""The process in which `renewmap run` runs Snakemake.

Importing Snakemake takes over a second. So this process is started first, and does that while the command is still
checking the config. It then reads its order from standard input, and starts the workers, whose imports also overlap.
"""

import contextlib
import gc
import importlib
import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from renewmap.pipeline.events import Event
from renewmap.pipeline.locks import keep_locked

CONFIG_VARIABLE = "RENEWMAP_CONFIG"  # how the command line names its config: Snakemake would reinterpret the path
SETTINGS_VARIABLE = "RENEWMAP_SETTINGS"  # the keywords of `make_atlas`, as JSON
START_VARIABLE = "RENEWMAP_START"  # the user's current folder, where an example keeps its downloads
_WATCH_SECONDS = 0.5


@dataclass(frozen=True)
class RunOrder:
    """What Snakemake is to do."""

    folder: str
    arguments: list[str]
    environment: dict[str, str]
    workers: int  # how many may be started at once, before it is known whether there are jobs


class Engine:
    """The command's side of the process."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env=os.environ | {"PYTHONUTF8": "1", "PYTHONSAFEPATH": "1", "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
        self._has_order = False

    def run(self, order: RunOrder) -> Iterator[str]:
        """The lines that Snakemake prints, and those of its events, as they come."""
        assert self._process.stdin and self._process.stdout
        self._has_order = True
        with contextlib.suppress(OSError), self._process.stdin as pipe:  # if it has died, its last words say why
            pipe.write(json.dumps(asdict(order)) + "\n")
        yield from self._process.stdout

    def wait(self) -> int:
        """Wait for the end, and give the exit code."""
        return self._process.wait()

    def close(self) -> None:
        """End the process if it was never used, and wait for it."""
        with self._process:
            if not self._has_order:
                self._process.kill()


def _serve() -> None:
    command_id = os.getppid()
    gc.disable()  # nothing that is imported ever dies
    loading = threading.Thread(target=importlib.import_module, args=["snakemake.cli"], daemon=True)
    loading.start()
    line = sys.stdin.readline()
    if not line:  # the command is gone
        os._exit(1)
    order = RunOrder(**json.loads(line))
    os.environ.update(order.environment)
    threading.Thread(target=_end_with, args=[command_id], daemon=True).start()
    if order.workers:
        from renewmap.pipeline.workers import WORKERS

        WORKERS.start_as_copies(order.workers)  # still in the user's folder, from which PYTHONPATH may start
    os.chdir(order.folder)
    keep_locked(Path.cwd())
    loading.join()
    gc.freeze()
    gc.enable()
    try:
        succeeded = _run_snakemake(order.arguments)
    except Exception as error:  # such as a profile that cannot be read, before Snakemake's logger has started
        print(Event("error", name=type(error).__name__, message=str(error)).as_line().decode(), end="", flush=True)
        raise
    gc.freeze()  # else the collector looks through every job once more, while the command waits
    sys.exit(0 if succeeded else 1)


def _end_with(command_id: int) -> None:
    """Snakemake outlasts a request to end, and would then hold the folder's lock with nobody to report to."""
    while os.getppid() == command_id:
        time.sleep(_WATCH_SECONDS)
    os._exit(1)


def _run_snakemake(arguments: list[str]) -> bool:
    from snakemake.cli import args_to_api, parse_args
    from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

    from renewmap.pipeline import logger_plugin

    sys.argv = ["snakemake", *arguments]
    parser, options = parse_args(arguments)
    LoggerPluginRegistry().register_plugin("renewmap", logger_plugin)
    options.logger = [*options.logger, "renewmap"]
    return args_to_api(options, parser)


if __name__ == "__main__":
    _serve()
