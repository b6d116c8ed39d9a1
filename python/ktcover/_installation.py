"""The files that were installed with this package.

An installer puts the `ktcover` command in a folder of scripts, and lists it in the package's RECORD. Going by that
list, and never by PATH or by the interpreter's location, gives the command that belongs to this very copy.
"""

import csv
import functools
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from ._errors import InternalError

_SITE = Path(os.path.abspath(__file__)).parent.parent
_SITE_NAMES = ("site-packages", "dist-packages")


def version() -> str:
    """The installed version."""
    found = next(_metadata_folders(), None)
    return found.stem.partition("-")[2] if found else "0+unknown"


@functools.cache
def find_binary() -> str:
    """The path of the `ktcover` command that was installed with this package."""
    for path in _candidates():
        if path.is_file() and os.access(path, os.X_OK):
            return os.path.normpath(path)
    raise InternalError(f"the ktcover command that belongs to the package in {_SITE} is missing; install ktcover again")


def _metadata_folders() -> Iterator[Path]:
    yield from _SITE.glob("ktcover-*.dist-info")
    # An editable installation leaves the package in the checkout, and points at it from a .pth file.
    for site in map(Path, sys.path):
        pointer = site / "ktcover.pth"
        if pointer.is_file() and Path(pointer.read_text().strip()).resolve() == _SITE.resolve():
            yield from site.glob("ktcover-*.dist-info")


def _candidates() -> Iterator[Path]:
    for metadata in _metadata_folders():
        site = metadata.parent.resolve()
        recorded = _recorded_script(metadata / "RECORD")
        if recorded is None:
            # Some packagers remove the RECORD, and keep the layout PREFIX/lib/pythonX.Y/site-packages.
            if site.name in _SITE_NAMES:
                yield site / "../../../bin/ktcover"
            continue
        path, size = recorded
        # `pip install --target` moves the script to bin/ within the target, after it has recorded another place.
        for place in (site / "bin/ktcover", site / path):
            if place.is_file() and str(place.stat().st_size) == size:
                yield place
        # A packager may have stripped or patched it since.
        yield site / (path if site.name in _SITE_NAMES else "bin/ktcover")


def _recorded_script(record: Path) -> tuple[str, str] | None:
    """The script's path and size as a RECORD lists them."""
    if not record.is_file():
        return None
    with record.open(newline="", encoding="utf-8") as lines:
        return next(((row[0], row[-1]) for row in csv.reader(lines) if row and Path(row[0]).name == "ktcover"), None)
