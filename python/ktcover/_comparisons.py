"""P-values in memory, as a table for the solver's reader, which checks them and finds their columns."""

import json
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import combinations
from typing import Any

from . import _pair_frames
from ._errors import InputError, InputTypeError, shown
from ._graphs import is_a
from ._graphs.edges import Edges, is_hashable, is_missing
from ._graphs.frames import is_unnamed
from ._graphs.matrices import as_lists
from ._labels import Labels
from ._options import is_bool
from ._source import Source

_HEADINGS = ("group1", "group2", "p", "diff")
"""Those of the table that is made here. The reader takes `diff` as the first group's mean less the second's."""


class NothingToCompare(InputError):
    """There are fewer than two groups."""

    def __init__(self, groups: list[Any]) -> None:
        super().__init__("alpha: a table of p-values needs at least two groups")
        self.groups = groups


def own_alpha(comparisons: Any) -> float | None:
    """The level at which a test was made, if its result knows."""
    return getattr(comparisons, "alpha", None) if _is_statsmodels(comparisons) else None


def read(table: Any, options: dict[str, Any], names: list[Any] | None) -> Source:
    for name in ("weight", "weights", "format", "header"):
        if name in options:
            raise InputError(f"{name}: with p-values, this option is only for a file")
    names_columns = "columns" in options or "p_column" in options
    if not is_a(table, "pandas", "DataFrame"):
        if names_columns:
            raise InputError("columns and p_column are for a data frame or a file")
        return _source(*_groups_and_rows(table, names), options)
    if not names_columns and table.shape[1] == len(table) + 1 > 2 and not is_unnamed(table.columns):
        # read_csv leaves the names of a matrix's rows in a first column.
        square = table.iloc[:, 1:].set_axis(table.iloc[:, 0].tolist())
        table = square if _frame_is_matrix(square) else table
    is_matrix = not names_columns and _frame_is_matrix(table)
    is_bare = is_unnamed(table.columns) and (is_unnamed(table.index) if is_matrix else table.shape[1] == 3)
    if is_bare and not names_columns:
        return _source(*_groups_and_rows(_frame_rows(table), names), options)
    _refuse_names(names)
    if len(table) == 0:
        raise NothingToCompare([])
    return _source(*_of_named_matrix(table), options) if is_matrix else _pair_frames.read(table, options)


def _groups_and_rows(table: Any, names: list[Any] | None) -> tuple[list[Any], list[Any]]:
    """The groups that are known beforehand, and rows of two groups, a p-value and perhaps a difference of means."""
    if _is_statsmodels(table):
        _refuse_names(names)
        groups = as_lists(table.groupsunique)
        tests = zip(combinations(groups, 2), table.pvalues.tolist(), table.meandiffs.tolist(), strict=True)
        return groups, [(first, second, p, -difference) for (first, second), p, difference in tests]
    if type(table).__name__ == "TukeyHSDResult":
        p, difference = table.pvalue.tolist(), table.statistic.tolist()
        groups = _names(names, len(p))
        return groups, [(groups[i], groups[j], p[i][j], difference[i][j]) for i, j in combinations(range(len(p)), 2)]
    rows = _rows(table)
    if _rows_are_matrix(rows, names is not None):
        groups = _names(names, len(rows))
        return groups, _cells(groups, groups, rows)
    _refuse_names(names)
    for index, row in enumerate(rows):
        if len(row) != 3:
            raise InputError(f"comparison {index} is {shown(row)}; give (group, group, p-value), or a square matrix")
    return [], rows


def _is_statsmodels(table: object) -> bool:
    return any(kind.__name__ == "TukeyHSDResults" for kind in type(table).__mro__)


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


