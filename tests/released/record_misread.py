#!/usr/bin/env python3
"""Records a released build's jobs on files that later builds refuse or read differently, with every download.

usage: tests/service/postgres.sh run tests/released/record_misread.py KTCOVER FOLDER

FOLDER/requests must hold the files.
"""

import os
import shutil
import sys
import tempfile
import urllib.error
from collections.abc import Callable
from pathlib import Path
from typing import Any

from record import Case, Server, dump_postgres, serving, write_lines

FILES = [
    "heading-in-doubt.csv",
    "missing-partners.csv",
    "significance-as-0-1.csv",
    "cut-short.col",
    "p-values-without-alpha.csv",
    "merged-sources.xlsx",
    "no-break-space.csv",
    "two-adjacency-lists.lst",
]
QUESTIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "vertices": ("cover", {"t": 1}),
    "edges": ("cover", {}),
    "triangles": ("cover", {"t": 3}),
    "colouring": ("cover", {"t": 1, "complement": "true"}),
    "complement": ("cover", {"complement": "true"}),
    "packing": ("packing", {}),
}
ENDED = {
    f"{file} {name}": Case(problem, file, options) for file in FILES for name, (problem, options) in QUESTIONS.items()
} | {
    "significance-as-0-1.csv letters": Case("cover", "significance-as-0-1.csv", {"alpha": 0.05}),
    "cut-short.col weights-file": Case("packing", "cut-short.col", {}, "cut-short.weights"),
    "weighted-partners.csv weight-column": Case("packing", "weighted-partners.csv", {"weight": "strength"}),
}
QUEUED = {f"{file} queued": Case("cover", file) for file in FILES}
OUTPUTS = ["json", "summary", "csv", "groups", "letters", "dot"]
DOWNLOADS = ["graph", "graph?input=true", *(f"result?output={output}" for output in OUTPUTS)]


def downloads(server: Server, job: str) -> dict[str, str]:
    """Each download that the server gives for a job, by its route."""
    served = {}
    for route in DOWNLOADS:
        try:
            served[route] = server.send(f"/jobs/{job}/{route}").decode()
        except urllib.error.HTTPError as refusal:
            assert refusal.code in (409, 422), route
    return served


def record_jobs(ktcover: str, url: str, keep: Callable[[], object]) -> list[Any]:
    """Fills a database, has `keep` copy it, and gives each job with its downloads."""
    jobs = []
    for workers, cases in ((1, ENDED), (0, QUEUED)):
        with serving(ktcover, url, workers) as server:
            for name, case in cases.items():
                job = server.submit(case)
                shown = server.job(job, f"?wait={90 * workers}")
                jobs.append({"name": name, "id": job, "job": shown, "downloads": downloads(server, job)})
    keep()
    return jobs


def main() -> None:
    if len(sys.argv) != 3 or "KTCOVER_TEST_POSTGRES" not in os.environ:
        sys.exit(__doc__)
    ktcover, postgres = str(Path(sys.argv[1]).resolve()), os.environ["KTCOVER_TEST_POSTGRES"]
    os.chdir(sys.argv[2])
    write_lines("postgres.jsonl.gz", record_jobs(ktcover, postgres, lambda: dump_postgres(postgres)))
    with tempfile.TemporaryDirectory() as folder:
        url, file = f"sqlite://{folder}/jobs.db", f"{folder}/jobs.db"
        write_lines("sqlite.jsonl.gz", record_jobs(ktcover, url, lambda: shutil.copy(file, "sqlite.sqlite3")))


if __name__ == "__main__":
    main()
