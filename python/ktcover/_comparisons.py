"""P-values in memory, as a table for the solver's reader, which checks them and finds their columns."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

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
    return _of_pairs(_pairs(comparisons, names, has_alpha), options)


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


class _Pairs(NamedTuple):
    """Comparisons, by columns."""

    groups: list[Any]
    """Those that are known beforehand."""
    first: list[Any]
    second: list[Any]
    numbers: list[list[Any]]
    """The p-values, and perhaps the differences of means."""

    @classmethod
    def of_all(cls, groups: list[Any], *numbers: list[Any]) -> "_Pairs":
        """Each group with each later one."""
        first = [group for place, group in enumerate(groups) for _ in range(place + 1, len(groups))]
        return cls(groups, first, _upper([groups] * len(groups)), list(numbers))


def _upper(matrix: Iterable[Sequence[Any]]) -> list[Any]:
    """The cells above the diagonal, row by row."""
    return list(chain.from_iterable(row[place + 1 :] for place, row in enumerate(matrix)))


def _pairs(table: Any, names: list[Any] | None, has_alpha: bool) -> _Pairs:
    if any(kind.__name__ == "TukeyHSDResults" for kind in type(table).__mro__):
        _refuse_names(names)
        return _of_statsmodels(table, has_alpha)
    if type(table).__name__ == "TukeyHSDResult":
        p, difference = table.pvalue.tolist(), table.statistic.tolist()
        return _Pairs.of_all(_names(names, len(p)), _upper(p), _upper(difference))
    rows = _rows(table)
    if _is_matrix(rows, names is not None):
        return _of_matrix(_names(names, len(rows)), rows)
    _refuse_names(names)
    if set(map(len, rows)) != {3}:
        index, row = next((index, tuple(row)) for index, row in enumerate(rows) if len(row) != 3)
        raise InputError(f"comparison {index} is {shown(row)}; give (group, group, p-value), or a square matrix")
    first, second, p_values = (list(map(itemgetter(place), rows)) for place in range(3))
    if all(isinstance(p, numbers.Integral) and not is_bool(p) for p in p_values):
        _refuse_verdicts(p_values)
    return _Pairs([], first, second, [p_values])


def _refuse_verdicts(cells: list[Any]) -> None:
    """The reader takes a column that is named to it, as the one made here is, whatever it holds."""
    if all(cell in (0, 1) for cell in cells) and any(cell == 0 and not is_bool(cell) for cell in cells):
        raise InputError(
            "there are only 0 and 1, which look like verdicts; if they are p-values, give triples of floats"
        )


def _of_statsmodels(test: Any, has_alpha: bool) -> _Pairs:
    """Not every version keeps the level of the test, but each keeps its verdicts."""
    p_values = test.pvalues.tolist()
    if not has_alpha:
        verdicts = zip(_with_none(p_values), test.reject.tolist())
        p_values = [None if p is None else _VERDICTS[differs] for p, differs in verdicts]
    return _Pairs.of_all(as_lists(test.groupsunique), p_values, (-test.meandiffs).tolist())


def _rows(table: Any) -> list[Any]:
    if is_a(table, "numpy", "ndarray"):
        table = table.tolist()
    elif isinstance(table, Mapping) or is_a(table, "pandas", "Series"):
        table = [(*pair, p) if isinstance(pair, tuple | frozenset) else (pair, p) for pair, p in table.items()]
    rows: list[Any] = list(table) if isinstance(table, Iterable) and not hasattr(table, "columns") else [None]
    if set(map(type, rows)) <= {tuple, list}:
        return rows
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


def _of_matrix(groups: list[Any], matrix: list[Any]) -> _Pairs:
    """Each pair once, or twice if the two halves disagree, which the reader then says."""
    upper, lower = _with_none(_upper(matrix)), _with_none(_upper(zip(*matrix)))
    p_values = [below if above is None else above for above, below in zip(upper, lower)]
    pairs = _Pairs.of_all(groups, p_values)
    for place, below in enumerate(lower):
        if below is not None and below != p_values[place]:
            pairs.first.append(pairs.first[place])
            pairs.second.append(pairs.second[place])
            p_values.append(below)
    _refuse_verdicts(p_values)
    return pairs


def _with_none(cells: list[Any]) -> list[Any]:
    """The cells with None for each missing value."""
    if all(issubclass(kind, float | int | str | None) for kind in set(map(type, cells))):
        return [cell if cell == cell else None for cell in cells]  # noqa: PLR0124 - only NaN is not itself
    return [None if is_missing(cell) else cell for cell in cells]


def _names(names: list[Any] | None, count: int) -> list[Any]:
    if names is not None and not (len(names) == len(Edges.between(names).nodes) == count):
        raise InputError(f"names: expected {count} different names of groups, found {shown(names)}")
    return list(range(count)) if names is None else names


def _refuse_names(names: list[Any] | None) -> None:
    if names is not None:
        raise InputError("names: these comparisons name their own groups")


def _is_p_value(cell: Any) -> bool:
    return is_number(cell) and not is_bool(cell) and 0 <= cell <= 1


def _of_pairs(pairs: _Pairs, options: dict[str, Any]) -> Source:
    ends = pairs.first + pairs.second
    ends[0::2], ends[1::2] = pairs.first, pairs.second
    graph = Edges.between(ends, listed=pairs.groups)
    if len(graph.nodes) < 2:
        raise NothingToCompare(graph.nodes)
    # With no p-value at all, the reader would say only that it found no column of them.
    if not any(isinstance(p, str) or _is_p_value(p) for p in pairs.numbers[0]):
        u, v, p = (shown(column[0]) for column in (pairs.first, pairs.second, pairs.numbers[0]))
        raise InputError(f"{p} is no p-value, which is from 0 to 1, for {u} and {v}")
    labels = Labels(graph.nodes, empty='""')
    names = [list(map(labels.of_node.get, column)) for column in (pairs.first, pairs.second)]
    table = Table.of_columns(names + pairs.numbers)
    table.headings = _HEADINGS[: len(table.columns)]
    options = table.options(options | {"columns": _HEADINGS[:2], "p_column": _HEADINGS[2]})
    return Source(table.as_csv(), options, labels, warnings=graph.warnings)
