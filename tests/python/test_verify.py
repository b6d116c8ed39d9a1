"""`verify` checks the result that it is given against the graph that it is given."""

import dataclasses

import ktcover
import networkx as nx
import pytest
from graphs import PAW


@pytest.mark.parametrize(
    ("tamper", "message"),
    [
        (lambda result: setattr(result, "value", 1), "value is 1, but the cover costs 2"),
        (lambda result: setattr(result, "t", 3), "the result is for t = 3, not t = 2"),
        (lambda result: result.cover["cliques"].pop(), "uncovered"),
        (lambda result: result.packing["cliques"].append(["b", "c"]), "in the packing|the packing lists"),
        (lambda result: result.cliques.pop(), "uncovered"),
        (lambda result: result.cliques.append(["a", "b"]), "value is 2, but .* comes to 3"),
        (lambda result: setattr(result, "cliques", [[*"abcd"]]), "not a clique"),
        (lambda result: result.cliques[0].append(("z",)), r"names the node \('z',\), which is not in the graph"),
    ],
)
def test_a_tampered_result_is_refused(tamper, message, where):
    result = ktcover.cover(PAW)
    tamper(result)
    with pytest.raises(ktcover.FalseClaimError, match=message):
        ktcover.verify(PAW, result, **where)


def test_cliques_may_be_sorted():
    result = ktcover.cover(PAW)
    result.cliques.reverse()
    assert ktcover.verify(PAW, result, require_certified=True).certified


@pytest.mark.parametrize(
    "other", [[(1, 2), (1, 3)], [(1, 2), (2, 3), (1, 3)], [("1", "2"), ("2", "3")], {1: [2], 2: [3], 4: []}]
)
def test_a_result_for_another_graph_is_refused(other):
    with pytest.raises(ktcover.FalseClaimError):
        ktcover.verify(other, ktcover.cover([(1, 2), (2, 3)]))


def test_a_result_remembers_its_question_and_keywords_overrule_it():
    weights = {"a": 2}
    result = ktcover.packing(PAW, t=1, complement=True, weights=weights)
    weights["a"] = 9
    assert (
        str(ktcover.verify(PAW, dataclasses.replace(result)))
        == "valid: a packing of value 4 at t = 1, certified optimal"
    )
    for other in ({"weights": None}, {"complement": False}, {"problem": "cover"}, {"default_weight": 2}):
        with pytest.raises(ktcover.FalseClaimError):
            ktcover.verify(PAW, result, **other)


def test_a_changed_attribute_is_noticed():
    graph = nx.Graph([(0, 1, {"w": 2})])
    result = ktcover.cover(graph, weight="w")
    graph[0][1]["w"] = 3
    with pytest.raises(ktcover.FalseClaimError, match="its weight is 3"):
        ktcover.verify(graph, result)


def test_a_document_names_its_own_t_with_a_warning(where, tmp_path):
    result = ktcover.cover(PAW, t=3)
    result.save(tmp_path / "result.json")
    for document in (result.to_dict(), {"state": "succeeded", "result": result.to_dict()}, tmp_path / "result.json"):
        with pytest.warns(ktcover.KtcoverWarning, match="the result's t = 3 was taken"):
            assert ktcover.verify(PAW, document, **where).value == 1
    with pytest.raises(ktcover.FalseClaimError, match="certified_bound is 2"):
        ktcover.verify(PAW, result.to_dict() | {"certified_bound": 2}, t=3, **where)


def test_a_bare_list_is_valid_but_not_certified(where):
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda node: (node,))
    verdict = ktcover.verify(graph, nx.find_cliques(graph), **where)
    assert str(verdict) == "valid: a cover of cost 36 at t = 2; a bare list proves no bound"
    assert ktcover.verify(PAW, [{"a", "b"}, ("c", "d")], problem="packing", **where).value == 2
    with pytest.raises(ktcover.NotCertifiedError):
        ktcover.verify(graph, nx.find_cliques(graph), require_certified=True, **where)
    with pytest.raises(ktcover.FalseClaimError, match=r"leaves the 2-clique \{\(0,\), \(\d+,\)\} uncovered"):
        ktcover.verify(graph, [], **where)


def test_a_colouring_is_checked_in_its_own_terms(where):
    colours = nx.greedy_color(nx.Graph(PAW))
    assert ktcover.verify(PAW, colours, **where).value == 3
    clash = colours | {"d": colours["c"]}
    with pytest.raises(ktcover.FalseClaimError, match="^c and d have one colour, but an edge joins them$"):
        ktcover.verify(PAW, clash, **where)
    with pytest.raises(ktcover.InputError, match="^start: c and d have one colour"):
        ktcover.colour(PAW, start=clash, **where)
    del colours["d"]
    with pytest.raises(ktcover.FalseClaimError, match="^d has no colour$"):
        ktcover.verify(PAW, colours, **where)


@pytest.mark.parametrize("claim", [None, 3, ["abc", "cd"], [1, 2], {"a": "ab"}])
def test_what_is_no_answer_is_bad_input(claim):
    with pytest.raises(ktcover.InputError):
        ktcover.verify(PAW, claim)
