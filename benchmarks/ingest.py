"""Reading, checking and averaging hourly records, beside the first release and beside pandas merely loading them.

    python -m benchmarks.ingest [--large]

Each program runs its own first step on the same files, with two readers. Memory is that of the largest process.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import measured, table, this_program, unpacked_release
from tests.support import write_config

HEADING = "station,lat,lon,time,ghi,temp_air,wind_speed,wind_direction\n"
ISO, DAY_FIRST = "%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M"
# Stations, files, years in each file, and the form of the stamps.
CASES = [(40, 40, 10, ISO), (40, 40, 10, DAY_FIRST), (10, 10, 1, ISO), (10, 300, 1, ISO)]
LARGE_CASES = [(100, 1, 10, ISO), (100, 100, 10, ISO), (1000, 1000, 10, ISO)]
LOAD = """
import sys, glob, pandas
for file in glob.glob("*.csv"):
    pandas.read_csv(file, parse_dates=["time"], date_format=sys.argv[1])
"""
PLAN = """
from pathlib import Path
from renewmap.files import write_json
from renewmap.{0} import folder, plan
write_json(Path(folder.PLAN), plan.make_plan(Path("../atlas.yaml").resolve()).as_plain())
"""
STEP = "from renewmap.{0}.{1} import run_step; run_step('ingest', '{2}')"


def station_rows(first_year, years, stamp):
    """One station's rows, with a mark where its name and position go."""
    times = pd.date_range(f"{first_year}-01-01", f"{first_year + years - 1}-12-31 23:00", freq="h")
    random, sun = np.random.default_rng(first_year), np.cos(np.pi * (times.hour.to_numpy() - 12) / 12)
    columns = {
        "ghi": 900 * sun.clip(0) * random.random(len(times)),
        "temp_air": random.normal(18 + 6 * sun, 5),
        "wind_speed": 5 * random.weibull(2, len(times)),
        "wind_direction": random.integers(0, 360, len(times)),
    }
    return (
        pd.DataFrame({"place": "@", "time": times.strftime(stamp), **columns})
        .round(1)
        .to_csv(index=False, header=False)
    )


def write_records(folder, stations, files, years, stamp):
    """With more files than stations, each station has a file for each of several spans. Gives the number of rows."""
    places, rows = np.random.default_rng(1).uniform([50, 28], [58, 36], (stations, 2)), 0
    for span in range(max(1, files // stations)):
        text = station_rows(2021 - years * (span + 1), years, stamp)
        for number, (lon, lat) in enumerate(places):
            path = folder / f"{span}_{number % files}.csv"
            with path.open("a") as file:
                file.write(HEADING * (number < files) + text.replace("@", f"S{number},{lat:.3f},{lon:.3f}"))
            rows += text.count("\n")
    write_config(folder, country="Iran", records="*.csv")
    return rows


def ingest(out, program, package, module, readers):
    out.mkdir()
    subprocess.run([sys.executable, "-c", PLAN.format(package)], cwd=out, env=program, check=True)
    return measured([sys.executable, "-c", STEP.format(package, module, readers)], cwd=out, env=program)


def rows(release):
    for stations, files, years, stamp in LARGE_CASES if "--large" in sys.argv else CASES:
        with tempfile.TemporaryDirectory() as name:
            scratch, readers = Path(name), min(files, 2)
            count = write_records(scratch, stations, files, years, stamp)
            before = ingest(scratch / "before", release, "steps", "jobs", readers)
            now = ingest(scratch / "now", this_program(), "pipeline", "workers", readers)
            alone = measured([sys.executable, "-c", LOAD, stamp], cwd=scratch)
        ratios = now.seconds / before.seconds, now.cpu_seconds / (before.cpu_seconds or np.nan)
        case = f"{stations:,}", f"{files:,}", f"{count:,}", f"{pd.Timestamp('2020-12-31'):{stamp[:8]}}"
        yield *case, now.seconds, before.seconds, *ratios, now.megabytes, before.megabytes, alone.seconds


if __name__ == "__main__":
    times = ["seconds", "first release", "ratio", "ratio of CPU time"]
    headings = ["stations", "files", "rows", "dates", *times, "peak MB", "first release, MB", "pandas alone, seconds"]
    with tempfile.TemporaryDirectory() as unpacked:
        table(headings, rows(unpacked_release("0.1.0", Path(unpacked))))
