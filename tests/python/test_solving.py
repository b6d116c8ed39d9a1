"""Answers, options and results, with the command and with a service."""

import copy
import dataclasses
import json
import pickle
import random
import subprocess
import warnings

import ktcover
import networkx as nx
import numpy as np
import pytest
from graphs import PAW, PAW_CLIQUES, hard, heaviest_packing, least_cover, sets, t_cliques


@pytest.mark.parametrize("seed", range(24))
def test_covers_and_packings_equal_brute_force(seed):
    chance, t = random.Random(seed), 1 + seed % 3
    graph = nx.relabel_nodes(
        nx.gnp_random_graph(7, 0.55, seed=seed), dict(enumerate([1, "1", (1,), False, 2.5, "é", -3]))
    )
    weights = {clique: chance.choice([0, 1, 1, 2]) for clique in t_cliques(graph, t)}
    cover, packing = ktcover.cover(graph, t=t, weights=weights), ktcover.packing(graph, t=t, weights=weights)
    assert len(cover.cliques) == cover.value == least_cover(graph, weights)
    assert all(sum(row <= set(clique) for clique in cover.cliques) >= weight for row, weight in weights.items())
    assert sum(weights[frozenset(row)] for row in packing.cliques) == packing.value == heaviest_packing(graph, weights)
    assert (ktcover.verify(graph, cover).value, ktcover.verify(graph, packing).value) == (cover.value, packing.value)


@pytest.mark.parametrize("seed", range(8))
def test_a_colouring_is_proper_and_least(seed):
    graph = nx.gnp_random_graph(9, 0.45, seed=seed)
    colours, other = ktcover.colour(graph), nx.complement(graph)
    assert list(colours) == list(graph)
    assert all(colours[u] != colours[v] for u, v in graph.edges)
    assert set(colours.values()) == set(range(least_cover(other, dict.fromkeys(t_cliques(other, 1), 1))))


def test_a_colouring_that_is_not_proved_least_warns(where):
    graph = nx.gnp_random_graph(150, 0.5, seed=1)
    greedy = nx.greedy_color(graph)
    with pytest.warns(ktcover.UnprovedWarning, match=r"found \d+ colours, but proved only .* time_limit"):
        colours = ktcover.color(graph, time_limit=0.2, start=greedy, **where)
    assert max(colours.values()) <= max(greedy.values())
    assert max(ktcover.color(graph, target=40, **where).values()) < 40


def test_a_result_has_the_commands_fields_and_prints_as_its_summary(where, tmp_path):
    path = tmp_path / "paw.txt"
    nx.write_edgelist(nx.Graph(PAW), path, data=False)

    def printed(*flags):
        return subprocess.check_output([ktcover.find_binary(), "solve", path, *flags], text=True)

    def timeless(text):
        return [line for line in text.splitlines() if not line.startswith("Solved:")]

    result, document = ktcover.cover(path, **where), json.loads(printed("--output", "json"))
    document["seconds"] = result.seconds
    assert {name: getattr(result, name) for name in document} == result.to_dict() == document
    assert timeless(str(result)) == timeless(repr(result)) == timeless(printed())


def test_a_saved_result_is_accepted_by_the_command_and_a_pickled_one_by_verify(tmp_path):
    graph = nx.grid_2d_graph(3, 3)
    result = ktcover.cover(graph, t=1)
    result.save(tmp_path / "result.json")
    nx.write_graphml(graph, tmp_path / "grid.graphml")
    command = [ktcover.find_binary(), "verify", "grid.graphml", "result.json", "-t", "1"]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == f"{ktcover.verify(graph, result)}\n"
    loaded = pickle.loads(pickle.dumps(result))
    assert (loaded, loaded.cliques, str(loaded)) == (result, result.cliques, str(result))
    assert ktcover.verify(tmp_path / "grid.graphml", loaded).value == 5


