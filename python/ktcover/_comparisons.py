"""P-values in memory, as a table for the solver's reader, which checks them and finds their columns."""

import json
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import chain, combinations
from typing import Any

from ._errors import InputError, InputTypeError, shown
from ._graphs import is_a
from ._graphs.edges import Edges, is_hashable, is_nan
from ._graphs.frames import is_unnamed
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
    is_matrix = not names_columns and _frame_is_matrix(table)
    is_bare = is_unnamed(table.columns) and (is_unnamed(table.index) if is_matrix else table.shape[1] == 3)
    if is_bare and not names_columns:
        return _source(*_groups_and_rows(_frame_rows(table), names), options)
    _refuse_names(names)
    return _source(*_of_named_matrix(table), options) if is_matrix else _of_long_frame(table, options)


def _groups_and_rows(table: Any, names: list[Any] | None) -> tuple[list[Any], list[Any]]:
    """The groups that are known beforehand, and rows of two groups, a p-value and perhaps a difference of means."""
    if _is_statsmodels(table):
        _refuse_names(names)
        groups = table.groupsunique.tolist()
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
    if has_names or len(rows) > 3:
        return True
    if len(rows) < 3:
        return not any(isinstance(row[index], str) for index, row in enumerate(rows))
    cells = [cell for i, row in enumerate(rows) for j, cell in enumerate(row) if i != j]
    if not all(_is_missing(cell) or _is_p_value(cell) for cell in cells):
        return False
    # A matrix has one value all down its diagonal, and three triples have the three pairs of three groups.
    diagonal = {None if _is_missing(row[i]) else row[i] for i, row in enumerate(rows)}
    pairs = {frozenset(row[:2]) for row in rows if not any(map(_is_missing, row[:2]))}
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
    cells = [(a, b, p) for a, row in zip(rows, matrix) for b, p in zip(columns, row) if a != b and not _is_missing(p)]
    if (values := {p for _, _, p in cells if is_hashable(p)}) <= {0, 1} and 0 in values:
        raise InputError("the matrix holds only 0 and 1, which need not be p-values; give the p-values themselves")
    return cells


def _names(names: list[Any] | None, count: int) -> list[Any]:
    if names is not None and not (len(names) == len(Edges.between(names).nodes) == count):
        raise InputError(f"names: expected {count} different names of groups, found {shown(names)}")
    return list(range(count)) if names is None else names


def _refuse_names(names: list[Any] | None) -> None:
    if names is not None:
        raise InputError("names: these comparisons name their own groups")


def _is_missing(cell: object) -> bool:
    return cell is None or is_nan(cell)


def _is_p_value(cell: object) -> bool:
    return isinstance(cell, numbers.Real | Decimal) and not is_bool(cell) and 0 <= float(cell) <= 1


def _text(cell: object) -> str:
    if _is_missing(cell):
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
    return Source(body, options, labels, warnings=graph.warnings, moot=("took the p-values from the column",))


def _of_long_frame(frame: Any, options: dict[str, Any]) -> Source:
    """Any column may hold the groups, so every cell that could be one gets a label."""
    if frame.index.dtype.kind not in "iu" or frame.index.name is not None:
        # As in a saved table, the names of the rows have an empty heading.
        is_plain = frame.index.names == [None]
        frame = (frame.rename_axis("") if is_plain else frame).reset_index(allow_duplicates=True)
    if len(frame) == 0:
        raise NothingToCompare([])
    headings = list(map(str, frame.columns.tolist()))
    if len(set(headings)) < len(headings):
        raise InputError(f"the frame has two columns of one name among {shown(headings)}")
    if is_unnamed(frame.columns):
        # Their names are places from 0, and the reader would take a header of numbers for data.
        headings = [f"column {name}" for name in headings]
        options = options | {"columns": [f"column {name}" for name in options.get("columns", (0, 1))]}
        options["p_column"] = f"column {options.get('p_column', 2)}"
    columns = [frame.iloc[:, index].tolist() for index in range(len(headings))]

    # 1.0 and True equal 1, so as keys they would take the label of a group 1, or give it theirs.
    def is_name(cell: object) -> bool:
        return is_hashable(cell) and not (_is_missing(cell) or is_bool(cell) or isinstance(cell, float))

    labels = Labels(dict.fromkeys(filter(is_name, chain.from_iterable(columns))), empty='""')
    texts = [
        [str(labels.of_node[cell]) if is_name(cell) else "" if _is_missing(cell) else str(cell) for cell in column]
        for column in columns
    ]
    body = json.dumps({"graph": {"edges": [dict(zip(headings, row)) for row in zip(*texts)]}}).encode()
    # The leftmost cell with a text is the group of that name, since groups stand before their statistics.
    for column, own in zip(reversed(columns), reversed(texts)):
        labels.node_of.update(zip(own, column))
        labels.node_of.update((labels.of_node[cell], cell) for cell in column if is_name(cell))
    return Source(body, options, labels)
