"""P-values in memory, as a table for the solver's reader, which checks them and finds their columns."""

import numbers
from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Any

from . import _collector, _source, _tables
from ._errors import InputError, InputTypeError, shown
from ._graphs.edges import Edges
from ._labels import Labels
from ._source import Source
from ._tables import Table
from ._values import as_lists, is_a, is_bool, is_missing, is_number

USUAL_ALPHA = 0.05

_HEADINGS = ["group1", "group2", "p", "diff"]
"""Those of the table that is made here. The reader takes `diff` as the first group's mean less the second's."""

_VERDICTS = {True: f"<{USUAL_ALPHA}", False: f">{USUAL_ALPHA}"}
"""A test's verdict on a pair, as a p-value that gives the same verdict at the usual level."""


class NothingToCompare(InputError):
    """There are fewer than two groups."""

    def __init__(self, groups: list[Any]) -> None:
        super().__init__("alpha: a table of p-values needs at least two groups")
        self.groups = groups


@_collector.paused()
def read(comparisons: Any, options: dict[str, Any], names: list[Any] | None) -> Source:
    """Without `alpha` in the options, a test's own verdicts hold, or else the usual level."""
    _source.refuse_file_options(options)
    for name in ("weight", "weights", "format"):
        if name in options:
            raise InputError(f"{name}: with p-values, this option is only for a file")
    has_alpha, names_columns = "alpha" in options, "columns" in options or "p_column" in options
    options = {"alpha": USUAL_ALPHA} | options
    if _tables.is_frame(comparisons) and not is_a(comparisons, "pandas", "Series"):
        table = _tables.of_frame(_with_numbered_groups(comparisons))
        # `stack` leaves the p-values in a third column that has a number for a name.
        is_bare = table.headings is None or [type(heading) for heading in table.headings] == [str, str, int]
        if names_columns or not is_bare:
            _refuse_names(names)
            if len(table.row_names) == 0:
                raise NothingToCompare([])
            if not has_alpha:
                _refuse_other_level(table)
            return _source.of_table(table, options)
        comparisons = list(zip(*(column.cells for column in table.columns)))
    elif names_columns:
        raise InputError("columns and p_column are for a data frame or a file")
    return _of_rows(*_groups_and_rows(comparisons, names, has_alpha), options)


def _with_numbered_groups(frame: Any) -> Any:
    """In a square of floats, integers in the index name groups, also where R's triangle leaves out the first one."""
    if not is_a(frame, "pandas", "DataFrame") or [kind.kind for kind in frame.dtypes] != ["f"] * len(frame):
        return frame
    is_counted = set(frame.index) == set(range(len(frame)))
    return frame if is_counted else frame.set_axis(frame.index.astype(object))


def _refuse_other_level(table: Table) -> None:
    """statsmodels' tables have the verdicts of a test, but not the level at which it was made."""
    cells = {heading: column.cells for heading, column in zip(table.headings or (), table.columns)}
    for p, verdict in zip(cells.get("p-adj", ()), cells.get("reject", ())):
        if isinstance(p, float) and isinstance(verdict, bool) and (p > USUAL_ALPHA if verdict else p < USUAL_ALPHA):
            raise InputError(f"the column 'reject' shows that the test's level was not {USUAL_ALPHA}; give `alpha`")


def _groups_and_rows(table: Any, names: list[Any] | None, has_alpha: bool) -> tuple[list[Any], list[Any]]:
    """The groups that are known beforehand, and rows of two groups, a p-value and perhaps a difference of means."""
    if any(kind.__name__ == "TukeyHSDResults" for kind in type(table).__mro__):
        _refuse_names(names)
        return _of_statsmodels(table, has_alpha)
    if type(table).__name__ == "TukeyHSDResult":
        p, difference = table.pvalue.tolist(), table.statistic.tolist()
        groups = _names(names, len(p))
        return groups, [(groups[i], groups[j], p[i][j], difference[i][j]) for i, j in combinations(range(len(p)), 2)]
    rows = _rows(table)
    if _is_matrix(rows, names is not None):
        groups = _names(names, len(rows))
        return groups, _cells(groups, rows)
    _refuse_names(names)
    for index, row in enumerate(rows):
        if len(row) != 3:
            raise InputError(f"comparison {index} is {shown(row)}; give (group, group, p-value), or a square matrix")
    if all(isinstance(p, numbers.Integral) and not is_bool(p) for _, _, p in rows):
        _refuse_verdicts({p for _, _, p in rows})
    return [], rows


