"""Each kind of graph is read as it is meant, or refused."""

import enum
import io
import itertools
from decimal import Decimal
from fractions import Fraction

import igraph as ig
import ktcover
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx as rx
import scipy.sparse as sp
from graphs import PAW, edges_read, sets


class Kind(str, enum.Enum):
    RED = "red"


class Alike:
    def __repr__(self):
        return "alike"


ODD_NODES = [
    *(1, "1", "'1'", "01", 1.5, "1.5", False, "False", "None", (1, 2), "(1, 2)", frozenset({1})),
    *("a b", "a  b", "a\xa0b", "a b ", "\u200b", "\t"),
    *(2**63, str(2**63), -(2**63), 10**5000, np.int64(7), np.float32(0.25), np.str_("x"), Fraction(1, 3), Kind.RED),
    *("", " ", "a\nb", "\0", '"', "\\", "%s", "#", "é", "e\u0301", "\ud800", "\\ud800", "😀", b"1", Alike(), Alike()),
]


def test_any_hashable_node_comes_back_as_the_same_object(where):
    graph = list(itertools.pairwise(ODD_NODES))
    result = ktcover.cover(graph, **where)
    assert sets(map(id, clique) for clique in result.cliques) == sets(map(id, edge) for edge in graph)
    assert list(map(id, ktcover.colour(graph, **where))) == list(map(id, ODD_NODES))
    assert ktcover.verify(graph[::-1], result, **where).certified
    assert ktcover.verify(graph, result.to_dict(), **where).certified


@pytest.mark.parametrize(
    "nodes",
    [(Alike(), Alike()), (("é",), ("e\u0301",)), ("(1, 2)", (1, 2)), ((10**5000,), ()), ("\ud800", "\\ud800")],
    ids=["objects", "accents", "text and tuple", "unprintable", "surrogate"],
)
def test_two_nodes_that_print_alike_or_not_at_all_stay_two(nodes):
    assert ktcover.colour([nodes]).keys() == set(nodes)


def test_names_that_differ_only_in_blanks_are_two_nodes():
    for other in ("a b ", " a b", "a  b", "a\tb"):
        assert ktcover.colour([("a b", other)]).keys() == {"a b", other}


FORMS = {
    "networkx": lambda graph: graph,
    "edge view": lambda graph: graph.edges,
    "edge view of a multigraph": lambda graph: nx.MultiGraph(graph).edges,
    "edges with data": lambda graph: graph.edges(data=True),
    "adjacency view": lambda graph: graph.adj,
    "igraph": ig.Graph.from_networkx,
    "rustworkx": rx.networkx_converter,
    "polars frame": lambda graph: pl.DataFrame(nx.to_pandas_edgelist(graph).to_dict("list")),
    "array": nx.to_numpy_array,
    "numpy matrix": lambda graph: sp.csr_matrix(nx.to_numpy_array(graph)).todense(),
    "upper triangle": lambda graph: np.triu(nx.to_numpy_array(graph)),
    "rows": lambda graph: nx.to_numpy_array(graph).tolist(),
    **{
        form: lambda graph, form=form: nx.to_scipy_sparse_array(graph, format=form)
        for form in ("csr", "coo", "dok", "lil")
    },
    "array of edges": lambda graph: np.array(list(graph.edges(data="weight"))),
    "triples": lambda graph: iter(graph.edges(data="weight")),
    "dict of dicts": nx.to_dict_of_dicts,
    "dict of weights": lambda graph: nx.get_edge_attributes(graph, "weight"),
    "edge frame": nx.to_pandas_edgelist,
    "reordered edge frame": lambda graph: nx.to_pandas_edgelist(graph)[["weight", "target", "source"]],
    "edge frame indexed by both ends": lambda graph: nx.to_pandas_edgelist(graph).set_index(["source", "target"]),
    "edge frame indexed by one end": lambda graph: nx.to_pandas_edgelist(graph).set_index("source"),
    "rows of a database": lambda graph: [(u, v, Decimal(n)) for u, v, n in graph.edges(data="weight")],
    "bare edge frame": lambda graph: pd.DataFrame(graph.edges(data="weight")),
    "adjacency frame": nx.to_pandas_adjacency,
    "shuffled adjacency frame": lambda graph: nx.to_pandas_adjacency(graph).iloc[::-1],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_weighted_graph(form):
    graph = nx.gnp_random_graph(9, 0.5, seed=3)
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "weight")
    result = ktcover.cover(FORMS[form](graph), weight="weight")
    verdict = ktcover.verify(graph, result)
    assert verdict.certified
    assert verdict.value == ktcover.cover(graph, weights=nx.get_edge_attributes(graph, "weight")).value


