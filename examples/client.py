"""Post a networkx graph to a ktcover server, poll the job, and have the answer verified.

Run: python examples/client.py http://127.0.0.1:8080
Set KTCOVER_KEY if the server needs an API key.
"""

import argparse
import json
import os
import sys
import urllib.error
import urllib.request
from typing import Any

import networkx as nx


def call(url: str, body: object = None) -> Any:
    """GET the URL, or POST the body to it, and give the JSON answer."""
    request = urllib.request.Request(url, None if body is None else json.dumps(body).encode())
    request.add_header("Content-Type", "application/json")
    if key := os.environ.get("KTCOVER_KEY"):
        request.add_header("Authorization", f"Bearer {key}")
    try:
        with urllib.request.urlopen(request, timeout=60) as response:
            return json.load(response)
    except urllib.error.HTTPError as refusal:
        sys.exit(f"{url}: {refusal.read().decode()}")
    except urllib.error.URLError as error:
        sys.exit(f"{url}: {error.reason}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Cover the karate club's edges with the fewest cliques.")
    parser.add_argument("server", nargs="?", default="http://127.0.0.1:8080")
    server = parser.parse_args().server.rstrip("/")

    club = nx.karate_club_graph()
    problem = {"graph": {"vertices": list(club), "edges": list(club.edges())}, "t": 2}

    job = call(f"{server}/cover", problem)
    while job["state"] in ("queued", "running"):
        job = call(f"{server}/jobs/{job['id']}?wait=5")
    if "result" not in job:
        sys.exit(job["error"]["detail"])

    # A false claim would be refused.
    verdict = call(f"{server}/verify", {**problem, "result": job["result"]})
    for clique in job["result"]["cover"]["cliques"]:
        print(clique["vertices"])
    print(f"Verified: {verdict['value']} cliques, and no cover has fewer than {verdict['certified_bound']}.")
    print(f"See it at {server}/#job={job['id']}")


if __name__ == "__main__":
    main()
