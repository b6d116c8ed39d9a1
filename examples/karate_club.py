"""Find overlapping groups in Zachary's karate club, and have the answer checked.

Run: python examples/karate_club.py [SERVER]
With a URL such as http://127.0.0.1:8080, a running service does the work. Set KTCOVER_KEY if it needs an API key.
"""

import sys

import ktcover
import networkx as nx


def main() -> None:
    server = sys.argv[1] if len(sys.argv) > 1 else None
    club = nx.karate_club_graph()

    result = ktcover.cover(club, t=3, server=server)
    print(f"{result.value} groups hold every three members who are all friends:")
    for clique in result.cliques:
        print(" ", sorted(clique))

    # A false claim would raise ktcover.FalseClaimError.
    print(ktcover.verify(club, result, server=server))
    if result.job:
        print(f"See it at {server}/#job={result.job}")


if __name__ == "__main__":
    main()
