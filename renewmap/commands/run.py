"""`renewmap run`: start Snakemake, and turn its events into progress.

The modules that plan a run are imported only after the engine has been started, so that the two waits overlap.
"""

import contextlib
import importlib.util
import json
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from renewmap.constants import BUNDLE
from renewmap.errors import RenewmapError
from renewmap.files import digest, read_json, write_text
from renewmap.pipeline import folder, ledger
from renewmap.pipeline.caches import cache_environment
from renewmap.pipeline.engine import CONFIG_VARIABLE, SETTINGS_VARIABLE, START_VARIABLE, Engine, RunOrder
from renewmap.pipeline.events import Event, split_line
from renewmap.pipeline.failures import explain_failure
from renewmap.pipeline.locks import lock
from renewmap.pipeline.options import checked_options, files_among, only_tells

Progress = Callable[[str, float], None]  # takes what is being done, and the share of the jobs that are finished

# Until one of these starts, Snakemake has not read the records' contents, and counts only a few jobs.
_RULES_AFTER_DERIVE = ("validate", "interpolate", "raster", "draw", "export", "page")


class Launched(NamedTuple):
    """What came of a run."""

    folder: Path
    record: dict[str, Any] | None  # its run.json, if there is an atlas to sum up
    jobs: int  # how many ran


@dataclass
class _Tally:
    """What Snakemake's events have told so far."""

    jobs: int = 0
    share: float = 0.0
    knows_all_jobs: bool = False
    errors: list[Event] = field(default_factory=list)

    def count(self, event: Event) -> None:
        if event.kind == "started":
            self.jobs += 1
            self.knows_all_jobs |= event.name in _RULES_AFTER_DERIVE
        elif event.kind == "progress" and self.knows_all_jobs:
            self.share = event.done / event.total
        elif event.kind == "error":
            self.errors.append(event)


def _show_nothing(doing: str, share: float) -> None:
    pass


def launch(
    config: str,
    *,
    out: Path | None = None,
    cores: int | None = None,
    options: Sequence[str] = (),
    slurm: bool = False,
    progress: Progress = _show_nothing,
    verbose: bool = False,
    settings: Mapping[str, Any] | None = None,
) -> Launched:
    """Make the atlas of a config, which is a path or an example's name.

    `options` go to Snakemake, and `verbose` prints its log. `settings` are laid over those of the config, and their
    paths start from the current folder.
    """
    with contextlib.closing(Engine()) as engine:
        from renewmap.config.loading import find_config
        from renewmap.pipeline.destination import default_out, protect_inputs
        from renewmap.pipeline.plan import make_plan
        from renewmap.pipeline.settings import settings_files

        path = find_config(config, "run")
        plan = make_plan(path, keywords=settings)
        out = out or default_out(plan.config.name)
        options = checked_options(options, out)
        if slurm and not importlib.util.find_spec("snakemake_executor_plugin_slurm"):
            raise RenewmapError("--slurm needs Snakemake's SLURM plugin: pip install snakemake-executor-plugin-slurm")
        protect_inputs(plan, out)
        lock(out).release()  # the engine takes it for the run; a second run must not get as far as the log
        asked = None if options else digest(settings_files(plan))  # with options, a run may not be a whole one
        if asked and not verbose and _is_finished(asked, out):
            return Launched(out, read_json(out / folder.RUN), jobs=0)
        (out / folder.ERROR).unlink(missing_ok=True)

        order = RunOrder(
            folder=str(out.absolute()),
            arguments=_arguments(cores, slurm, options),
            environment=_environment(path, settings, out),
            workers=_early_workers(cores, slurm, options),
        )
        tally = _follow(engine, order, progress, shows_log=verbose or only_tells(options))
        if exit_code := engine.wait():
            raise RenewmapError(explain_failure(out, tally.errors, exit_code, files_among(options)))
    if asked:
        write_text(out / folder.FINISHED, _state(asked, out))
    if only_tells(options) or not (out / folder.RUN).exists():
        return Launched(out, record=None, jobs=tally.jobs)
    return Launched(out, read_json(out / folder.RUN), tally.jobs)


def _arguments(cores: int | None, slurm: bool, options: Sequence[str]) -> list[str]:
    arguments = ["--snakefile", str(BUNDLE / "Snakefile"), "--cores", str(cores or "all")]
    if slurm:
        arguments += ["--profile", str(BUNDLE / "workflow" / "profiles" / "slurm")]
    # The default profile has the first two as well, but the user's --workflow-profile replaces it.
    return [*arguments, "--force-use-threads", "--rerun-incomplete", "--nocolor", *options]


def _environment(config: Path, settings: Mapping[str, Any] | None, out: Path) -> dict[str, str]:
    return {
        CONFIG_VARIABLE: str(config),
        SETTINGS_VARIABLE: json.dumps(settings or {}),
        START_VARIABLE: str(Path.cwd()),
        **cache_environment(out),
    }


def _early_workers(cores: int | None, slurm: bool, options: Sequence[str]) -> int:
    """How many workers may start before Snakemake has. None, unless jobs are sure to run on this machine."""
    if slurm or options:
        return 0
    return cores or os.cpu_count() or 1


def _follow(engine: Engine, order: RunOrder, progress: Progress, shows_log: bool) -> _Tally:
    """Keep Snakemake's log, and show it or else the progress."""
    tally = _Tally()
    with Path(order.folder, folder.LOG).open("w", encoding="utf-8", buffering=1) as log:
        for line in engine.run(order):
            text, event = split_line(line)
            log.write(text)
            if shows_log and text:
                print(text.rstrip())
            if event is None:
                continue
            tally.count(event)
            if not shows_log and event.kind == "started" and event.message:
                progress(event.message, tally.share)
    return tally


def _is_finished(asked: str, out: Path) -> bool:
    """Whether nothing has changed since a whole run ended. Starting Snakemake to hear the same takes seconds."""
    finished = out / folder.FINISHED
    return finished.exists() and finished.read_text("utf-8", "replace") == _state(asked, out)


def _state(asked: str, out: Path) -> str:
    """A key to the folder's files, and to `asked`, which is that of the settings and inputs."""
    return digest(asked, ledger.state(out))