NAMED_MATRIX = nx.to_pandas_adjacency(nx.Graph(PAW))
PATH = [(0, 1), (1, 2)]
DATES = np.array([["2020", "2021"], ["2021", "2022"]], dtype="datetime64[ns]")
TABLE = pd.DataFrame({"x": [0, 1], "y": [1, 2], "n": [5, 6], "year": [7, 8]})


@pytest.mark.parametrize(
    ("graph", "options", "edges"),
    [
        (map(frozenset, PAW), {}, PAW),
        (np.array(PAW), {}, PAW),
        (pd.Series(PAW), {}, PAW),
        (nx.to_dict_of_lists(nx.Graph(PAW)), {}, PAW),
        ({"a": {"b", "c"}, "c": ["d"], "b": ("c",)}, {}, PAW),
        ({"vertices": [*"abcde"], "edges": PAW}, {}, PAW),
        (ig.Graph.TupleList(PAW), {}, PAW),
        (pd.DataFrame(PAW), {}, PAW),
        (pd.DataFrame(PAW, columns=[1, 2]), {}, PAW),
        (pd.DataFrame(PAW, columns=["gene", "partner"]).astype("category"), {}, PAW),
        (NAMED_MATRIX, {}, PAW),
        (NAMED_MATRIX.astype(bool).reset_index(), {}, PAW),
        (nx.to_pandas_adjacency(nx.Graph([(5, 7)])).rename(columns=str), {}, [(5, 7)]),
        (PATH, {}, PATH),
        (DATES, {}, DATES),
        (TABLE[["x", "y"]].set_index("x"), {}, PATH),
        (TABLE[["x", "y"]].itertuples(index=False), {}, PATH),
        (NAMED_MATRIX.replace(0, np.nan), {}, PAW),
        (NAMED_MATRIX.reset_index(drop=True), {}, PAW),
        (pd.DataFrame({"x": [0, 1], "y": ["1", "z"]}), {}, [(0, 1), (1, "z")]),
        (rx.generators.path_graph(3), {}, PATH),
        (rx.networkx_converter(nx.Graph(PAW)), {}, PAW),
        (TABLE.set_index(["x", "y"])[["n"]], {"columns": ["x", "y"], "weight": 1}, PATH),
        ({"u": ["v"], "v": ["u", "w"], "w": ["v"]}, {}, ["uv", "vw"]),
        (np.array(PATH), {"format": "edgelist"}, PATH),
        (pd.DataFrame(PATH, columns=["x", "y"]), {}, PATH),
        (np.array([[0, 3], [3, 0]]), {"weight": "weight"}, [(0, 1)]),
        (pd.DataFrame([(1, 2, 5), (2, 3, 4)], index=[8, 9]), {"weight": "weight"}, [(1, 2), (2, 3)]),
        (np.array([(4, 5)]), {}, [(4, 5)]),
        (np.array([(0.0, 1.0), (1.0, 2.0), (2.0, 3.0)]), {}, [*PATH, (2, 3)]),
        (np.array([[0, 1], [1, 0]]), {}, [(0, 1)]),
        ([[0, 1, 0], [1, 0, 1], [0, 1, 0]], {}, PATH),
        (sp.coo_array(([1, 0, 1, -1, 0.5, 0.5], ([0, 0, 0, 0, 1, 1], [1, 2, 3, 3, 2, 2])), shape=(4, 4)), {}, PATH),
    ],
)
def test_a_graph_is_read_without_a_warning(graph, options, edges):
    assert edges_read(graph, **options) == sets(edges)