@pytest.mark.parametrize("nodes", [[1, 2, 3], [(0, 1), "é", 2.5], [',"packing":', ',"fractional_packing":', ","]])
@pytest.mark.parametrize("solve", [ktcover.cover, ktcover.packing])
def test_a_result_is_saved_alike_before_and_after_its_fields_are_used(solve, nodes, where, tmp_path):
    result = solve(nx.path_graph(nodes), **where)
    result.save(tmp_path / "result.json")
    edges = sets([nodes[:2], nodes[1:]])
    assert sets(result.cliques) == sets(result.packing["cliques"]) == edges
    assert sets(clique["vertices"] for clique in result.cover["cliques"]) == edges
    assert (tmp_path / "result.json").read_text(encoding="ascii") == result.to_json() + "\n"


def test_changes_to_a_result_are_saved_and_those_to_its_dict_are_not():
    result = ktcover.cover([((0, 0), (0, 1))])
    document = result.to_dict()
    result.to_dict()["graph"].clear()
    result.cliques[0].clear()
    assert result.to_dict() == document
    result.cover["cliques"][0]["vertices"] = {(0, 1)}
    result.packing = {"value": 0, "cliques": []}
    changed = {
        "cover": {"cost": 1, "cliques": [{"vertices": ["(0, 1)"], "multiplicity": 1}]},
        "packing": result.packing,
    }
    assert json.loads(result.to_json()) == document | changed


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, dataclasses.replace, lambda result: pickle.loads(pickle.dumps(result))]
)
def test_a_new_result_can_be_copied_and_outlasts_its_graph(duplicate):
    graph = nx.grid_2d_graph(1, 2)
    result = ktcover.cover(graph)
    graph.clear()
    other = duplicate(result)
    assert other.cover["cliques"] == [{"vertices": [(0, 0), (0, 1)], "multiplicity": 1}]
    assert other == result


@pytest.mark.parametrize(
    "weights",
    [
        {("c", "d"): 3},
        {frozenset("cd"): 3.0},
        {("d", "c"): np.int8(3)},
        [{"clique": ["c", "d"], "weight": 3}],
        [("c", "d", 3)],
        {("c", "d"): 3}.items(),
    ],
)
def test_cliques_are_repeated_by_their_weights(weights, where):
    assert sorted(map(sorted, ktcover.cover(PAW, weights=weights, **where).cliques)) == [[*"abc"]] + [[*"cd"]] * 3


def test_a_node_stands_for_its_clique_at_t_1():
    assert ktcover.cover([((0, 1), "ab")], t=1, weights={(0, 1): 3, "ab": 4}).value == 4
    assert ktcover.cover(PAW, t=1, weights=nx.Graph(PAW).degree).value == 3
    with pytest.raises(ktcover.InputError, match=r"\(0,\) may be that node"):
        ktcover.cover([((0,), 0)], t=1, weights={(0,): 3})


def test_a_huge_multiplicity_is_not_listed():
    result = ktcover.cover(PAW, weights={("c", "d"): 10**15})
    assert ktcover.verify(PAW, result).value == 10**15 + 1
    with pytest.raises(ktcover.TooLargeError, match="multiplicity"):
        _ = result.cliques


def test_each_option_reaches_the_solver(where):
    cycle = nx.cycle_graph(5)
    assert ktcover.cover(PAW, t=np.int64(3), **where).cliques == [["a", "b", "c"]]
    assert sets(ktcover.cover(PAW, complement=True, **where).cliques) == sets(["ad", "bd"])
    assert sets(ktcover.cover(PAW, complement=False, reduce=True, seed=None, **where).cliques) == PAW_CLIQUES
    assert ktcover.cover(PAW, default_weight=0, weights={("a", "b"): 1}, **where).value == 1
    assert "reductions" not in ktcover.cover(cycle, t=1, method="ilp", reduce=False, threads=1, seed=7, **where).methods
    assert ktcover.cover(hard(), gap=0.99, **where).stopped_by == "gap"
    assert ktcover.cover(hard(), target=3000, **where).stopped_by == "target"


