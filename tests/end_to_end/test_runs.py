"""The workflow as a user starts it."""

import os
import subprocess
import sys
import time
from contextlib import suppress

import numpy as np
import pandas as pd
import psutil
import pytest
from filelock import FileLock

from renewmap.files import atomic
from renewmap.geo.boundary import load_boundary
from renewmap.pipeline import folder
from tests.support import ROOT, build, cli, jordan_records, raster, save, scatter, succeeds, write_config

SMALL = {"country": "JOR", "records": "records.csv", "layers": ["temp_air"], "periods": ["annual"], "resolution_km": 10}


def times(out):
    return {
        path.relative_to(out).as_posix(): path.stat().st_mtime_ns
        for folder in ("rasters", "maps", "tables")
        for path in (out / folder).iterdir()
        if path.suffix != ".qml"
    }


def test_an_analytic_field_comes_back_at_the_right_cells_by_either_command(tmp_path):
    def field(lon, lat):
        return 20 + 3 * (lon - 36) - 2 * (lat - 31) + np.sin(lon * 2)

    lon, lat = scatter(load_boundary("JOR", None).shape.buffer(0.4), 150)
    save(
        tmp_path,
        pd.DataFrame({"station": range(150), "lat": lat, "lon": lon, "elevation": 0, "temp_air": field(lon, lat)}),
    )
    config = write_config(tmp_path, **SMALL, background="none")
    output = succeeds("run", config, cwd=tmp_path)
    assert "report.html" in output and "rule" not in output
    values, lon, lat = raster(tmp_path / "results/atlas", "temp_air_annual")
    assert abs(np.nanmean(values - field(lon, lat))) < 0.003  # a hundredth of a cell's change
    assert np.nanmax(np.abs(values - field(lon, lat))) < 0.05
    command = [
        sys.executable,
        "-m",
        "snakemake",
        "--cores",
        "2",
        "--snakefile",
        ROOT / "Snakefile",
        "--configfile",
        config,
        "--config",
        "out=plain",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    np.testing.assert_array_equal(raster(tmp_path / "plain", "temp_air_annual")[0], values)


def test_a_rerun_does_only_what_a_change_calls_for(tmp_path):
    table, out = jordan_records(tmp_path), tmp_path / "results/atlas"
    (out / "maps").mkdir(parents=True)
    mine = [save(out, "mine", name) for name in ("json.py", "maps/my_map.png")]
    settings = SMALL | {"layers": ["temp_air", "precipitation"]}

    def changed_by(**changes):
        before = times(out)
        settings.update(changes)
        output = succeeds("run", write_config(tmp_path, **settings), cwd=tmp_path)
        return {name for name, time in times(out).items() if before.get(name) != time}, output

    succeeds("run", write_config(tmp_path, **settings), cwd=tmp_path)
    changed, output = changed_by()
    assert not changed and "Nothing to do" in output

    changed, _ = changed_by(maps={"dpi": 50, "layers": {"precipitation": {"title": "Rain"}}})
    assert "maps/precipitation_annual.png" in changed
    assert not changed & {"rasters/precipitation_annual.tif", "maps/temp_air_annual.png", "tables/stations.csv"}

    (out / "rasters/temp_air_annual.tif").unlink()
    changed, _ = changed_by()
    assert "rasters/temp_air_annual.tif" in changed and not any("precipitation" in name for name in changed)

    save(tmp_path, table.assign(temp_air=table["temp_air"] + 1))
    changed, _ = changed_by()
    assert "rasters/temp_air_annual.tif" in changed and not any("precipitation" in name for name in changed)

    changed, _ = changed_by(layers=["temp_air"], interpolation="idw")
    assert "rasters/temp_air_annual.tif" in changed and "tables/quality.csv" not in changed
    assert not [*out.glob("[rm]*/*precipitation*"), *out.glob("[rm]*/*_sd*")] and "Rain" not in (
        out / "report.html"
    ).read_text("utf-8")
    assert [path.read_text() for path in mine] == ["mine", "mine"]


# Python loads this into every process. It kills the whole run once in each stage, with a file half way to its place.
KILLER = """
import os, pathlib, signal, sys

def kill(event, arguments):
    if event == "os.rename" and "renewmap-part" in str(arguments[0]):  # Python also renames its own .pyc files
        frame = sys._getframe()
        while frame.f_back and frame.f_back.f_code.co_name != "run_step":
            frame = frame.f_back
        mark = pathlib.Path(__file__).with_name(frame.f_globals["__name__"].rpartition(".")[2] + ".killed")
        if frame.f_back and not mark.exists():
            mark.touch()
            os.killpg(0, signal.SIGKILL)

sys.addaudithook(kill)
"""
# Model points need another method of interpolation.
STAGES = {path.stem for path in (ROOT / "renewmap/pipeline/rules").glob("[a-z]*.py")} - {"model_points"}


@pytest.mark.skipif(os.name == "nt", reason="it kills a process group")
def test_a_run_killed_in_each_stage_is_finished_by_the_next(tmp_path):
    jordan_records(tmp_path)
    config = write_config(tmp_path, **SMALL, potential="auto")
    records = (tmp_path / "records.csv").read_bytes()
    build(config, tmp_path / "calm", present=True)
    save(tmp_path, KILLER, "sitecustomize.py")
    codes = [
        subprocess.run(
            [sys.executable, "-m", "renewmap", "run", config, "--out", "rough", "--cores", "1"],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])},
            capture_output=True,
            start_new_session=True,
        ).returncode
        for _ in range(len(STAGES) + 1)
    ]
    assert {path.stem for path in tmp_path.glob("*.killed")} == STAGES and codes == [-9] * len(STAGES) + [0]
    assert times(tmp_path / "rough").keys() == times(tmp_path / "calm").keys()
    assert not list((tmp_path / "rough").rglob("*renewmap-part*"))
    for path in (tmp_path / "calm/rasters").glob("*.tif"):
        assert path.read_bytes() == (tmp_path / "rough/rasters" / path.name).read_bytes()
    assert (tmp_path / "records.csv").read_bytes() == records


