#!/usr/bin/env python3
"""Records what a released build stores and answers, as the fixtures that later builds are tested against.

usage: tests/service/postgres.sh run tests/released/record.py KTCOVER FOLDER
"""

import gzip
import json
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

KEY = "fixture-key"
# Its labels are so long that the request and the result each take more than one piece.
LONG = "long-labels.txt.gz"
COMMANDS = ["solve", "verify", "analyze", "model", "serve", "worker", "migrate"]
# Each runs in FOLDER. The last three fail, each with an exit code of its own.
COMMAND_LINES = [
    "solve requests/paw.json --output json",
    "solve requests/paw.json --output csv",
    "solve requests/paw.json --problem packing --output csv",
    "solve requests/cycle.txt -t 1 --method ilp --no-reduce --threads 1 --seed 7 --time-limit 50 --output json",
    "solve requests/tadpole.csv --weight strength --header true --format csv --default-weight 0 --output json",
    "solve requests/cycle.txt -t 1 --complement --weights requests/cycle.weights --output json",
    "solve requests/stream.g6 --output json",
    "solve requests/stream.g6",
    "analyze requests/cocktail.txt.gz --output json",
    "analyze requests/stream.g6 --output json",
    "verify requests/dumbbell.txt results/packing-proof.json --output json",
    "model requests/paw.json --output cnf --problem packing --theta 2",
    "solve requests/p-values.csv --alpha 0.05 --output json",
    "solve requests/cycle.txt -t 1 --complement --output groups",
    "solve requests/paw.json --gap 25% --target 4 --start results/ordering.json --require-certified --output json",
    "verify requests/cycle.txt results/packing-proof.json",
    "solve requests/cycle.txt -t 0",
    "solve requests/sparse.col --complement",
]


@dataclass
class Case:
    """A request. It goes over HTTP as a form if it has a weights file, and otherwise as a raw body."""

    problem: str
    file: str
    options: dict[str, Any] = field(default_factory=dict)
    weights: str | None = None

    def body(self) -> bytes:
        """The graph's file. One that is kept gzipped only to save room goes as text."""
        content = Path("requests", self.file).read_bytes()
        return gzip.decompress(content) if self.file == LONG else content

    def arguments(self) -> list[str]:
        """The same request on the command line."""
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in self.options.items()]
        flags = [flag.removesuffix("=true") for flag in flags]
        return [f"requests/{self.file}", *flags, *([f"--weights=requests/{self.weights}"] if self.weights else [])]


SOLVED = {
    "ordering": Case("cover", "paw.json"),
    "weight-column": Case("cover", "tadpole.csv", {"weight": "strength"}),
    "fractional-packing": Case("cover", "cycle.txt", {"t": 1}),
    "weights-file": Case("cover", "cycle.txt", {"t": 1}, "cycle.weights"),
    "cover-proof": Case("cover", "cocktail.txt.gz"),
    "cover-proof-triangles": Case("cover", "cocktail.txt.gz", {"t": 3}),
    "cover-proof-weights": Case("cover", "cocktail-tail.txt", {}, "cocktail-tail.weights"),
    "packing-proof": Case("packing", "dumbbell.txt", {"t": 1}),
    "packing-proof-weights": Case("packing", "tadpole.csv", {"t": 1}, "tadpole.weights"),
    # Their cliques are too many to list. Each ends once its fractional cover shows that the target is out of reach.
    "fractional-cover": Case("packing", "pentagons.txt", {"complement": "true", "target": 8}),
    "fractional-cover-weights": Case(
        "packing", "pentagons.txt", {"complement": "true", "target": 11}, "pentagons.weights"
    ),
    "letters": Case("cover", "p-values.csv", {"alpha": 0.05}),
    "boxed": Case("cover", "boxed.json"),
}
QUEUED = ["ordering", "weight-column", "cover-proof", "weights-file", "packing-proof-weights", "letters", "boxed"]
IN_PIECES = Case("cover", LONG, {}, "long-labels.weights")


def hard(seconds: float) -> Case:
    return Case("cover", "hard.txt", {"time_limit": seconds, "threads": 1})


