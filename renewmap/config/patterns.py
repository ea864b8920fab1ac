"""The files that an entry of `records` stands for."""

import glob
from pathlib import Path

from renewmap.errors import RenewmapError, suggestion


def expand(pattern: Path) -> list[Path]:
    """The files that a path, folder or pattern stands for."""
    if pattern.is_file():
        return [pattern]
    root = next(folder for folder in (pattern, *pattern.parents) if folder.is_dir())  # may hold [ ] of its own
    rest = "**/*" if root == pattern else str(pattern.relative_to(root))
    paths = (root / name for name in sorted(glob.glob(rest, root_dir=root, recursive=True)))  # noqa: PTH207
    # Not Excel's lock files, nor a config that lies among its records.
    files = [
        path
        for path in paths
        if path.is_file() and not path.name.startswith("~$") and path.suffix not in (".yaml", ".yml")
    ]
    if not files:
        problem = "matches no file" if glob.has_magic(rest) else "does not exist"
        near = suggestion(pattern.name, [path.name for path in root.iterdir()])
        raise RenewmapError(f"{pattern} {problem}.{near} Paths in a config are relative to the config file.")
    return files