def under_way(directory):
    """A run, and its Snakemake, once that has a worker."""
    jordan_records(directory)
    command = [sys.executable, "-m", "renewmap", "run", write_config(directory, **SMALL), "--cores", "1"]
    run = psutil.Popen(command, cwd=directory, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    while run.poll() is None:
        with suppress(psutil.Error):
            for snakemake in run.children():
                for child in snakemake.children(recursive=True):
                    is_copy = "forkserver" in " ".join(child.cmdline()) and child.parent() != snakemake
                    if is_copy or "--multiprocessing-fork" in child.cmdline():
                        return run, snakemake, child
        time.sleep(0.05)
    pytest.fail(run.stderr.read())


def test_a_second_run_is_refused_and_the_first_ends_well(tmp_path):
    first, snakemake, _ = under_way(tmp_path)
    snakemake.suspend()
    try:
        assert "Another run is using" in cli("run", "atlas.yaml", cwd=tmp_path).stderr
    finally:
        snakemake.resume()
    assert first.wait(timeout=300) == 0
    assert (tmp_path / "results/atlas/maps/temp_air_annual.png").exists()


def test_workers_do_not_outlive_their_run(tmp_path):
    first, snakemake, worker = under_way(tmp_path)
    snakemake.kill()
    assert "running it again resumes it" in first.communicate(timeout=120)[1]  # the worker held its pipe open
    with suppress(psutil.NoSuchProcess):
        assert worker.status() == psutil.STATUS_ZOMBIE or not worker.cmdline()


@pytest.mark.skipif(os.name == "nt", reason="there, a process keeps the number of a parent that has ended")
def test_a_run_that_is_told_to_end_frees_its_folder(tmp_path):
    command, snakemake, worker = under_way(tmp_path)
    for process in (worker, snakemake, command):
        process.terminate()
    command.communicate(timeout=120)
    with FileLock(tmp_path / "results/atlas" / folder.LOCK, timeout=120) as lock:
        assert lock.is_locked


def test_a_worker_that_the_system_kills_is_explained(tmp_path):
    run, _, worker = under_way(tmp_path)
    worker.kill()
    assert "perhaps for want of memory" in run.communicate(timeout=120)[1]


def test_a_temporary_folder_whose_path_is_too_long_for_a_socket_does_no_harm(tmp_path):
    jordan_records(tmp_path)
    (deep := tmp_path / ("t" * 110)).mkdir()
    succeeds("run", write_config(tmp_path, **SMALL), cwd=tmp_path, env={"TMPDIR": str(deep)})
    assert (tmp_path / "results/atlas/maps/temp_air_annual.png").exists()


def test_a_result_folder_may_be_reached_by_a_roundabout_path(tmp_path):
    jordan_records(tmp_path)
    (tmp_path / "aside").mkdir()
    succeeds("run", write_config(tmp_path, **SMALL), "--out", "aside/../out", cwd=tmp_path)
    assert (tmp_path / "out/maps/temp_air_annual.png").exists()


def test_a_full_disk_leaves_the_old_file(tmp_path):
    path = save(tmp_path, "whole")
    with pytest.raises(OSError, match="No space"), atomic(path) as partial:
        partial.write_text("ha")
        raise OSError(28, "No space left on device")
    assert path.read_text() == "whole" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"layer": ["ghi"]}, "Did you mean 'layers'"),
        ({"records": "recrods.csv"}, "recrods.csv does not exist. Did you mean 'records.csv'"),
        ({"country": "Jordania del Sur"}, "not a known country"),
        ({"quality": {"exclude": ["S0", "S1"]}, "background": "none"}, "Too few stations to map temp_air"),
        ({"stations": "results/atlas/tables/stations.csv"}, "is an input"),
    ],
)
def test_a_mistake_gives_one_message(tmp_path, changes, words):
    jordan_records(tmp_path, 4)
    if "stations" in changes:
        (tmp_path / changes["stations"]).parent.mkdir(parents=True)
        save(tmp_path, "station,lat,lon\nS0,31,36\n", changes["stations"])
    result = cli("run", write_config(tmp_path, **SMALL | changes), cwd=tmp_path)
    assert result.returncode and words in result.stderr and len(result.stderr.splitlines()) == 1
