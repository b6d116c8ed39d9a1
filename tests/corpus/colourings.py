#!/usr/bin/env python3
"""Certifies each colouring of the corpus that a short refutation settles, and has `verify` accept the result.

usage: colourings.py KTCOVER CORPUS
"""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

COLOURING = ["-t", "1", "--complement"]


def fault(ktcover: str, graph: Path, colours: int, method: str) -> str | None:
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "result.json")
        try:
            solve = [ktcover, "solve", graph, *COLOURING, "--method", method, "--output", "json"]
            result.write_bytes(subprocess.run(solve, capture_output=True, check=True).stdout)
            verify = [ktcover, "verify", graph, result, *COLOURING, "--require-certified"]
            subprocess.run(verify, capture_output=True, check=True)
        except subprocess.CalledProcessError as error:
            return f"{graph.name} by {method}: {error.stderr.decode()}"
        value = json.loads(result.read_text())["value"]
    return None if value == colours else f"{graph.name} by {method}: {value} colours, not {colours}"


def main(ktcover: str, corpus: Path) -> int:
    with (corpus / "graphs/chromatic.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["script_seconds"]]
    outcomes = [
        fault(ktcover, corpus / "graphs" / row["file"], int(row["best_known"]), method)
        for row in rows
        for method in ("auto", "sat")
    ]
    faults = [outcome for outcome in outcomes if outcome]
    print(*faults, f"{len(outcomes) - len(faults)} passed, {len(faults)} failed", sep="\n")
    return 1 if faults or not outcomes else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
