#!/usr/bin/env python3
"""Checks tables of files and what they must give, on the command line and over HTTP.

usage: shared_files.py KTCOVER TABLE.tsv...
A table has the columns file, vertices and edges, and may have flags, cover and error_names.
Where it has or_names, an error with that word, in any case, is right too, and a row with no answer must be refused.
A file in the flags lies beside the table. Rows of the kind `letters` are left to letter_displays.py.
"""

import csv
import json
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# The server is on this machine, so no proxy may come between.
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def server(ktcover: str) -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    with tempfile.TemporaryDirectory() as folder:
        command = [ktcover, "serve", "--bind", address, "--database-url", f"sqlite://{folder}/jobs.db"]
        process = subprocess.Popen(command, stderr=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        try:
            for _ in range(300):
                try:
                    OPENER.open(f"http://{address}/healthz").close()
                    break
                except OSError:
                    time.sleep(0.1)
            yield f"http://{address}"
        finally:
            process.terminate()
            process.wait()


def on_command_line(ktcover: str, path: Path, flags: list[str]) -> dict | str:
    """The result, or the error's message."""
    command = [Path(ktcover).resolve(), "solve", path.name, "--output", "json", *flags]
    run = subprocess.run(command, capture_output=True, check=False, cwd=path.parent)
    return json.loads(run.stdout) if run.returncode == 0 else run.stderr.decode().replace(path.name, "")


def as_options(flags: list[str]) -> dict[str, str]:
    """Flags by their names in a query. One with no value is true."""
    options = {}
    for flag, following in zip(flags, [*flags[1:], "-"]):
        if flag.startswith("-"):
            options[flag.lstrip("-").replace("-", "_")] = "true" if following.startswith("-") else following
    return options


def as_form(files: dict[str, Path]) -> tuple[bytes, dict[str, str]]:
    """A multipart body, and the header that announces it."""
    boundary = "a-boundary-that-no-file-holds"
    body = b""
    for name, path in files.items():
        body += f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'.encode()
        body += path.read_bytes() + b"\r\n"
    return body + f"--{boundary}--\r\n".encode(), {"Content-Type": f"multipart/form-data; boundary={boundary}"}


def over_http(url: str, path: Path, flags: list[str]) -> dict | str:
    options = as_options(flags)
    weights = options.pop("weights", None)
    body, headers = as_form({"graph": path, "weights": path.parent / weights}) if weights else (path.read_bytes(), {})
    request = urllib.request.Request(f"{url}/cover?wait=60&{urllib.parse.urlencode(options)}", body, headers)
    try:
        with OPENER.open(request) as response:
            return json.load(response).get("result") or "the job has no result"
    except urllib.error.HTTPError as error:
        return json.load(error)["detail"] if error.code < 500 else "a server error"


def holds(row: dict[str, str], outcome: dict | str) -> bool:
    if row.get("error_names"):
        return isinstance(outcome, str) and row["error_names"] in outcome
    if isinstance(outcome, str):
        return bool(row.get("or_names")) and row["or_names"].lower() in outcome.lower()
    found = {**outcome["graph"], "cover": outcome["value"]}
    return all(str(found[name]) == row[name] for name in found if name in row)


def main(ktcover: str, *tables: str) -> int:
    checked, failed = 0, 0
    with server(ktcover) as url:
        for table in map(Path, tables):
            for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t"):
                if row.get("kind") == "letters":
                    continue
                # Where only the counts matter, a t that no clique reaches leaves nothing to solve.
                path, flags = table.parent / row["file"], row.get("flags", "-t 100000").split()
                for way, outcome in (
                    ("cli", on_command_line(ktcover, path, flags)),
                    ("http", over_http(url, path, flags)),
                ):
                    checked += 1
                    if not holds(row, outcome):
                        failed += 1
                        print(f"{row['file']} ({way}): {str(outcome)[:200]}")
    print(f"{checked - failed} of {checked} checks hold")
    return 1 if failed or not checked else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
