"""What the benchmarks share. Each prints the Markdown tables that docs/benchmarks.md holds."""

import compileall
import contextlib
import io
import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).parents[1]
RELEASES = {"0.1.0": "da59a28", "0.2.0": "e7bf5b6"}


class Cost(NamedTuple):
    """What a command took."""

    seconds: float
    megabytes: float  # the most that any one of its processes held, sampled every 50 ms
    cpu_seconds: float  # of all its processes, sampled as often


def table(headings, rows):
    print("| " + " | ".join(headings) + " |")
    print("|" + "---|" * len(headings))
    for row in rows:
        print("| " + " | ".join(map(_as_text, row)) + " |")
    print(flush=True)


def _as_text(cell):
    if not isinstance(cell, float):
        return str(cell)
    if abs(cell) < 100:
        return f"{cell:.3g}"
    return f"{cell:,.0f}"


def step(*arguments):
    """The command for one of the workflow's steps alone, from within a result folder."""
    return [sys.executable, "-c", f"from renewmap.pipeline.workers import run_step; run_step(*{arguments})"]


def this_program(checkout=ROOT):
    """The environment in which Python finds renewmap in this checkout, compiled as an install would leave it."""
    compileall.compile_dir(checkout / "renewmap", quiet=1)
    return os.environ | {"PYTHONPATH": str(checkout)}


def unpacked_release(version, folder):
    """Unpack a release from this clone's history, and give the environment in which Python finds it."""
    archive = subprocess.check_output(["git", "archive", "--format=zip", RELEASES[version]], cwd=ROOT)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return this_program(folder)


def measured(command, **options):
    """Run a command, and give its `Cost`."""
    start = time.perf_counter()
    peak = 0
    cpu_seconds = {}  # by process; the system does not add the workers' time to the command's
    process = psutil.Popen(list(map(str, command)), stdout=options.pop("stdout", subprocess.DEVNULL), **options)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            for each in (process, *process.children(recursive=True)):
                peak = max(peak, each.memory_info().rss)
                used = each.cpu_times()
                cpu_seconds[each.pid] = used.user + used.system
        time.sleep(0.05)
    if process.returncode:
        raise SystemExit(f"{command} failed")
    return Cost(time.perf_counter() - start, peak / 1e6, sum(cpu_seconds.values()))


def watched(command, **options):
    """The seconds and megabytes of a command."""
    return measured(command, **options)[:2]
