"""A data frame is read as its CSV file is, and the answer has the caller's objects."""

import csv
import datetime
import itertools
import random
import warnings

import ktcover
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from graphs import PAW, edges_read, sets

END_HEADINGS = [("source", "target"), ("From", "To"), ("gene_a", "gene_b"), ("caller", "callee"), ("x", "y")]
EXTRAS = {
    "id": lambda chance, row: row + 1,
    "time": lambda chance, row: 1_600_000_000 + 20 * row,
    "day": lambda chance, row: datetime.date(2020, 1, 1) + datetime.timedelta(row // 2),
    "type": lambda chance, row: chance.choice(["friend", "kin"]),
    "weight": lambda chance, row: chance.randint(1, 4),
    "score": lambda chance, row: chance.randint(0, 99) / 100 + 0.001,
    "n": lambda chance, row: chance.randint(1, 9),
}
NAMES = [lambda node: node + 1, lambda node: f"n{node}", lambda node: f'Lee, "{node}" é', lambda node: 1000 + 7 * node]


def edge_table(chance, graph):
    ends = chance.choice(END_HEADINGS)
    headings = [*ends, *chance.sample(list(EXTRAS), chance.randint(0, 3))]
    chance.shuffle(headings)
    edges = chance.sample(list(graph.edges), len(graph.edges))
    rows = [
        [edge[ends.index(name)] if name in ends else EXTRAS[name](chance, row) for name in headings]
        for row, edge in enumerate(edges)
    ]
    return headings, rows


def matrix(chance, graph):
    nodes, none = chance.sample(list(graph), len(graph)), chance.choice([0, None])
    rows = [[u, *(1 if graph.has_edge(u, v) else none for v in nodes)] for u in nodes]
    return [chance.choice(["", "name"]), *map(str, nodes)], rows


def crosstab(chance, graph):
    """The graph loses the edges within its two halves."""
    nodes, width = list(graph), chance.randint(2, 4)
    left, right = nodes[width:], nodes[:width]
    graph.remove_edges_from([*itertools.combinations(left, 2), *itertools.combinations(right, 2)])
    return ["", *map(str, right)], [[u, *(int(graph.has_edge(u, v)) for v in right)] for u in left]


def outcome(table, **options):
    """The edges with their ends as text, or else the kind of refusal."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ktcover.KtcoverWarning)
        try:
            return sets(map(str, edge) for edge in edges_read(table, **options))
        except ktcover.InputError as error:
            return error.diagnostic.code


@pytest.mark.parametrize(("layout", "count"), [(edge_table, 80), (matrix, 12), (crosstab, 12)])
def test_a_table_gives_one_graph_as_a_frame_of_either_library_and_as_a_file(layout, count, tmp_path):
    refused = 0
    for seed in range(count):
        chance = random.Random(seed)
        graph = nx.relabel_nodes(nx.gnm_random_graph(9, 17, seed=seed), chance.choice(NAMES))
        headings, rows = layout(chance, graph)
        with (tmp_path / "table.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([headings, *rows])
        found = outcome(tmp_path / "table.csv", header=True)
        assert outcome(pd.DataFrame(rows, columns=headings)) == found, seed
        assert outcome(pl.DataFrame(dict(zip(headings, map(list, zip(*rows)))))) == found, seed
        assert isinstance(found, str) or found == sets(map(str, edge) for edge in graph.edges), seed
        refused += isinstance(found, str)
    assert refused <= count // 4


RATINGS = {"user": [1, 2, 3], "item": [2, 3, 1]}
RATED = [(("user", user), ("item", item)) for user, item in zip(*RATINGS.values())]


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pl.LazyFrame])
def test_user_1_is_not_item_1(frame, where):
    result = ktcover.cover(frame(RATINGS), **where)
    assert (result.value, sets(result.cliques)) == (3, sets(RATED))
    assert (result.input["sides"], result.input["first_edges"][0]) == (["user", "item"], [*RATED[0]])
    assert ktcover.cover(frame(RATINGS), two_mode=False, **where).cliques == [[1, 2, 3]]


def test_nodes_with_a_side_can_be_weighted_verified_and_saved(tmp_path):
    frame = pd.DataFrame(RATINGS)
    frame.to_csv(path := tmp_path / "ratings.csv", index=False)
    result = ktcover.cover(frame)
    result.save(tmp_path / "result.json")
    assert ktcover.verify(frame, result).certified
    assert ktcover.verify(path, result).certified
    assert ktcover.verify(path, tmp_path / "result.json").certified
    assert ktcover.cover(frame, weights={RATED[0]: 4}, start=RATED).value == 6
    assert ktcover.cover(frame, t=1, weights={("user", 1): 2}).value == 4
    assert ktcover.verify(frame, ktcover.colour(frame)).value == 2


def test_two_mode_is_a_keyword_and_a_result_remembers_it():
    pairs = list(zip(*RATINGS.values()))
    for table in (pairs, np.array(pairs), pd.DataFrame(pairs, columns=["x", "y"])):
        result = ktcover.cover(table, two_mode=True)
        left, right = result.input["sides"]
        assert sets(result.cliques) == sets(((left, u), (right, v)) for u, v in pairs)
        assert ktcover.verify(table, result).value == 3
    ones = ktcover.cover(np.eye(4, dtype=int), format="two-mode")
    assert sets(ones.cliques) == sets((("row", n), ("column", n)) for n in range(4))
    assert ktcover.cover(nx.Graph(pairs), two_mode=False).value == 1
    with pytest.raises(ktcover.InputError, match="^two_mode: this is for a table"):
        ktcover.cover(nx.Graph(pairs), two_mode=True)


@pytest.mark.filterwarnings("ignore::ktcover.KtcoverWarning")
@pytest.mark.parametrize("repeats", [1, 2])
def test_a_crosstab_of_two_columns_is_a_two_mode_matrix(repeats):
    visits = [("ann", "gym"), ("bob", "gym"), ("bob", "pub"), ("cy", "pub")]
    frame = pd.DataFrame(visits * repeats + visits[:1], columns=["who", "where"])
    assert edges_read(pd.crosstab(frame["who"], frame["where"])) == sets(visits)
    with pytest.raises(ktcover.InputError):
        ktcover.cover(pd.crosstab(frame["who"], frame["where"], margins=True))


def test_a_crosstab_whose_axes_share_names_needs_two_mode():
    frame = pd.DataFrame(RATINGS)
    table = pd.crosstab(frame["user"], frame["item"])
    with pytest.raises(ktcover.InputError, match="two_mode=True.*two_mode=False"):
        ktcover.cover(table)
    assert ktcover.cover(table, two_mode=True).value == 3
    assert ktcover.cover(table + table.T, two_mode=False).value == 1


def test_floats_that_are_whole_name_the_same_nodes_as_integers():
    frame = pd.DataFrame({"source": [1, 2, 3, 4, 5], "target": [2, 3, 1, 9, np.nan]}).dropna()
    for table in (frame, frame[["target", "source"]].set_axis(["a", "b"], axis="columns")):
        cliques = ktcover.cover(table).cliques
        assert sets(cliques) == sets([(1, 2, 3), (4, 9)])
        assert {type(node) for clique in cliques for node in clique} == {int}


@pytest.mark.parametrize("missing", [None, np.nan, pd.NaT, pd.NA, np.datetime64("NaT"), np.float32("nan")], ids=repr)
def test_a_missing_value_is_never_a_vertex(missing):
    edges = [("a", "b"), ("b", missing), ("c", missing)]
    for graph in (edges, {"a": ["b", missing]}, {missing: ["a"]}, {"vertices": [missing], "edges": []}):
        with pytest.raises(ktcover.InputError, match="missing value"):
            ktcover.cover(graph)
    with pytest.raises(ktcover.InputError) as caught:
        ktcover.cover(pd.DataFrame([(v, u) for u, v in edges], columns=["source", "target"], index=[7, 8, 9]))
    assert caught.value.diagnostic.place == {"row": 8}


def test_missing_cells_of_polars_and_of_dates_are_empty():
    days = pd.to_datetime(["2020-01-01", None, "2020-01-02"])
    for frame in (
        pl.DataFrame({"source": [1, None, 2], "target": [2, 3, 3]}),
        pl.DataFrame({"source": [1.0, float("nan"), 2.0], "target": [2, 3, 3]}),
        pd.DataFrame({"source": days, "target": [2, 3, 3]}),
    ):
        with pytest.raises(ktcover.InputError, match="^row 1: "):
            ktcover.cover(frame)


def test_the_text_na_is_a_label():
    edges = [("NA", "EU"), ("EU", "AS"), ("AS", "None")]
    assert edges_read(pd.DataFrame(edges, columns=["source", "target"])) == sets(edges)


@pytest.mark.parametrize("size", [3, 5])
@pytest.mark.parametrize("infinity", [np.inf, -np.inf])
def test_infinity_in_a_matrix_is_refused(size, infinity):
    array, names = 1 - np.eye(size), [*"abcde"][:size]
    array[0, 1] = array[1, 0] = infinity
    frame = pd.DataFrame(array, index=names, columns=names)
    for table in (array, frame, frame.reset_index(), pd.DataFrame(array), pd.DataFrame(array, index=names[::-1])):
        with pytest.raises(ktcover.InputError):
            ktcover.cover(table)
    with pytest.raises(ktcover.InputError, match="^row 'a': .*inf"):
        ktcover.cover(frame)


@pytest.mark.filterwarnings("ignore::ktcover.KtcoverWarning")
def test_an_index_that_holds_data_is_kept():
    frame = pd.DataFrame(PAW, columns=["source", "target"]).assign(weight=2)
    for table in (
        frame.set_index("source"),
        frame.set_index("source", drop=False),
        frame.set_index(["source", "target"]),
        frame.set_index(["source", "target"]).rename_axis([None, None]),
        frame.set_index("source").rename_axis(None).rename(columns={"target": "partner"}),
        frame.groupby(["source", "target"]).size(),
        frame.groupby(["source", "target"]).agg({"weight": ["sum", "max"]}),
        frame.iloc[::-1],
    ):
        assert edges_read(table) == sets(PAW)


def test_an_index_of_integers_names_the_rows_of_a_matrix_of_marks():
    frame = pd.DataFrame({"gym": [1, 1, 0], "pub": [0, 1, 1]}, index=[10, 20, 30])
    assert edges_read(frame) == sets([(10, "gym"), (20, "gym"), (20, "pub"), (30, "pub")])


class Alike:
    def __repr__(self):
        return "alike"


@pytest.mark.parametrize(
    "nodes",
    [
        ["7", "07", "#a", 'b "x", y', "two\nlines", " c", "\ud800", "%"],
        [(0, 1), frozenset({2}), Alike(), Alike(), 2**70, 0.5, b"x"],
        list(pd.to_datetime(["2020-01-01 00:00", "2020-01-01 10:30", "2021-01-01 00:00"])),
        list(pd.to_datetime(["2020-01-01", "2020-01-02", "2021-01-01"]).tz_localize("+01:00")),
    ],
    ids=["texts", "objects", "times", "times in a zone"],
)
def test_cells_come_back_as_the_callers_objects(nodes, where):
    edges = list(itertools.pairwise(nodes))
    frame = pd.DataFrame(edges, columns=["source", "target"], dtype=None if hasattr(nodes[0], "tz") else object)
    result = ktcover.cover(frame, **where)
    assert sets(result.cliques) == sets(edges)
    assert ktcover.verify(frame, result, **where).certified


def test_a_matrix_may_have_tuples_as_its_names():
    grid = nx.grid_2d_graph(2, 3)
    assert edges_read(nx.to_pandas_adjacency(grid)) == sets(grid.edges)


def test_a_list_in_a_cell_is_no_node():
    frame = pd.DataFrame({"source": ["a", "b"], "target": [["b", "c"], ["c"]]})
    with pytest.raises(ktcover.InputError):
        ktcover.cover(frame)