def _rows_are_matrix(rows: list[Any], has_names: bool) -> bool:
    if any(len(row) != len(rows) for row in rows):
        return False
    # Three comparisons have three cells each too, and may name their groups in text.
    if len(rows) > 3 or (has_names and not any(isinstance(row[index], str) for index, row in enumerate(rows))):
        return True
    if len(rows) < 3:
        return not any(isinstance(row[index], str) for index, row in enumerate(rows))
    cells = [cell for i, row in enumerate(rows) for j, cell in enumerate(row) if i != j]
    if not all(is_missing(cell) or _is_p_value(cell) or is_bool(cell) for cell in cells):
        return False
    # A matrix has one value all down its diagonal, and three triples have the three pairs of three groups.
    diagonal = {None if is_missing(row[i]) else row[i] for i, row in enumerate(rows)}
    pairs = {frozenset(row[:2]) for row in rows if not any(map(is_missing, row[:2]))}
    are_triples = len(pairs) == len(frozenset().union(*pairs)) == 3 and all(len(pair) == 2 for pair in pairs)
    if are_triples and len(diagonal) == 1:
        raise InputError(
            "the three rows may be a matrix, or three comparisons; give `names`, or a dict from pairs to p-values"
        )
    return len(diagonal) == 1


def _frame_is_matrix(frame: Any) -> bool:
    """Whether rows and columns share names. In R's triangles, the first group has no row and the last no column."""
    if is_unnamed(frame.columns):
        return _rows_are_matrix(_frame_rows(frame), False)
    shared = set(map(str, frame.index.tolist())) & set(map(str, frame.columns.tolist()))
    return bool(frame.shape[0] == frame.shape[1] and len(shared) >= max(1, len(frame) - 1))


def _frame_rows(frame: Any) -> list[Any]:
    """Column by column, since one array for the whole frame would turn its integers into floats."""
    return list(zip(*(frame.iloc[:, index].tolist() for index in range(frame.shape[1]))))


def _of_named_matrix(frame: Any) -> tuple[list[Any], list[Any]]:
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if is_unnamed(frame.columns) and not set(rows) & set(columns):
        columns = rows
    # read_csv makes text of the headings, but not of the rows' names.
    by_text = {str(row): row for row in rows}
    columns = [by_text.get(name, name) if isinstance(name, str) and name not in rows else name for name in columns]
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        raise InputError(f"the matrix names a group twice, among {shown(rows)} or {shown(columns)}")
    groups = list(dict.fromkeys(rows + columns if columns[0] in rows else columns + rows))
    return groups, _cells(rows, columns, _frame_rows(frame))


def _cells(rows: list[Any], columns: list[Any], matrix: list[Any]) -> list[Any]:
    cells = [(a, b, p) for a, row in zip(rows, matrix) for b, p in zip(columns, row) if a != b and not is_missing(p)]
    if (values := {p for _, _, p in cells if is_hashable(p)}) <= {0, 1} and 0 in values:
        raise InputError("the matrix holds only 0 and 1, which need not be p-values; if they are, give them as triples")
    return cells


def _names(names: list[Any] | None, count: int) -> list[Any]:
    if names is not None and not (len(names) == len(Edges.between(names).nodes) == count):
        raise InputError(f"names: expected {count} different names of groups, found {shown(names)}")
    return list(range(count)) if names is None else names


def _refuse_names(names: list[Any] | None) -> None:
    if names is not None:
        raise InputError("names: these comparisons name their own groups")


def _is_p_value(cell: object) -> bool:
    return isinstance(cell, numbers.Real | Decimal) and not is_bool(cell) and 0 <= float(cell) <= 1


def _text(cell: object) -> str:
    if is_missing(cell):
        return "NA"
    return repr(float(cell)) if isinstance(cell, numbers.Real) and not is_bool(cell) else str(cell)


def _source(groups: list[Any], rows: list[Any], options: dict[str, Any]) -> Source:
    graph = Edges.between([group for row in rows for group in row[:2]], listed=groups)
    if len(graph.nodes) < 2:
        raise NothingToCompare(graph.nodes)
    labels = Labels(graph.nodes, empty='""')
    # With no p-value at all, the reader would say only that it found no table.
    if not any(isinstance(row[2], str) or _is_p_value(row[2]) for row in rows):
        first, second, p = rows[0][:3] if rows else (*graph.nodes[:2], None)
        raise InputError(f"{shown(p)} is no p-value, which is from 0 to 1, for {shown(first)} and {shown(second)}")
    table = [dict(zip(_HEADINGS, [*map(labels.of_node.get, row[:2]), *map(_text, row[2:])])) for row in rows]
    body = json.dumps({"graph": {"vertices": list(labels.node_of), "edges": table}}).encode()
    options = options | {"columns": "1,2", "p_column": 3}
    return Source(body, options, labels, warnings=graph.warnings)