def request_files() -> dict[str, bytes]:
    def lines(rows: list[Any]) -> bytes:
        return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()

    rng = random.Random(0)
    cocktail = [(u, v) for u, v in combinations(range(10), 2) if u // 2 != v // 2]
    paw = {"vertices": ["a", "é", 3, "d", "alone"], "edges": [["a", "é"], ["é", 3], ["a", 3], [3, "d"]]}
    long = [f"v{v}-{'x' * 500}" for v in range(300)]
    return {
        "paw.json": json.dumps({"graph": paw, "weights": [{"clique": [3, "d"], "weight": 3}]}).encode(),
        "tadpole.csv": b"source,target,strength\na,b,2\nb,c,1\nc,d,1\nd,e,3\ne,a,1\na,f,1\nf,g,2\ng,g,1\n",
        "tadpole.weights": lines([(v, 2) for v in "abcdef"] + [("g", 3)]),
        "cycle.txt": lines([(v, (v + 1) % 5) for v in range(5)]),
        "cycle.weights": lines([(v, 3) for v in range(5)]),
        "cocktail.txt.gz": gzip.compress(lines(cocktail), mtime=0),
        "cocktail-tail.txt": lines([*cocktail, (0, 10), (10, 11)]),
        "cocktail-tail.weights": lines([(10, 11, 4), (0, 2, 2)]),
        "dumbbell.txt": lines([(v, v // 5 * 5 + (v + 1) % 5) for v in range(10)] + [(0, 5)]),
        "hard.txt": lines([pair for pair in combinations(range(40), 2) if rng.random() < 0.6]),
        "pentagons.txt": lines([(v, v // 5 * 5 + (v + 1) % 5) for v in range(50)]),
        "pentagons.weights": lines([(v, (v + 5) % 50, 2) for v in range(50)]),
        "p-values.csv": b"group1,group2,p\na,b,0.01\na,c,0.5\nb,c,0.5\n",
        "boxed.json": b'{"graph": {"edges": [["a", "b"], ["b", "c"]]}, "t": [1], "weight": {}}',
        LONG: gzip.compress(lines([(long[v - 1], long[v]) for v in range(len(long))]), mtime=0),
        "long-labels.weights": lines([(long[0], long[1], 3)]),
        "stream.g6": b"Dhc\nC~\n",
        "sparse.col": b"p edge 10000 1\ne 1 2\n",
    }


def eventually(ask: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + 90
    while not (answer := ask()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
    return answer


@dataclass
class Server:
    address: str
    pid: int
    key: str | None

    def send(self, path: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> bytes:
        headers = (headers or {}) | ({"Authorization": f"Bearer {self.key}"} if self.key else {})
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(urllib.request.Request(self.address + path, body, headers)) as reply:
            return reply.read()

    def job(self, job: str, query: str = "") -> Any:
        return json.loads(self.send(f"/jobs/{job}{query}"))

    def submit(self, case: Case, headers: dict[str, str] | None = None, start: str | None = None) -> str:
        body, query = case.body(), case.options | {"name": case.file}
        if case.weights:
            part = b'--edge\r\nContent-Disposition: form-data; name="%s"; filename="%s"\r\n\r\n%s\r\n'
            weights = part % (b"weights", case.weights.encode(), Path("requests", case.weights).read_bytes())
            body, query = part % (b"graph", case.file.encode(), body) + weights + b"--edge--\r\n", case.options
            headers = {"Content-Type": "multipart/form-data; boundary=edge"}
        if start:
            query = query | {"start": start}
        return json.loads(self.send(f"/{case.problem}?{urlencode(query)}", body, headers))["id"]

    def kill_solvers(self) -> None:
        for children in Path(f"/proc/{self.pid}/task").glob("*/children"):
            for child in children.read_text().split():
                os.kill(int(child), signal.SIGKILL)


@contextmanager
def serving(ktcover: str, url: str, workers: int, key: str | None = None) -> Iterator[Server]:
    with tempfile.NamedTemporaryFile("w+") as log:
        flags = ["--bind=127.0.0.1:0", f"--database-url={url}", f"--workers={workers}", "--max-attempts=1"]
        process = subprocess.Popen([ktcover, "serve", *flags], stderr=log, env={"KTCOVER_API_KEYS": key} if key else {})
        try:
            address = eventually(lambda: re.search(r'listening on (http://[^"]+)', Path(log.name).read_text()))
            yield Server(address[1], process.pid, key)
        finally:
            process.terminate()
            process.wait()


def record_jobs(ktcover: str, url: str, keep: Callable[[], object]) -> list[Any]:
    """Fills a database, has `keep` copy it, and gives each job as the server showed it at that time."""
    jobs: list[Any] = []

    def add(server: Server, name: str, case: Case, **details: Any) -> str:
        job = server.submit(case, **details)
        jobs.append({"name": name, "id": job, "key": server.key, "arguments": case.arguments()})
        return job

    def add_running(server: Server, name: str, case: Case) -> str:
        job = add(server, name, case)
        eventually(lambda: server.job(job)["progress"]["value"])
        return job

    with serving(ktcover, url, 1, KEY) as server:
        server.job(add(server, "keyed", SOLVED["ordering"], headers={"Idempotency-Key": "once"}), "?wait=90")
    with serving(ktcover, url, 1) as server:
        refused = Case("cover", "cycle.txt", {"t": 1, "method": "optpair"})
        for name, case in (SOLVED | {"time-limit": hard(0.5), "refused": refused}).items():
            server.job(add(server, name, case), "?wait=90")
        in_pieces = add(server, "in-pieces", IN_PIECES)
        server.job(in_pieces, "?wait=90")
        crashed = add_running(server, "crashed", hard(600))
        server.kill_solvers()
        server.job(crashed, "?wait=90")
        server.send(f"/jobs/{add_running(server, 'cancelled-running', hard(600))}/cancel", b"")
        add_running(server, "interrupted", hard(2))
    with serving(ktcover, url, 0) as server:
        server.send(f"/jobs/{add(server, 'cancelled-queued', SOLVED['ordering'])}/cancel", b"")
        for name in QUEUED:
            add(server, f"queued-{name}", SOLVED[name])
        add(server, "queued-in-pieces", IN_PIECES)
        add(server, "queued-start", IN_PIECES, start=in_pieces)
    keep()

    for key in (None, KEY):
        with serving(ktcover, url, 0, key) as server:
            for job in (job for job in jobs if job["key"] == key):
                job["job"], job["graph"] = server.job(job["id"]), server.job(job["id"], "/graph")
                if "result" in job["job"]:
                    job["csv"] = server.send(f"/jobs/{job['id']}/result?output=csv").decode()
    with serving(ktcover, url, 1) as server:
        for job in (job for job in jobs if job["name"].startswith("queued-")):
            result = server.job(job["id"], "?wait=90")["result"]
            assert result["certified"]
            job["optimum"] = result["value"]
    return jobs


def write(name: str, content: bytes) -> None:
    """Writes a file, gzipped if its name says so."""
    Path(name).write_bytes(gzip.compress(content, mtime=0) if name.endswith(".gz") else content)


def write_lines(name: str, documents: list[Any]) -> None:
    write(name, "".join(json.dumps(document, separators=(",", ":")) + "\n" for document in documents).encode())


def dump_postgres(url: str) -> None:
    command = ["pg_dump", "--inserts", "--no-owner", "--no-privileges", url]
    text = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    # Only psql knows these two commands.
    Path("postgres.sql").write_text(re.sub(r"(?m)^\\(un)?restrict .*\n", "", text))


def record_databases(ktcover: str, postgres: str) -> None:
    write_lines("postgres.jsonl.gz", record_jobs(ktcover, postgres, lambda: dump_postgres(postgres)))
    with tempfile.TemporaryDirectory() as folder:
        url, file = f"sqlite://{folder}/jobs.db", f"{folder}/jobs.db"
        write_lines("sqlite.jsonl.gz", record_jobs(ktcover, url, lambda: shutil.copy(file, "sqlite.sqlite3")))
        with serving(ktcover, url, 0) as server:
            write("openapi.json.gz", server.send("/openapi.json"))
            write("metrics.txt", b"".join(re.findall(rb"# TYPE .*\n", server.send("/metrics"))))


def record_commands(ktcover: str) -> None:
    def run(*arguments: str, check: bool = True) -> subprocess.CompletedProcess[str]:
        command = ["ktcover", *arguments]
        return subprocess.run(command, executable=ktcover, check=check, capture_output=True, text=True, env={})

    for name, case in SOLVED.items():
        result = run("solve", *case.arguments(), f"--problem={case.problem}", "--threads=1", "--output=json")
        Path("results", f"{name}.json").write_text(result.stdout)
    write_lines("results.jsonl", [{"name": name, "arguments": case.arguments()} for name, case in SOLVED.items()])
    for command in COMMANDS:
        Path("help", f"{command}.txt").write_text(run(command, "-h").stdout)
    runs = {line: run(*line.split(), check=False) for line in COMMAND_LINES}
    ends = [{"arguments": line.split(), "code": end.returncode, "out": end.stdout} for line, end in runs.items()]
    write_lines("commands.jsonl", ends)


def main() -> None:
    if len(sys.argv) != 3 or "KTCOVER_TEST_POSTGRES" not in os.environ:
        sys.exit(__doc__)
    ktcover, folder = str(Path(sys.argv[1]).resolve()), Path(sys.argv[2])
    shutil.copytree(Path(__file__).parents[2] / "migrations", folder / "migrations")
    os.chdir(folder)
    for name in ("requests", "results", "help"):
        Path(name).mkdir()
    for name, content in request_files().items():
        Path("requests", name).write_bytes(content)
    record_commands(ktcover)
    record_databases(ktcover, os.environ["KTCOVER_TEST_POSTGRES"])


if __name__ == "__main__":
    main()
