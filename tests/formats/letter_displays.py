#!/usr/bin/env python3
"""Checks the letters for tables of p-values, on the command line and over HTTP.

usage: letter_displays.py KTCOVER TABLE.tsv...
A table has the columns file, differing (a|b;a|c), alpha or flags, and groups (a|b|c) or their number, vertices.
Where it has kind, only the rows of the kind letters count.
Where it has or_names, an error with that word, in any case, is right too.
"""

import csv
import itertools
import subprocess
import sys
from pathlib import Path
from typing import Any

from shared_files import over_http, server

Display = dict[str, set[str]]


def on_command_line(ktcover: str, path: Path, flags: list[str]) -> Display | str:
    """Each group's letters, or the error's message."""
    command = [ktcover, "solve", str(path), "--output", "letters", *flags]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        return run.stderr.replace(str(path), "")
    return {group: set(letters) for group, letters in (line.split("\t") for line in run.stdout.splitlines())}


def in_result(result: dict[str, Any] | str) -> Display | str:
    if isinstance(result, str):
        return result
    return {str(row["group"]): set(row["letters"]) for row in result["comparisons"]["letters"]}


def is_right(row: dict[str, str], display: Display | str) -> bool:
    if isinstance(display, str):
        return bool(row.get("or_names")) and row["or_names"].lower() in display.lower()
    has_groups = (
        sorted(display) == sorted(row["groups"].split("|")) if "groups" in row else len(display) == int(row["vertices"])
    )
    differing = {frozenset(pair.split("|")) for pair in row["differing"].split(";") if pair}
    apart = {frozenset((a, b)) for a, b in itertools.combinations(display, 2) if display[a].isdisjoint(display[b])}
    return has_groups and all(display.values()) and apart == differing


def checks(ktcover: str, url: str, path: Path, row: dict[str, str]) -> list[tuple[str, Display | str, bool]]:
    """Each way to read a file, what it gave, and whether that is right."""
    flags = row["flags"].split() if "flags" in row else ["--alpha", row["alpha"]]
    query = [flag.replace("p-column", "p_column") for flag in flags]
    typed, posted = on_command_line(ktcover, path, flags), in_result(over_http(url, path, query))
    refusal = on_command_line(ktcover, path, [])
    # A file that is refused with alpha need not look like p-values at all.
    is_refused = isinstance(typed, str) or (isinstance(refusal, str) and "alpha" in refusal)
    return [
        ("cli", typed, is_right(row, typed)),
        ("http", posted, is_right(row, posted)),
        ("without alpha", refusal, is_refused),
    ]


def main(ktcover: str, *tables: str) -> int:
    outcomes = []
    with server(ktcover) as url:
        for table in map(Path, tables):
            for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t"):
                if row.get("kind", "letters") != "letters":
                    continue
                for way, outcome, holds in checks(ktcover, url, table.parent / row["file"], row):
                    outcomes.append(holds)
                    if not holds:
                        print(f"{row['file']} ({way}): {str(outcome)[:200]}")
    print(f"{sum(outcomes)} of {len(outcomes)} checks hold")
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
