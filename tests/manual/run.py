#!/usr/bin/env python3
"""Runs the commands of the README and the manual as they are written, and follows their links.

usage: run.py KTCOVER [PAGE...]

- In a `console` block, a line that begins with `$ ` is a command, and the lines below it are its standard output and
  error. A `sh` block holds commands whose output is not shown. `…` matches anything, within a line or, alone on a line,
  any lines. Durations, job ids and timestamps are not compared.
- A command must exit with 0, unless the page shows its error or goes on with `echo $?`.
- A page's commands run in order in one bash, in a fresh folder with a copy of examples/, a link to tests/, and `ktcover`
  on PATH. If the page mentions port 8080 and does not start `ktcover serve … &` itself, a server is running there.
- A page's `python` blocks share a namespace in this interpreter, and are doctests if they have `>>>`. Rscript runs each
  `r` block. A `text`, `json`, `ini`, `toml`, `yaml` or `csv` block is only shown.
- A block with the line `<!-- not run: REASON -->` just above it is listed instead of run.
"""

import signal
import sys
from collections.abc import Iterator
from pathlib import Path

from blocks import run_blocks
from links import broken_links, unlisted
from pages import Fault, read_page
from processes import adopt_orphans

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "README.md"
CHANGELOG = ROOT / "CHANGELOG.md"
MANUAL = sorted((ROOT / "docs").glob("*.md"))


def faults_of(path: Path, name: Path, binary: Path) -> Iterator[Fault]:
    try:
        page = read_page(path)
        for block in page.blocks:
            if block.reason_not_run:
                print(f"{name}:{block.line - 1}: not run: {block.reason_not_run}")
        yield from broken_links(page)
        if path == README:
            yield from unlisted(page, MANUAL)
        yield from run_blocks(page, binary, ROOT / "examples")
    except Fault as fault:
        yield fault


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    binary, *chosen = (Path(argument).resolve() for argument in sys.argv[1:])
    for path in [binary, *chosen]:
        if not path.is_file():
            sys.exit(f"{path} is not a file")
    adopt_orphans()
    # As an exception, the signal still lets a page's processes be ended.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    failed = 0
    for path in chosen or [README, CHANGELOG, *MANUAL]:
        name = path.relative_to(ROOT) if path.is_relative_to(ROOT) else path
        faults = list(faults_of(path, name, binary))
        for fault in faults:
            print(f"{name}:{fault.line}: {str(fault).rstrip()}")
        print(f"{'FAILED' if faults else 'ok':6} {name}", flush=True)
        failed += bool(faults)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
