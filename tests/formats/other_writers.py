#!/usr/bin/env python3
"""Writes graphs with networkx, igraph, numpy, scipy and pandas, and checks that ktcover reads each back as it was.

usage: other_writers.py KTCOVER
It needs: pip install networkx igraph numpy scipy pandas pydot openpyxl
"""

import itertools
import json
import random
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import scipy.io


@dataclass
class Writer:
    name: str
    write: Callable[[nx.Graph, str], object]
    numbered_from: int | None = None  # where the format has numbers in place of labels
    weights: bool = True
    isolated: bool = True
    blanks: bool = True  # whether its labels can hold blanks and punctuation
    directed: bool = True


def as_json(data: Callable[[nx.Graph], object]) -> Callable[[nx.Graph, str], object]:
    return lambda graph, path: Path(path).write_text(json.dumps(data(graph)))


def by_igraph(method: str, **options: object) -> Callable[[nx.Graph, str], object]:
    def write(graph: nx.Graph, path: str) -> None:
        copy = igraph.Graph(directed=graph.is_directed())
        copy.add_vertices([str(v) for v in graph])
        copy.add_edges([(str(u), str(v)) for u, v in graph.edges])
        copy.es["weight"] = [weight for *_, weight in graph.edges(data="weight")]
        getattr(copy, method)(path, **options)

    return write


def by_file(write: Callable[[nx.Graph, object], object]) -> Callable[[nx.Graph, str], object]:
    def to_path(graph: nx.Graph, path: str) -> None:
        with open(path, "wb") as file:
            write(graph, file)

    return to_path


def numbered(graph: nx.Graph) -> nx.Graph:
    return nx.convert_node_labels_to_integers(graph)


PLAIN = {"isolated": False, "blanks": False}
WRITERS = [
    Writer("networkx edgelist", nx.write_edgelist, **PLAIN),
    Writer("networkx bare edgelist", lambda g, p: nx.write_edgelist(g, p, data=False), weights=False, **PLAIN),
    Writer("networkx comma edgelist", lambda g, p: nx.write_edgelist(g, p, delimiter=","), **PLAIN),
    Writer("networkx tab edgelist", lambda g, p: nx.write_edgelist(g, p, delimiter="\t"), isolated=False),
    Writer("networkx weighted edgelist", nx.write_weighted_edgelist, **PLAIN),
    Writer("networkx adjlist", nx.write_adjlist, weights=False, blanks=False),
    Writer("networkx multiline adjlist", nx.write_multiline_adjlist),
    Writer("networkx gml", nx.write_gml),
    Writer("networkx graphml", nx.write_graphml),
    Writer("networkx gexf", nx.write_gexf),
    Writer("networkx pajek", nx.write_pajek),
    Writer("networkx dot", nx.nx_pydot.write_dot),
    Writer("networkx graph6", lambda g, p: nx.write_graph6(numbered(g), p), 0, weights=False, directed=False),
    Writer("networkx sparse6", lambda g, p: nx.write_sparse6(numbered(g), p), 0, weights=False, directed=False),
    Writer("networkx node-link", as_json(nx.node_link_data)),
    Writer("networkx adjacency data", as_json(nx.adjacency_data)),
    Writer("networkx cytoscape", as_json(nx.cytoscape_data)),
    Writer("networkx dict of dicts", as_json(nx.to_dict_of_dicts)),
    Writer("networkx dict of lists", as_json(nx.to_dict_of_lists), weights=False),
    Writer("networkx edges", as_json(lambda g: list(g.edges(data=True))), isolated=False),
    Writer("numpy matrix", lambda g, p: np.savetxt(p, nx.to_numpy_array(g)), 0),
    Writer("scipy sparse", by_file(lambda g, f: scipy.io.mmwrite(f, nx.to_scipy_sparse_array(g))), 1),
    Writer("scipy dense", by_file(lambda g, f: scipy.io.mmwrite(f, nx.to_numpy_array(g))), 1),
    Writer("pandas edges", lambda g, p: nx.to_pandas_edgelist(g).to_csv(p), isolated=False),
    Writer("pandas matrix", lambda g, p: nx.to_pandas_adjacency(g).to_csv(p)),
    Writer("pandas matrix without index", lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, index=False)),
    Writer("pandas xlsx edges", by_file(lambda g, f: nx.to_pandas_edgelist(g).to_excel(f)), isolated=False),
    Writer("pandas xlsx matrix", by_file(lambda g, f: nx.to_pandas_adjacency(g).to_excel(f))),
    Writer("igraph edgelist", by_igraph("write_edgelist"), 0, weights=False, isolated=False),
    Writer("igraph ncol", by_igraph("write_ncol"), **PLAIN),
    Writer("igraph lgl", by_igraph("write_lgl"), blanks=False),
    Writer("igraph bare lgl", by_igraph("write_lgl", weights=None), weights=False, blanks=False),
    Writer("igraph gml", by_igraph("write_gml")),
    Writer("igraph graphml", by_igraph("write_graphml")),
    Writer("igraph graphmlz", by_igraph("write_graphmlz")),
    Writer("igraph dot", by_igraph("write_dot")),
    Writer("igraph pajek", by_igraph("write_pajek")),
    Writer("igraph leda", by_igraph("write_leda")),
    Writer("igraph dimacs", by_igraph("write_dimacs", source=0, target=1, capacity="weight"), 1),
    Writer("igraph adjacency", by_igraph("write_adjacency", attribute="weight"), 0),
]