def _refuse_verdicts(values: set[Any]) -> None:
    """The reader takes a column that is named to it, as the one made here is, whatever it holds."""
    if 0 in values and values <= {0, 1}:
        raise InputError(
            "there are only 0 and 1, which look like verdicts; if they are p-values, give triples of floats"
        )


def _of_statsmodels(test: Any, has_alpha: bool) -> tuple[list[Any], list[Any]]:
    """Not every version keeps the level of the test, but each keeps its verdicts."""
    groups, p_values = as_lists(test.groupsunique), test.pvalues.tolist()
    if not has_alpha:
        p_values = [p if is_missing(p) else _VERDICTS[differs] for p, differs in zip(p_values, test.reject.tolist())]
    pairs = zip(combinations(groups, 2), p_values, test.meandiffs.tolist(), strict=True)
    return groups, [(first, second, p, -difference) for (first, second), p, difference in pairs]


def _rows(table: Any) -> list[Any]:
    if is_a(table, "numpy", "ndarray"):
        table = table.tolist()
    elif isinstance(table, Mapping) or is_a(table, "pandas", "Series"):
        table = [(*pair, p) if isinstance(pair, tuple | frozenset) else (pair, p) for pair, p in table.items()]
    rows: list[Any] = list(table) if isinstance(table, Iterable) and not hasattr(table, "columns") else [None]
    if not all(isinstance(row, tuple | list) or is_a(row, "numpy", "ndarray") for row in rows):
        raise InputTypeError(
            f"cannot read p-values from this {type(table).__name__}; give triples (group, group, p-value), "
            "a data frame, a matrix, the result of a Tukey test or a file's path"
        )
    return [tuple(row) for row in rows]


def _is_matrix(rows: list[Any], has_names: bool) -> bool:
    """A square is one. Three triples are a square too, and lack a matrix's one value all down the diagonal."""
    if any(len(row) != len(rows) or isinstance(row[index], str) for index, row in enumerate(rows)):
        return False
    diagonal = {None if is_missing(row[index]) else row[index] for index, row in enumerate(rows)}
    return len(rows) != 3 or has_names or len(diagonal) == 1


def _cells(groups: list[Any], matrix: list[Any]) -> list[Any]:
    """Each pair once, or twice if the two halves disagree, which the reader then says."""
    cells = []
    for i, j in combinations(range(len(groups)), 2):
        halves = {p for p in (matrix[i][j], matrix[j][i]) if not is_missing(p)}
        cells += [(groups[i], groups[j], p) for p in halves or [None]]
    _refuse_verdicts({p for _, _, p in cells if not is_bool(p)})
    return cells


def _names(names: list[Any] | None, count: int) -> list[Any]:
    if names is not None and not (len(names) == len(Edges.between(names).nodes) == count):
        raise InputError(f"names: expected {count} different names of groups, found {shown(names)}")
    return list(range(count)) if names is None else names


def _refuse_names(names: list[Any] | None) -> None:
    if names is not None:
        raise InputError("names: these comparisons name their own groups")


def _is_p_value(cell: Any) -> bool:
    return is_number(cell) and not is_bool(cell) and 0 <= cell <= 1


def _of_rows(groups: list[Any], rows: list[Any], options: dict[str, Any]) -> Source:
    graph = Edges.between([group for row in rows for group in row[:2]], listed=groups)
    if len(graph.nodes) < 2:
        raise NothingToCompare(graph.nodes)
    # With no p-value at all, the reader would say only that it found no column of them.
    if not any(isinstance(row[2], str) or _is_p_value(row[2]) for row in rows):
        u, v, p = map(shown, rows[0][:3])
        raise InputError(f"{p} is no p-value, which is from 0 to 1, for {u} and {v}")
    labels = Labels(graph.nodes, empty='""')
    first, second, *numbers = map(list, zip(*rows))
    table = Table.of_columns([*(list(map(labels.of_node.get, column)) for column in (first, second)), *numbers])
    table.headings = _HEADINGS[: len(table.columns)]
    options = table.options(options | {"columns": _HEADINGS[:2], "p_column": _HEADINGS[2]})
    return Source(table.as_csv(), options, labels, warnings=graph.warnings)