def test_a_solve_goes_on_from_a_result_or_from_cliques(where):
    graph = nx.relabel_nodes(nx.gnp_random_graph(50, 0.5, seed=1), lambda node: (node,))
    first = ktcover.cover(graph, gap=0.99, **where)
    for start in (first, first.cliques, first.to_dict()):
        second = ktcover.cover(graph, start=start, target=first.value, **where)
        assert second.methods[0] == "start"
        assert second.value <= first.value


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"timelimit": 3}, "unknown option 'timelimit' for cover"),
        ({"t": 0}, "^t: .* at least 1, not 0"),
        ({"t": 2.5}, "^t: expected a whole number"),
        ({"t": True}, "^t: True is no value"),
        ({"time_limit": -1}, "^time_limit"),
        ({"time_limit": float("nan")}, "^time_limit"),
        ({"time_limit": 1j}, "^time_limit"),
        ({"weights": "capacity"}, "^weights: .* use `weight`"),
        ({"method": "fast"}, "^method: expected one of auto, .* 'fast'"),
        ({"complement": "no"}, "^complement: expected True or False"),
        ({"progress": "yes"}, "^progress"),
        ({"weights": {("a", "d"): 1}}, r'^\["a", "d"\] is not a 2-clique'),
        ({"weights": {("a", "z"): 1}}, "the graph has no node 'z'"),
        ({"weights": {"ab": 1}}, "the graph has no node 'ab'"),
        ({"weights": {("a", "b"): 1.5}}, "the weight of 'a' – 'b' is 1.5"),
        ({"weights": {("a", "b"): -1}}, "is -1, but a weight is a whole number"),
        ({"weights": {("a", "b"): 1, ("b", "a"): 2}}, "^conflicting weights"),
        ({"weights": [1, 2]}, "^weights: expected"),
        ({"start": [["a", "d"]]}, "^start: .* a and d are not adjacent"),
        ({"start": [["a", "z"]]}, "^start names the node 'z'"),
        ({"header": True}, "^header"),
        ({"columns": ["a", "b"]}, "^columns"),
    ],
)
def test_a_wrong_option_is_named(options, message, where):
    with pytest.raises(ktcover.InputError, match=message):
        ktcover.cover(PAW, **options, **where)


def test_an_unknown_keyword_is_a_type_error_too():
    with pytest.raises(TypeError, match="'t' for colour"):
        ktcover.colour(PAW, t=2)


def test_a_warning_comes_once_and_points_at_the_caller(where):
    with pytest.warns(ktcover.KtcoverWarning) as caught:
        result = ktcover.cover([*PAW, ("a", "a")], **where)
    assert [(str(warning.message), warning.filename) for warning in caught] == [("dropped 1 self-loop", __file__)]
    assert result.warnings == ["dropped 1 self-loop"]


def test_each_call_of_a_loop_warns_unless_a_filter_says_once():
    for action, count in (("default", 2), ("once", 1)):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter(action)
            for node in "ab":
                ktcover.cover([*PAW, (node, node)])
        assert len(caught) == count


def test_an_analysis_names_the_callers_nodes(where):
    wheel = nx.relabel_nodes(nx.wheel_graph(6), lambda node: (node, "x"))
    analysis = ktcover.analyze(wheel, t=3, **where)
    assert (analysis.t_cliques, analysis.clique_number, analysis.chordal) == (5, 3, False)
    witness = analysis.three_wheel["witness"]
    assert {witness["centre"], *witness["rim"], *analysis.stuck} == set(wheel)
    assert "\nvertices          6\n" in f"\n{analysis}"


def test_a_model_is_the_commands_text(where):
    assert ' = ["a","b","c"]' in ktcover.model(PAW, **where)
    assert "\np cnf " in ktcover.model(PAW, "cnf", problem="packing", theta=2, **where)
    with pytest.raises(ktcover.InputError, match="theta"):
        ktcover.model(PAW, "cnf", **where)