def graphs() -> Iterator[tuple[str, nx.Graph]]:
    rng = random.Random(1)
    names = ["São Paulo", "a-b", "R&D", "O'Hara", "x<y", "東京", "C#", "Smith, J", "007", "7", "a;b", "50%"]
    yield "karate", nx.karate_club_graph()
    yield "les miserables", nx.les_miserables_graph()
    for kind, graph in [
        ("sparse", nx.gnm_random_graph(90, 60, seed=2)),
        ("directed", nx.gnm_random_graph(15, 40, seed=3, directed=True)),
        ("small", nx.cycle_graph(4)),
        ("awkward", nx.relabel_nodes(nx.gnm_random_graph(len(names), 20, seed=4), dict(enumerate(names)))),
    ]:
        weights = {frozenset(edge): rng.randint(1, 9) for edge in graph.edges}
        nx.set_edge_attributes(graph, {edge: weights[frozenset(edge)] for edge in graph.edges}, "weight")
        yield kind, graph


def solve(ktcover: str, file: bytes, *flags: str) -> dict:
    # Standard input has no name, so the content alone must tell the format.
    command = [ktcover, "solve", "-", "--output", "json", *flags]
    run = subprocess.run(command, input=file, capture_output=True, check=False)
    if run.returncode != 0:
        raise ValueError(run.stderr.decode().strip())
    return json.loads(run.stdout)


def check(ktcover: str, writer: Writer, graph: nx.Graph, path: Path) -> None:
    """A cover's cliques hold exactly the graph's edges, and at t = 1 exactly its vertices."""
    writer.write(graph, str(path))
    file, first = path.read_bytes(), writer.numbered_from
    name = {v: str(v if first is None else first + index) for index, v in enumerate(graph)}
    weights = {frozenset((name[u], name[v])): weight for u, v, weight in graph.edges(data="weight")}
    result = solve(ktcover, file, *(["--weight", "weight"] if writer.weights else []))
    cliques = [list(map(str, clique["vertices"])) for clique in result["cover"]["cliques"]]
    edges = {frozenset(pair) for clique in cliques for pair in itertools.combinations(clique, 2)}
    if edges != set(weights):
        raise ValueError(f"the edges differ: {sorted(map(sorted, edges ^ set(weights)))[:3]}")
    packed = sum(weights[frozenset(map(str, edge))] if writer.weights else 1 for edge in result["packing"]["cliques"])
    if packed != result["packing"]["value"]:
        raise ValueError("the weights differ")
    vertices = {str(v) for clique in solve(ktcover, file, "-t", "1")["cover"]["cliques"] for v in clique["vertices"]}
    if vertices != {name[v] for v in graph if writer.isolated or graph.degree(v) > 0}:
        raise ValueError("the vertices differ")


def main(ktcover: str) -> int:
    warnings.simplefilter("ignore")
    checked, failed = 0, 0
    with tempfile.TemporaryDirectory() as folder:
        for (kind, graph), writer in itertools.product(graphs(), WRITERS):
            if (kind == "awkward" and not writer.blanks) or (kind == "directed" and not writer.directed):
                continue
            checked += 1
            try:
                check(ktcover, writer, graph, Path(folder, "graph"))
            except ValueError as error:
                failed += 1
                print(f"{writer.name}, {kind}: {error}")
    print(f"{checked - failed} of {checked} files from {len(WRITERS)} writers read back as they were")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
