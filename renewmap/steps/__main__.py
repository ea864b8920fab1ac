"""What a rule runs, from within the result folder: python -m renewmap.steps STEP [ARGUMENTS]."""

import contextlib
import importlib
import os
import sys
from pathlib import Path

from renewmap.errors import RenewmapError, describe
from renewmap.steps import folder
from renewmap.steps.plan import read_plan

if __name__ == "__main__":
    step, *arguments = sys.argv[1:]
    try:
        importlib.import_module(f"renewmap.steps.{step}").run(read_plan(), *arguments)
    except (RenewmapError, OSError, MemoryError) as error:
        with contextlib.suppress(OSError):  # on a cluster this job's output does not reach the user's screen
            Path(folder.ERROR).write_text(describe(error), encoding="utf-8")
        sys.exit(f"Error: {describe(error)}")
    os._exit(0)  # every file is closed, and taking the libraries down again is a fifth of a short job
