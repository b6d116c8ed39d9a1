"""Graphs that are given by their paths."""

import gzip
import itertools

import ktcover
import networkx as nx
import pandas as pd
import pytest
from graphs import PAW_CLIQUES, hard, sets


@pytest.mark.parametrize("name", ["-", "--help", 'a "b"\né.txt.gz'])
def test_a_file_may_have_any_name(name, where, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_bytes(gzip.compress(b"a b\nb c\na c\nc d\n"))
    for path in (name, tmp_path / name):
        assert sets(ktcover.cover(path, **where).cliques) == PAW_CLIQUES


@pytest.mark.filterwarnings("ignore:left out")
def test_a_file_takes_its_own_options_and_weights_in_its_labels(where, tmp_path):
    names = ["#a", 'b "x", y', "7"]
    frame = pd.DataFrame([(0, u, v, 2) for u, v in itertools.pairwise(names)], columns=["k", "x, y", "z", "n"])
    frame.to_csv(path := tmp_path / "table.csv", index=False)
    options = {"columns": ["x, y", 3], "header": True, "format": "csv", **where}
    assert ktcover.cover(path, weight="n", **options).value == 4
    result = ktcover.cover(path, weights={tuple(names[:2]): 5, (names[1], 7): 2}, **options)
    assert ktcover.verify(path, result, **where).value == 7


def test_a_missing_file_and_a_stream_of_graphs_are_refused(where, tmp_path):
    with pytest.raises(FileNotFoundError, match="nowhere.txt") as caught:
        ktcover.cover("nowhere.txt", **where)
    assert isinstance(caught.value, ktcover.InputError)
    (tmp_path / "two.g6").write_text("Dhc\nC~\n")
    with pytest.raises(ktcover.InputError, match="graph"):
        ktcover.cover(tmp_path / "two.g6", **where)


def test_a_stream_is_refused_before_its_later_graphs_are_solved(tmp_path):
    (path := tmp_path / "many.g6").write_bytes(b"Dhc\n" + nx.to_graph6_bytes(hard(), header=False) + b"D?\n")
    # The broken line is reached only after the hard graph's time limit, and would give another error.
    with pytest.raises(ktcover.InputError, match="holds many graphs"):
        ktcover.cover(path, threads=1, time_limit=20)
