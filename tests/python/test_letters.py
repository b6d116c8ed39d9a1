"""Compact letter displays."""

import io
import itertools
import random
from pathlib import Path

import ktcover
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from graphs import least_cover, sets, t_cliques
from scipy.stats import tukey_hsd
from statsmodels.stats.multicomp import pairwise_tukeyhsd

TABLES = Path(__file__).parents[1] / "formats" / "comparisons"
TRIPLES = [("a", "b", 0.01), ("a", "c", 0.5), ("b", "c", 0.5)]
LETTERS = {"a": "a", "b": "b", "c": "ab"}
MATRIX = pd.DataFrame([[1, 0.01, 0.5], [0.01, 1, 0.5], [0.5, 0.5, 1]], index=[*"abc"], columns=[*"abc"])


def differing(letters):
    return sets((a, b) for a, b in itertools.combinations(letters, 2) if not set(letters[a]) & set(letters[b]))


@pytest.mark.parametrize("seed", range(8))
def test_groups_share_a_letter_exactly_if_they_do_not_differ_and_letters_are_fewest(seed):
    chance = random.Random(seed)
    triples = [(a, b, chance.random() / 8) for a, b in itertools.combinations(range(7), 2)]
    letters = ktcover.letters(triples, alpha=0.05)
    assert differing(letters) == sets((a, b) for a, b, p in triples if p < 0.05)
    alike = nx.empty_graph(7)
    alike.add_edges_from((a, b) for a, b, p in triples if p >= 0.05)
    fewest = least_cover(alike, dict.fromkeys(t_cliques(alike, 2), 1)) + nx.number_of_isolates(alike)
    assert len(set("".join(letters.values()))) == fewest


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (TRIPLES, {}),
        ([("a", "b", "<.0001"), ("a", "c", np.float32(0.5)), ("b", "c", 0.05)], {}),
        ({(a, b): p for a, b, p in TRIPLES}, {}),
        (pd.Series({(a, b): p for a, b, p in TRIPLES}), {}),
        (pd.DataFrame(TRIPLES), {}),
        (pd.DataFrame(TRIPLES, index=[2, 0, 1]), {}),
        (pl.DataFrame(TRIPLES, schema=["A", "B", "p"], orient="row"), {}),
        (pl.DataFrame(TRIPLES, orient="row"), {}),
        (MATRIX, {}),
        (MATRIX.stack(), {}),
        (MATRIX.iloc[::-1], {}),
        (MATRIX.stack().reset_index(), {}),
        (MATRIX.iloc[1:, :2].where(np.tri(2) > 0), {}),
        (MATRIX.to_numpy(), {"names": "abc"}),
        (MATRIX.where(np.tri(3, k=-1) > 0).to_numpy().tolist(), {"names": "abc"}),
    ],
)
def test_every_form_gives_the_same_letters(table, options, where):
    assert ktcover.letters(table, **options, **where) == LETTERS


@pytest.mark.parametrize("hole", [None, np.nan, np.float32("nan"), pd.NA])
def test_each_pair_of_a_matrix_may_stand_in_either_half(hole):
    matrix = [[1.0, hole, 0.5], [0.01, 1.0, 0.5], [hole, 0.5 + 1e-12, 1.0]]
    assert ktcover.letters(matrix, names="abc") == LETTERS
    matrix[1][0] = hole
    with pytest.raises(ktcover.InputError, match='^the p-value for "a" and "b" is missing'):
        ktcover.letters(matrix, names="abc")


def test_triples_may_come_from_a_generator():
    assert ktcover.letters(iter(TRIPLES)) == LETTERS


def test_a_p_value_may_be_exactly_0_or_1():
    assert ktcover.letters([("a", "b", 0.0), ("a", "c", 1.0), ("b", "c", 0.5)]) == LETTERS
    assert ktcover.letters([("a", "b", 1.0)]) == {"a": "a", "b": "a"}
    assert ktcover.letters([("a", "b", 0.0)]) == {"a": "a", "b": "b"}
    assert ktcover.letters([("a", "b", 0.0), ("a", "c", 1.0), ("b", "c", 1.0)]) == LETTERS
    assert differing(ktcover.letters(tukey_hsd([1, 2, 3], [1, 2, 3], [1e6, 1e6 + 1, 1e6 + 2]))) == sets(
        [(0, 2), (1, 2)]
    )


def test_three_rows_of_numbers_are_told_apart():
    assert ktcover.letters(MATRIX.to_numpy()) == {0: "a", 1: "b", 2: "ab"}
    assert ktcover.letters([(0, 0.5, 0.01), (0, 1, 0.5), (0.5, 1, 0.5)]) == {0: "a", 0.5: "b", 1: "ab"}


