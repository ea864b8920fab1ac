"""The command line: arguments and messages only."""

import sys

from renewmap.errors import RenewmapError, describe


def main() -> None:
    from renewmap.cli.commands import app

    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows pipe cannot take every station's name
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="renewmap")
    except (RenewmapError, OSError, MemoryError) as error:
        sys.exit(f"Error: {describe(error)}")