def named(graph, names):
    graph.vs["name"] = names
    return graph


@pytest.mark.parametrize(
    ("graph", "options", "edges", "warning"),
    [
        (nx.DiGraph([*PATH, (1, 0)]), {}, PATH, "ignored the direction of 3 edges, and merged 1 opposite pair"),
        (ig.Graph(PATH, directed=True), {}, PATH, "ignored the direction of 2 edges"),
        (nx.MultiGraph([*PATH, (1, 0)]), {}, PATH, "merged 1 repeated edge"),
        (nx.Graph([*PATH, (2, 2)]), {}, PATH, "dropped 1 self-loop"),
        (named(ig.Graph(PATH), [*"aba"]), {}, PATH, "two vertices are named 'a', so all go by their indices"),
        (named(ig.Graph(PATH), ["a", None, "b"]), {}, PATH, "vertex 1 has no usable name"),
        (np.array([[1, 1, 0], [1, 0, 1], [0, 1, 0]]), {}, PATH, "dropped 1 self-loop"),
        (np.array([[0, 1, 0], [1, 0, 1], [0, 0, 0]]), {}, PATH, "kept 1 edge listed from one end only"),
        (np.array([[0, 0.3, 0], [0.3, 0, -2], [0, -2, 0]]), {}, PATH, "left out the values of the matrix"),
        (sp.csr_array([[0, 1, 0], [1, 0, 0], [0, 1, 0]]), {}, PATH, "kept 1 edge listed from one end only"),
        ({0: [1], 1: [0, 2]}, {}, PATH, "kept 1 edge listed from one end only"),
        ({0: [1, 1], 1: [0, 2], 2: [1]}, {}, PATH, "merged 1 repeated neighbour"),
        (np.ma.masked_array(np.ones((3, 3)), np.eye(3)), {}, [*PATH, (0, 2)], "dropped 3 self-loops"),
        (rx.generators.directed_path_graph(3), {}, PATH, "ignored the direction of 2 edges"),
        (rx.generators.path_graph(weights=[*"aba"]), {}, PATH, "two vertices are named 'a'"),
        (TABLE.set_index(["x", "y"]).rename_axis(["from", "to"]), {}, PATH, "left out 2 unused columns"),
        ([(0, 1, 5), (1, 2, 7)], {}, PATH, "left out the number"),
        ([(0, 1), (True, 2)], {}, PATH, "took 1 and True as one node"),
        ([(0, 1), (1.0, 2)], {}, PATH, "took 1 and 1.0 as one node"),
        (pd.DataFrame({"x": [0, 1], "y": [1, 2], "score": [0.5, 0.1]}), {}, PATH, 'left out .* "score"'),
        (pd.DataFrame({"k": [7, 8], "x": [0, 1], "y": [1, 2]}), {"columns": "x,3"}, PATH, 'left out .* "k"'),
        (
            nx.Graph([(0, 1, {"w": 2}), (1, 2)]),
            {"weight": "w"},
            PATH,
            "gave the default weight to 1 edge with no weight$",
        ),
    ],
)
def test_what_is_dropped_gets_a_warning(graph, options, edges, warning):
    with pytest.warns(ktcover.KtcoverWarning, match=warning):
        assert edges_read(graph, **options) == sets(edges)


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (None, {}, "cannot read a graph from this NoneType"),
        (b"a b", {}, "cannot read a graph from this bytes"),
        (io.StringIO("a b"), {}, "from this StringIO; .* a file's path"),
        ({"edges": None}, {}, "edges must be a list"),
        ({"edges": [], "vertices": "abc"}, {}, "vertices must be a list"),
        ([np.array(5)], {}, "item 0 of the edges"),
        ({1: [[2]]}, {}, r"\[2\] cannot be a node"),
        ({"source": [1, 2], "target": [2, 3]}, {}, "may be columns of a table"),
        (dict(nx.Graph(PAW).edges), {}, "may map edges to attributes"),
        (TABLE[["x", "y"]].itertuples(), {}, "begin with the frame's index"),
        (TABLE, {"columns": ["x", "y"], "weight": "y"}, "^weight: "),
        (TABLE, {"weight": TABLE["n"]}, "^weight: expected the name"),
        (pd.Series([(1, 2), (2, 3)], index=pd.Index([0, 1], name="source")), {}, "each name's neighbours"),
        (pd.Series([[1, 2], [0, 2], [0, 1]]), {}, "each name's neighbours"),
        (np.array([(1, 2, 3), (2, 3, 1), (3, 1, 2)]), {"weight": "weight"}, "3 × 3 array may be"),
        (np.array([[5, 1, 0], [1, 4, 2], [0, 2, 3]]), {"weight": "weight"}, "3 × 3 array may be"),
        ([[0, None, 1], [None, 0, 1], [1, 1, 0]], {}, "None in row 1 and column 0"),
        (np.array([[0, None, 1], [None, 0, 1], [1, 1, 0]]), {}, "None in row 1 and column 0"),
        (np.array([[0, 1j], [1j, 0]]), {}, "1j in row 0 and column 1"),
        (np.ma.masked_equal([(4, 5), (5, 6), (6, 7)], 7), {}, "None in row 2 and column 1"),
        ({0: {1: {"w": 2}}, 1: {0: {"w": 3}}}, {"weight": "w"}, "^conflicting weights"),
        (nx.Graph(PAW).nodes, {}, "NodeView"),
        (["ab", "bc"], {}, "item 0 of the edges is 'ab'"),
        ([(1, 2), (3,)], {}, r"item 1 of the edges is \(3,\)"),
        ([("a", "knows", "b")], {}, "item 0 of the edges"),
        ([{1, 2, 3}], {}, "item 0 of the edges"),
        ([(1, 2), (2, 3, 4)], {}, "mix pairs with triples"),
        ([([1], 2)], {}, r"\[1\] cannot be a node"),
        ([(1, float("nan")), (2, float("nan"))], {}, "^nan stands for a missing value"),
        ([[0, 2, 0], [0, 0, 3], [0, 0, 0]], {}, "may be an adjacency matrix, or three edges"),
        ([[0, 1, 1], [1, 0, 0]], {}, "matrix must be square"),
        ([[0, 1, np.nan], [1, 0, 0], [np.nan, 0, 0]], {}, "nan in row 2 and column 0"),
        (pd.Series({"a": ["b", "c"]}), {}, "may hold edges, or each name's neighbours"),
        (nx.Graph([(1, 1, {"w": 2}), (1, 2)]), {"weight": "w"}, "^weight: no edge of the graph has a value"),
        ("a b\nb c\n", {}, "the path of a file, not its text"),
        ({"a": "bc"}, {}, "the neighbours of 'a' must be a list"),
        ({"a": [("b", 3)]}, {}, "may be one node, or a node with a weight"),
        ({(0, 1): {"weight": 2}}, {}, "may map edges to attributes"),
        ({"vertices": [1], "edges": [(1, 2)]}, {}, "ends at 2, which is not among"),
        ({"directed": False, "nodes": [{"id": 1}], "links": []}, {}, "must be a list"),
        (np.array(PATH), {}, "2 × 2 array may be an adjacency matrix, or 2 edges"),
        (np.array([(1, 2, 5), (2, 3, 3), (3, 4, 1)]), {}, "3 × 3 array may be"),
        (np.ones((3, 2)), {}, "3 × 2, but an adjacency matrix must be square"),
        (np.ones((4, 5)), {}, "4 × 5, but an adjacency matrix must be square"),
        (np.ones(4), {}, "must be square"),
        (np.ones((2, 2, 2)), {}, "must be square"),
        (sp.csr_array(np.ones((3, 2))), {}, "must be square"),
        (np.array([[0, np.nan], [np.nan, 0]]), {}, "nan in row [01] and column [01]"),
        (np.ma.masked_equal(np.eye(4), 0), {}, "None in row 0 and column 1"),
        (NAMED_MATRIX.iloc[:, 2:], {}, "give two_mode=True"),
        (pd.DataFrame([[*"abc"]], columns=["staff", "project", "boss"]), {}, "cannot tell which two columns"),
        (pd.DataFrame(PAW), {"columns": [0, 2]}, r"there is no column 2 among \[0, 1\]"),
        (pd.DataFrame({"u": [1], "v": [2], "w": [None]}), {"weight": "w"}, "^row 0: .* no weight"),
        (rx.generators.path_graph(3), {"weight": "weight"}, "no edge has a value for 'weight'"),
        (nx.karate_club_graph(), {"weight": "wieght"}, "no edge has a value for 'wieght'; .* have 'weight'"),
        (nx.karate_club_graph(), {"weight": "weight", "t": 1}, "no node has a value for 'weight'; .* have 'club'"),
        (nx.karate_club_graph(), {"weight": "weight", "t": 3}, "to list them at t = 3, give `weights`"),
        (ig.Graph(PATH), {"weight": "weight"}, "no edge has a value for 'weight'"),
        (PAW, {"weight": "weight"}, "no edge has a value for 'weight'"),
        ([("a", "b", 0.5)], {"weight": "weight"}, "the weight of 'a' – 'b' is 0.5"),
        (nx.Graph([(0, 1, {"w": "2"})]), {"weight": "w"}, "the weight of 0 – 1 is '2'"),
        (
            np.array([[0, 2, 0], [3, 0, 0], [0, 0, 0]]),
            {"weight": "weight"},
            "^conflicting weights: the edge 0 – 1 has 3 and 2$",
        ),
        (nx.cycle_graph([(n, n) for n in range(5)]), {"t": 1, "method": "optpair"}, r"vertex \((\d), \1\) is among"),
    ],
)
def test_what_is_wrong_or_in_doubt_is_refused(graph, options, message):
    with pytest.raises(ktcover.InputError, match=message):
        ktcover.cover(graph, **options)


