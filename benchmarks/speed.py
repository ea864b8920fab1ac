"""Kriging with standard errors, fit included, beside PyKrige and GSTools. Each case has a process of its own."""

import json
import resource
import subprocess
import sys
import time

import numpy as np

from benchmarks.common import table

CASES = [
    ("PyKrige, C back end", 200, 10**6, 1),
    ("GSTools", 200, 10**6, 1),
    ("renewmap auto", 200, 10**6, 1),
    ("renewmap ordinary_kriging", 200, 10**6, 1),
    ("PyKrige, C back end", 200, 10**6, 17),
    ("renewmap auto", 200, 10**6, 17),
    ("renewmap auto", 200, 10**7, 1),
    ("renewmap auto", 10_000, 10**6, 1),
]


def run_case(program, stations, cells, periods):
    random = np.random.default_rng(0)
    lon, lat = random.uniform(50, 56, stations), random.uniform(30, 36, stations)
    values = (np.sin(1.3 * lon) + np.cos(0.9 * lat) + random.normal(0, 0.3, stations))[:, None] + random.normal(
        0, 0.1, (stations, periods)
    )
    x, y = np.linspace(50, 56, 1000), np.linspace(30, 36, cells // 1000)
    if program.startswith("PyKrige"):
        import pykrige

        def work():
            for column in values.T:
                pykrige.OrdinaryKriging(lon, lat, column, "exponential").execute("grid", x, y, backend="C")
    elif program == "GSTools":
        import gstools

        def work():
            model = gstools.Exponential(dim=2)
            model.fit_variogram(*gstools.vario_estimate((lon, lat), values[:, 0]), max_eval=100_000)
            gstools.krige.Ordinary(model, (lon, lat), values[:, 0]).structured((x, y), chunk_size=50_000)
    else:
        from renewmap.interpolate import Kriging, OrdinaryKriging

        mesh = np.meshgrid(x, y)

        def work():
            (Kriging if "auto" in program else OrdinaryKriging)().fit(lon, lat, values).predict(*mesh, return_std=True)

    times = []
    while len(times) < 5 and sum(times) < 25:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    print(json.dumps([float(np.median(times)), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3]))


def main():
    rows, peer = [], {}
    for case in CASES:
        program, stations, cells, periods = case
        seconds, megabytes = json.loads(
            subprocess.check_output([sys.executable, "-m", "benchmarks.speed", json.dumps(case)])
        )
        if program.startswith("PyKrige"):
            peer[case[1:]] = seconds
        beyond = megabytes - 16 * cells * (periods + 1) / 1e6 if program.startswith("renewmap") else "–"
        rows.append(
            (
                program,
                f"{stations:,}",
                f"{cells:,}",
                periods,
                seconds,
                f"{peer[case[1:]] / seconds:.1f}" if case[1:] in peer else "–",
                megabytes,
                beyond,
            )
        )
    table(
        [
            "program",
            "stations",
            "cells",
            "periods",
            "seconds",
            "times as fast as PyKrige",
            "peak MB",
            "MB beyond input and output",
        ],
        rows,
    )


if __name__ == "__main__":
    run_case(*json.loads(sys.argv[1])) if sys.argv[1:] else main()
