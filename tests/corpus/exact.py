#!/usr/bin/env python3
"""Solves each row of the corpus's table of exact optima, and has the corpus's own checker look at every result.

usage: exact.py KTCOVER CORPUS
"""

import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Case(NamedTuple):
    graph: Path
    t: str
    variant: str
    problem: str
    optimum: int
    method: str = "auto"


def cases(corpus: Path) -> Iterator[Case]:
    with (corpus / "graphs/exact.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            for problem in ("cover", "packing"):
                if row[problem]:
                    yield Case(corpus / "graphs" / row["file"], row["t"], row["options"], problem, int(row[problem]))
    yield Case(corpus / "graphs/classics/football.graph", "2", "", "cover", 195, "sat")
    yield Case(corpus / "graphs/classics/football.graph", "2", "", "packing", 192, "sat")
    yield Case(corpus / "graphs/dimacs-col/myciel4.col", "1", "complement", "cover", 5)


def output(*command: str | Path) -> bytes:
    return subprocess.run(command, capture_output=True, check=True).stdout


def fault(ktcover: str, corpus: Path, case: Case) -> str | None:
    with tempfile.TemporaryDirectory() as folder:
        graph, result = case.graph, Path(folder, "result.json")
        flags = {"": [], "complement": ["--complement"], "weighted": ["--weight", "3"]}[case.variant]
        try:
            if case.variant == "weighted":
                graph = Path(folder, "weighted.txt")
                graph.write_bytes(output(sys.executable, corpus / "tools/graphs.py", case.graph))
            options = ["-t", case.t, "--problem", case.problem, "--method", case.method, "--output", "json"]
            result.write_bytes(output(ktcover, "solve", graph, *flags, *options))
            output(ktcover, "verify", graph, result, *flags)
            variant = [f"--{case.variant}"] if case.variant else []
            output(sys.executable, corpus / "tools/check_result.py", case.graph, result, *variant)
        except subprocess.CalledProcessError as error:
            return f"{case}: {error.stderr.decode()}"
        document = json.loads(result.read_text())
    found = (document["value"], document["status"], document["certified"])
    return None if found == (case.optimum, "optimal", True) else f"{case}: {found}"


def main(ktcover: str, corpus: Path) -> int:
    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(lambda case: fault(ktcover, corpus, case), cases(corpus)))
    faults = [outcome for outcome in outcomes if outcome]
    print(*faults, f"{len(outcomes) - len(faults)} passed, {len(faults)} failed", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
