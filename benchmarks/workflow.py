"""Whole runs on two cores, beside release 0.2.0 on the same configs.

python -m benchmarks.workflow [atlases] [dense] [large] [memory] [--repeats N] [--km KM ...]

Without a name it runs all the parts. The release is taken from this clone's history, and runs on the same libraries.
"""

import argparse
import re
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.common import measured, table, this_program, unpacked_release
from tests.support import SHARED, write_config

IRAN = {"country": "Iran", "records": SHARED / "iran/normals.csv"}
DEFAULT_ATLASES = {
    "Kenya, no records": {"country": "Kenya"},
    "Kenya, daily records": {"country": "Kenya", "records": SHARED / "world/gsod/kenya/*"},
    "Iran, monthly records": IRAN,
}
DENSE_NETWORK = {"country": "Japan", "records": SHARED / "world/japan.csv.gz"}
LARGE_GRID = IRAN | {"layers": ["ghi", "wind_speed_100m"], "periods": ["annual"]}
COMPARISON = ["seconds, 0.2.0", "seconds", "ratio", "ratio of CPU time", "peak MB, 0.2.0", "peak MB"]


def run(program, config, out):
    command = [sys.executable, "-P", "-m", "renewmap", "run", config, "--cores", 2, "--out", out]
    return measured(command, cwd=out.parent, env=program)


def fresh_run(program, config, out):
    shutil.rmtree(out, ignore_errors=True)
    return run(program, config, out)


def compared(scratch, release, ours, config, repeats):
    """The columns of COMPARISON. The two programs take turns, so that a busy machine slows both."""
    before, now = [], []
    for _ in range(repeats):
        before.append(fresh_run(release, config, scratch / "old"))
        now.append(fresh_run(ours, config, scratch / "new"))
    seconds_before = statistics.median(cost.seconds for cost in before)
    seconds_now = statistics.median(cost.seconds for cost in now)
    cpu_ratio = sum(cost.cpu_seconds for cost in now) / sum(cost.cpu_seconds for cost in before)
    peak_before = max(cost.megabytes for cost in before)
    peak_now = max(cost.megabytes for cost in now)
    return seconds_before, seconds_now, seconds_now / seconds_before, cpu_ratio, peak_before, peak_now


def maps_in(out):
    return len(list(out.glob("maps/*")))


def atlases(scratch, release, ours, options):
    """Default atlases, and what it takes to run them again."""
    old, new = scratch / "old", scratch / "new"
    rows = []
    for name, settings in DEFAULT_ATLASES.items():
        config = write_config(scratch, maps={}, **settings)
        comparison = compared(scratch, release, ours, config, options.repeats)
        unchanged = run(ours, config, new)
        rows.append((name, maps_in(old), maps_in(new), *comparison, unchanged.seconds))
    table(["atlas", "maps, 0.2.0", "maps", *COMPARISON, "seconds, nothing changed"], rows)


def dense(scratch, release, ours, options):
    """A default atlas from 900 stations."""
    config = write_config(scratch, maps={}, **DENSE_NETWORK)
    table(["atlas", *COMPARISON], [("Japan", *compared(scratch, release, ours, config, options.repeats))])


def large(scratch, release, ours, options):
    """GHI and wind on a fine grid."""
    config = write_config(scratch, maps={}, resolution_km=0.5, **LARGE_GRID)
    table(["Iran, km", *COMPARISON], [(0.5, *compared(scratch, release, ours, config, options.repeats))])


def memory(scratch, release, ours, options):
    """Memory against the number of cells, with the potential."""
    out = scratch / "new"
    rows = []
    for km in options.km:
        config = write_config(scratch, maps={}, resolution_km=km, potential="auto", **LARGE_GRID)
        cost = fresh_run(ours, config, out)
        tiles = len(list((out / ".renewmap/grid").iterdir()))
        rows.append((km, tiles, cost.seconds, cost.megabytes, slowest_rule(out)))
    table(["Iran, km", "tiles", "seconds", "peak MB", "slowest rule"], rows)


def slowest_rule(out):
    """The rule whose jobs took the most time, by their logs."""
    seconds = {}
    for log in (out / ".renewmap/logs").iterdir():
        rule = log.stem.partition("-")[0]
        taken = float(re.search(r"Done in ([\d.]+) s", log.read_text("utf-8"))[1])
        seconds[rule] = seconds.get(rule, 0) + taken
    return max(seconds, key=seconds.get)


PARTS = {part.__name__: part for part in (atlases, dense, large, memory)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    parser.add_argument("--repeats", type=int, default=1, help="runs of each program, of which the median is given")
    parser.add_argument("--km", type=float, nargs="+", default=[2, 1], help="the cells' sizes in `memory`")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        programs = unpacked_release("0.2.0", scratch / "release"), this_program()
        warm_up = write_config(scratch, country="Togo", layers=["ghi"], periods=["annual"], resolution_km=20)
        for program in programs:  # to fill the caches of fonts and of the disk
            fresh_run(program, warm_up, scratch / "warm")
        for part in options.parts:
            PARTS[part](scratch, *programs, options)