@pytest.mark.parametrize(
    "groups",
    [
        [1, "1", (1, 2), "", " x", "NA", "p", "a - b", "a\nb", "é", "e\u0301", 2**70, 0.5],
        [0.5, 1.0, 1.5],
        [3, 1, 2],
        ["3", "1", "2"],
        [True, False],
    ],
)
def test_groups_come_back_as_the_same_objects(groups):
    triples = [(a, b, 1.0 if j == i + 1 else 0.001) for (i, a), (j, b) in itertools.combinations(enumerate(groups), 2)]
    letters = ktcover.letters(triples)
    assert list(map(id, letters)) == list(map(id, groups))
    assert differing(letters) == sets((a, b) for a, b, p in triples if p < 0.05)
    # In a frame, as in a file, "" is an empty cell and cells that are spelled alike are one group.
    rows = [row for row in triples if len(groups) < 4 or not {"1", "", "é"} & set(row[:2])]
    letters = ktcover.letters(pd.DataFrame(rows, columns=["group1", "group2", "p"], dtype=object), p_column="p")
    assert differing(letters) == sets((a, b) for a, b, p in rows if p < 0.05)


@pytest.mark.parametrize("index_col", [None, 0])
def test_other_programs_tables_are_read_from_frames_and_paths(index_col):
    for case in pd.read_csv(TABLES / "expected.tsv", sep="\t").itertuples():
        expected = sets(pair.split("|") for pair in case.differing.split(";"))
        assert differing(ktcover.letters(TABLES / case.file, alpha=case.alpha)) == expected
        if case.file.endswith(".csv") and case.file not in ("rstatix-semicolons.csv", "statsmodels.csv"):
            frame = pd.read_csv(TABLES / case.file, index_col=index_col)
            assert differing(ktcover.letters(frame, alpha=case.alpha)) == expected, case.file


def test_a_frame_of_one_cell_is_a_pair_or_a_triangle():
    for frame in (pd.DataFrame({"p adj": [0.01]}, index=["b-a"]), pd.DataFrame({"a": [0.01]}, index=["b"])):
        assert differing(ktcover.letters(frame)) == sets(["ab"])


def test_columns_can_be_named():
    frame = pd.DataFrame([(0.9, p, a, b) for a, b, p in TRIPLES], columns=["p", "mine", "left", "right"])
    assert ktcover.letters(frame, columns=["left", "right"], p_column="mine") == LETTERS
    assert ktcover.letters(pd.DataFrame(frame.to_numpy()), columns="2,3", p_column=1) == LETTERS
    # Places count the frame's own columns, whatever its index is.
    assert ktcover.letters(frame.set_axis([*"xyz"]), columns=[3, 4], p_column=2) == LETTERS


def test_a_dose_is_one_group_as_a_float_and_as_an_integer():
    frame = pd.DataFrame({"A": [0.5, 0.5, 1], "B": [1, 2, 2], "df": 1, "p": [0.01, 1.0, 0.5]})
    assert ktcover.letters(frame, p_column="p") == {0.5: "a", 1: "b", 2: "ab"}


@pytest.mark.parametrize("groups", [[3, 1, 2], [0, 1, 2], [0.5, 1.0, 1.5]])
def test_a_matrix_of_numbered_groups_survives_a_csv_file(groups):
    text = MATRIX.set_axis(groups).set_axis(groups, axis="columns").to_csv()
    for index_col in (None, 0):
        assert ktcover.letters(pd.read_csv(io.StringIO(text), index_col=index_col)) == dict(
            zip(groups, LETTERS.values())
        )


@pytest.mark.parametrize("groups", [[0, 1, 2], [1, 2, 3], [10, 20, 30]])
def test_a_triangle_may_have_numbered_groups(groups):
    triangle = MATRIX.set_axis(groups).set_axis(groups, axis="columns").iloc[1:, :2].where(np.tri(2) > 0)
    assert differing(ktcover.letters(triangle)) == sets([groups[:2]])


def test_dates_stay_dates():
    days = np.array(["2020", "2021"], dtype="datetime64[ns]")
    assert list(ktcover.letters(pairwise_tukeyhsd([1, 2, 31, 32], np.repeat(days, 2)))) == list(days[::-1])


def test_tukey_results_give_letters_from_the_highest_mean_down():
    samples = {
        name: mean + np.array([-1, 0, 0, 1]) for name, mean in {"low": 0, "top": 9, "mid": 1.4, "up": 2.8}.items()
    }
    expected = [("top", "a"), ("up", "b"), ("mid", "bc"), ("low", "c")]
    values, groups = np.concatenate(list(samples.values())), np.repeat(list(samples), 4)
    test, scipys = pairwise_tukeyhsd(values, groups), tukey_hsd(*samples.values())
    assert list(ktcover.letters(test).items()) == list(ktcover.letters(scipys, names=samples).items()) == expected
    assert ktcover.letters(scipys) == {1: "a", 3: "b", 2: "bc", 0: "c"}
    strict = pairwise_tukeyhsd(values, groups, alpha=0.0001)
    assert (
        ktcover.letters(strict)
        == ktcover.letters(test, alpha=0.0001)
        == {"top": "a", "up": "b", "mid": "b", "low": "b"}
    )


