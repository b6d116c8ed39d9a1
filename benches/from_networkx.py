"""Times the installed Python package on a networkx graph: from_networkx.py EDGE_LIST"""

import statistics
import sys
import time

import ktcover
import networkx as nx

RUNS = 9


def main() -> None:
    graph = nx.read_edgelist(sys.argv[1], nodetype=int)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    seconds = []
    for _ in range(RUNS):
        started = time.perf_counter()
        cliques = ktcover.cover(graph).cliques
        seconds.append(time.perf_counter() - started)
    print(f"{len(cliques)} cliques; median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s")


if __name__ == "__main__":
    main()