def test_rustworkx_keeps_its_indices_and_its_bare_weights():
    graph = rx.PyGraph()
    graph.extend_from_weighted_edge_list([(0, 1, 1), (1, 2, 3)])
    graph.remove_node(0)
    assert ktcover.cover(graph, weight="weight").cliques == [[1, 2]] * 3


def test_isolated_nodes_and_their_weights_are_kept():
    graph = nx.Graph([("a", "b")])
    graph.add_nodes_from([("a", {"need": 2}), ("b", {"need": 1}), ("z", {"need": 3.0})])
    assert ktcover.cover(graph, t=1, weight="need").cliques.count(["z"]) == 3
    assert ktcover.cover(ig.Graph.from_networkx(graph), t=1, weight="need").value == 5
    assert ktcover.colour({"a": [], "b": []}) == {"a": 0, "b": 0}
    assert ktcover.colour(sp.csr_array((3, 3))) == {0: 0, 1: 0, 2: 0}


@pytest.mark.parametrize(
    "graph",
    [
        [],
        {},
        nx.Graph(),
        ig.Graph(),
        np.zeros((0, 0)),
        np.zeros((0, 2)),
        np.array([]),
        pd.DataFrame(),
        pd.DataFrame(columns=["x", "y"]),
    ],
)
def test_an_empty_graph_has_an_empty_cover(graph):
    assert (ktcover.cover(graph).cliques, ktcover.colour(graph)) == ([], {})


def test_the_callers_sparse_matrix_is_left_as_it_is():
    matrix = sp.coo_array(([0.5, 0.5, 0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    assert edges_read(matrix) == sets([(0, 1)])
    assert matrix.data.tolist() == [0.5, 0.5, 0]