@pytest.mark.parametrize("alpha", [0.0001, 0.001, 0.004, 0.3])
def test_a_test_of_statsmodels_keeps_its_own_verdicts(alpha):
    means = {"a": 0, "b": 1.1, "c": 2.4, "d": 3.3, "e": 5}
    values = np.concatenate([mean + np.array([-1, 0, 0, 1]) for mean in means.values()])
    test = pairwise_tukeyhsd(values, np.repeat(list(means), 4), alpha=alpha)
    verdicts = sets(itertools.compress(itertools.combinations(means, 2), test.reject))
    assert differing(ktcover.letters(test)) == verdicts != differing(ktcover.letters(test, alpha=0.05))
    headings, *rows = test.summary().data
    with pytest.raises(ktcover.InputError, match="level was not 0.05; give `alpha`"):
        ktcover.letters(pd.DataFrame(rows, columns=headings))


def test_600_groups_get_their_letters():
    block = np.arange(600) // 100
    p = np.where(block[:, None] == block, 0.5, 0.001) * (1 + np.random.default_rng(1).random(600))[:, None]
    p, names = np.minimum(p, p.T), [f"variety {number}" for number in range(600)]
    triples = [(names[i], names[j], p[i, j]) for i, j in itertools.combinations(range(600), 2)]
    expected = dict(zip(names, np.array([*"abcdef"])[block]))
    for table in (pd.DataFrame(p, index=names, columns=names), triples):
        assert ktcover.letters(table) == expected


def test_few_groups_and_many_letters():
    assert (ktcover.letters([]), ktcover.letters([[1.0]], names=["x"])) == ({}, {"x": "a"})
    chain = [(a, b, 0.5 if b == a + 1 else 0.001) for a, b in itertools.combinations(range(55), 2)]
    assert ktcover.letters(chain)[52] == "Z aa"


def test_letters_that_are_not_proved_fewest_warn():
    chance = random.Random(1)
    triples = [(a, b, chance.random() / 10) for a, b in itertools.combinations(range(70), 2)]
    with pytest.warns(ktcover.UnprovedWarning, match="letters, but proved only"):
        assert len(ktcover.letters(triples, time_limit=1)) == 70


def test_a_cover_of_p_values_can_be_verified():
    result = ktcover.cover(TRIPLES, alpha=0.05)
    assert str(result).startswith("Letters: 2 letters for 3 groups")
    assert ktcover.verify(TRIPLES, result).certified


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (TRIPLES[:2], {}, '^the p-value for "b" and "c" is missing'),
        ([*TRIPLES[:2], ("b", "c", np.nan)], {}, '^the p-value for "b" and "c" is missing'),
        ([*TRIPLES[:2], ("b", "c", 1.5)], {}, '^"1.5" is no p-value, .* for "b" and "c"'),
        ([*TRIPLES, ("b", "a", 0.5)], {}, '^"b" and "a" have "0.5" and "0.01"; give one test'),
        ([("a", "b", True)], {}, "True is no p-value"),
        ([("a", "b", 0), ("a", "c", 1), ("b", "c", 1)], {}, "only 0 and 1"),
        ([("a", "b", 7)], {}, "7 is no p-value"),
        ([("a", "b"), ("a", "c"), ("b", "c")], {}, "comparison 0 is"),
        ([("a", "b"), ("a", "c")], {}, "comparison 0 is"),
        (np.triu(MATRIX), {}, "give one test's p-values"),
        (MATRIX < 0.05, {}, "verdicts"),
        ((MATRIX < 0.05).astype(int), {}, "0 and 1"),
        ((MATRIX < 0.05).to_numpy(float), {}, "0 and 1"),
        (pd.DataFrame(TRIPLES, columns=[*"xyz"]), {}, "found no table of p-values"),
        (MATRIX.to_numpy(), {"names": "aab"}, "expected 3 different names"),
        (MATRIX.to_numpy(), {"names": set("abc")}, "in their order"),
        (MATRIX.to_numpy() < 0.05, {}, "True is no p-value"),
        (pd.DataFrame(TRIPLES), {"columns": 5}, "^columns: expected two"),
        (TRIPLES, {"names": "abc"}, "name their own groups"),
        (TRIPLES * 2, {"names": "abc"}, "name their own groups"),
        (TRIPLES, {"alpha": 5}, "^alpha"),
        (TRIPLES, {"alpha": 0}, "^alpha"),
        (pd.DataFrame(TRIPLES, columns=["x", "y", "z"]).iloc[:, :2], {}, "found no table of p-values"),
        (nx.Graph([(1, 2)]), {}, "cannot read p-values from this Graph"),
    ],
)
def test_what_is_no_whole_table_of_p_values_is_refused(table, options, message):
    with pytest.raises(ktcover.InputError, match=message):
        ktcover.letters(table, **options)
