"""Errors and warnings come in their parts and in Python's words, and an option that is given overrules a request."""

import json
import pickle

import ktcover
import networkx as nx
import pandas as pd
import pytest
from graphs import PAW, PAW_CLIQUES, sets

STAFF = pd.DataFrame(
    [("ann", "X", "bob"), ("bob", "Y", "cy"), ("di", "X", "ann")], columns=["staff", "project, or none", "boss"]
)


def refusal(graph, **options):
    with pytest.raises(ktcover.InputError) as caught:
        ktcover.cover(graph, **options)
    assert str(caught.value) == str(caught.value.diagnostic)
    return caught.value.diagnostic


@pytest.mark.filterwarnings("ignore:left out")
@pytest.mark.parametrize("frame", [STAFF, STAFF.set_index("staff")])
def test_a_remedy_can_be_given_as_it_is(frame, where):
    diagnostic = refusal(frame, **where)
    remedy = diagnostic.remedies[0]
    assert (diagnostic.code, remedy.option, remedy.value) == ("ambiguous_columns", "columns", ("staff", "boss"))
    assert 'give columns=("staff", "boss")' in str(diagnostic)
    assert ktcover.cover(frame, **{remedy.option: remedy.value}, **where).input["columns"] == ["staff", "boss"]


def test_a_file_keeps_its_lines_and_its_options_become_keywords(where, tmp_path):
    (path := tmp_path / "table.csv").write_text("left,partner\na,b\nb,c\n")
    diagnostic = refusal(path, **where)
    assert (diagnostic.code, diagnostic.place) == ("header_in_doubt", {"line": 1})
    assert {(remedy.option, remedy.value) for remedy in diagnostic.remedies} == {("header", True), ("header", False)}
    assert "give header=True" in str(diagnostic)


def test_a_frames_row_is_named_by_its_index(where):
    rows = [("two\nlines", "b", 1), ("b", "c", -1)]
    frame = pd.DataFrame(rows, columns=["source", "target", "w"], index=["first", "second"])
    diagnostic = refusal(frame, weight="w", **where)
    assert diagnostic.place == {"row": "second"}
    assert str(diagnostic).startswith("row 'second': ")


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (nx.MultiGraph([(0, 1, {"w": 2}), (0, 1, {"w": 3})]), {"weight": "w"}),
        (nx.Graph([(0, 1, {"w": 2})]), {"weight": "w", "weights": {(0, 1): 3}}),
        (nx.Graph([(0, 1, {"w": 2})]), {"weight": "w", "t": 3}),
        (PAW, {"weights": {("a", "d"): 1}}),
        (PAW, {"start": [["a", "d"]]}),
        (pd.DataFrame(PAW), {"weights": {("a", "d"): 1}}),
        (pd.DataFrame([(0, 1, 2), (1, 0, 3)], columns=["from", "to", "w"]), {"weight": "w"}),
        ([("a", "b", 0.5), ("b", "a", 0.01)], {"alpha": 0.05}),
        ([("a", "b", 7)], {"alpha": 0.05}),
        (STAFF, {"alpha": 0.05}),
    ],
)
def test_what_was_given_in_memory_has_no_file_and_no_line(graph, options, where):
    message = str(refusal(graph, **options, **where))
    assert not any(word in message for word in ("line", "file", "graph.", "weights["))


def test_a_warning_has_its_parts_too(where):
    with pytest.warns(ktcover.KtcoverWarning) as caught:
        result = ktcover.cover([*PAW, ("a", "a")], **where)
    assert [warning.message.diagnostic for warning in caught] == result.diagnostics
    assert [diagnostic.cause for diagnostic in result.diagnostics] == result.warnings == ["dropped 1 self-loop"]


def test_an_error_keeps_its_parts_when_it_is_pickled():
    with pytest.raises(ktcover.FalseClaimError) as caught:
        ktcover.verify(PAW, [["a", "d"]])
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.diagnostic) == (str(caught.value), caught.value.diagnostic)
    assert (copy.diagnostic.code, copy.diagnostic.arguments) == ("not_a_clique", {"u": "a", "v": "d"})


@pytest.mark.filterwarnings("ignore:.*overruled")
def test_a_default_that_is_given_overrules_a_request(where, tmp_path):
    def request(edges, **options):
        (path := tmp_path / "request.json").write_text(json.dumps({"graph": {"edges": edges}} | options))
        return path

    path = request(PAW, complement=True)
    assert sets(ktcover.cover(path, complement=None, **where).cliques) == sets(["ad", "bd"])
    result = ktcover.cover(path, complement=False, **where)
    assert sets(result.cliques) == PAW_CLIQUES
    assert ktcover.verify(path, result, **where).certified
    path = request([*nx.cycle_graph(5).edges], t=1, reduce=False, method="ilp")
    assert "reductions" not in ktcover.cover(path, **where).methods
    assert "reductions" in ktcover.cover(path, reduce=True, **where).methods


def test_a_sheet_is_chosen_by_its_name_or_its_number(where, tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        for name, edges in {"one": PAW[:1], "paw": PAW}.items():
            pd.DataFrame(edges, columns=["source", "target"]).to_excel(book, sheet_name=name, index=False)
    for sheet in ("paw", 2):
        result = ktcover.cover(path, sheet=sheet, **where)
        assert (result.input["sheet"], sets(result.cliques)) == ("paw", PAW_CLIQUES)
        assert ktcover.verify(path, result, **where).certified
    assert str(refusal(PAW, sheet=1)) == "sheet: only a file has a sheet"
