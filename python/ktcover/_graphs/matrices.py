"""Adjacency matrices, dense and sparse, and the arrays that may be either a matrix or a list of edges."""

import numbers
from collections.abc import Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

from .._errors import InputError, shown
from .._options import is_bool
from . import mirrors
from .edges import Edges, Reading, is_missing, is_nan

_CHOOSE = 'give format="matrix" or format="edgelist"'
_IF_EDGES = 'if the rows are edges, give format="edgelist"'


def from_sparse(matrix: Any, reading: Reading) -> Edges:
    """A stored 0 is no edge, and entries for one cell add up, as they do in scipy."""
    _require_square(matrix.shape)
    summed = matrix.tocoo(copy=True).tocsr()
    cells = summed.tocoo()
    kept = cells.data != 0
    is_symmetric = (summed != summed.T).nnz == 0
    if is_symmetric:
        kept &= cells.row <= cells.col
    rows, columns, entries = (part[kept].tolist() for part in (cells.row, cells.col, cells.data))
    return _from_cells(range(matrix.shape[0]), rows, columns, entries, reading, is_triangle=is_symmetric)


def from_dense(array: Any, reading: Reading, nodes: Sequence[Any] | None = None) -> Edges:
    """A numpy array that is known to be a matrix."""
    _require_square(array.shape)
    if array.dtype.kind not in "biuf" or hasattr(array, "mask"):
        return from_rows(as_lists(array), reading, nodes)
    array = array.__array__()  # numpy.matrix keeps two dimensions when it is indexed.
    cells = array.nonzero()
    rows, columns, entries = (part.tolist() for part in (*cells, array[cells]))
    return _from_cells(nodes or range(len(array)), rows, columns, entries, reading)


def from_rows(rows: Sequence[Sequence[Any]], reading: Reading, nodes: Sequence[Any] | None = None) -> Edges:
    """A list of rows that is known to be a matrix."""
    for row in rows:
        _require_square((len(rows), len(row)))
    cells = [(i, j, x) for i, row in enumerate(rows) for j, x in enumerate(row) if not (is_number(x) and x == 0)]
    down, across, entries = ([cell[part] for cell in cells] for part in range(3))
    return _from_cells(nodes or range(len(rows)), down, across, entries, reading)


def as_lists(array: Any) -> Any:
    """A numpy array's `tolist`, except that it does not turn dates and durations into integers."""
    if array.dtype.kind not in "mM" or array.ndim == 0:
        return array.tolist()
    return list(map(as_lists, array) if array.ndim > 1 else array)


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal) or is_bool(value)


def array_is_matrix(array: Any, reading: Reading) -> bool:
    """Whether a 2-D numpy array is a matrix rather than a list of edges. It raises if that is in doubt."""
    height, width = array.shape
    if reading.format is not None:
        return reading.format == "matrix"
    if height == 0 or array.dtype.kind in "USM":
        return False
    if array.dtype.kind in "bc" or width not in (2, 3):
        return True
    if height == width:
        return _small_square_is_matrix(array.tolist(), reading)
    if array.dtype.kind in "iuf":
        ends = array[:, :2]
        has_names = bool((ends % 1 == 0).all() and (height == 1 or ((ends != 0) & (ends != 1)).any()))
        if not has_names or (width == 3 and reading.weight is None):
            raise InputError(f"the array is {height} × {width}, but an adjacency matrix must be square; {_IF_EDGES}")
    return False


def rows_are_matrix(rows: Sequence[Sequence[Any]], reading: Reading) -> bool:
    """As `array_is_matrix`, for a list of rows. In a list, pairs are always edges."""
    if reading.format is not None:
        return reading.format == "matrix"
    size, widths = len(rows), set(map(len, rows))
    if size < 2 or widths == {2}:
        return False
    if widths != {size}:
        if widths == {3} and type(rows[0]) is list and all(map(_is_mark, chain.from_iterable(rows))):
            raise InputError(f"the rows hold only 0 and 1, but a matrix must be square; {_IF_EDGES}")
        return False
    if _has_holes(rows) or _is_binary(rows):
        return True
    if not all(map(is_number, chain.from_iterable(rows))):
        return False
    diagonal = {rows[i][i] for i in range(size)}
    # Three edges with weights, which are mostly tuples, can be symmetric by chance.
    if size == 3 and (diagonal == {0} or (_is_symmetric(rows) and (len(diagonal) == 1 or type(rows[0]) is list))):
        raise InputError(f"the three rows may be a 3 × 3 matrix, or three edges with weights; {_CHOOSE}")
    return size > 3 and (diagonal == {0} or _is_symmetric(rows))


def _small_square_is_matrix(rows: list[list[Any]], reading: Reading) -> bool:
    size = len(rows)
    if _has_holes(rows):
        return True
    if not all(map(is_number, chain.from_iterable(rows))):
        return False
    has_no_loops = all(rows[i][i] == 0 for i in range(size))
    if size == 2:
        # As pairs, a matrix of 0 and 1 would be the same graph or one loop twice, and would have no weights.
        is_clear = has_no_loops and _is_symmetric(rows) and (_is_binary(rows) or reading.weight is not None)
    else:
        # Three edges with weights can be symmetric by chance, as (1, 2, 3), (2, 3, 1) and (3, 1, 2) are.
        is_even = len({rows[i][i] for i in range(size)}) == 1
        has_fractions = any(entry % 1 for row in rows for entry in row[:2])
        is_clear = has_no_loops or _is_binary(rows) or (_is_symmetric(rows) and (is_even or has_fractions))
    if is_clear or any(map(is_nan, chain.from_iterable(rows))):
        return True
    edges = "two edges" if size == 2 else "three edges with weights"
    raise InputError(f"a {size} × {size} array may be an adjacency matrix, or {edges}; {_CHOOSE}")


def _has_holes(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether they are numbers, but for some missing ones where edges would have their ends."""
    are_entries = all(is_number(entry) or is_missing(entry) for entry in chain.from_iterable(rows))
    return are_entries and any(is_missing(entry) for row in rows for entry in row[:2])


def _is_binary(rows: Sequence[Sequence[Any]]) -> bool:
    return all(map(_is_mark, chain.from_iterable(rows)))


def _is_mark(entry: object) -> bool:
    return is_number(entry) and entry in (0, 1)


def _is_symmetric(rows: Sequence[Sequence[Any]]) -> bool:
    return all(rows[i][j] == rows[j][i] for i in range(len(rows)) for j in range(i))


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, but this one is {' × '.join(map(str, shape)) or 'one number'}"
        )


def _from_cells(
    nodes: Sequence[Any],
    rows: list[int],
    columns: list[int],
    entries: list[Any],
    reading: Reading,
    is_triangle: bool = False,
) -> Edges:
    """The graph of the cells that are not 0."""
    nodes = list(nodes)
    distinct = set(entries) if set(map(type, entries)) <= {int, float, bool} else entries
    if not all(is_number(entry) and not is_nan(entry) for entry in distinct):
        for i, j, entry in zip(rows, columns, entries):
            if i != j and (not is_number(entry) or is_nan(entry)):
                raise InputError(
                    f"the matrix has {shown(entry)} in row {shown(nodes[i])} and column {shown(nodes[j])}, which does "
                    "not say whether there is an edge; put 0 for none"
                )
    edges, takes_values = Edges(nodes, []), reading.takes_values("the entries of a matrix")
    if not takes_values and distinct != {1} and any(x != 1 for i, j, x in zip(rows, columns, entries) if i != j):
        edges.leave_out("the values of the matrix, and took every entry but 0 as an edge")
    if is_triangle:
        ends = list(chain.from_iterable(zip(rows, columns)))
    else:
        neighbours: dict[int, dict[int, Any]] = {i: {} for i in range(len(nodes))}
        for i, j, entry in zip(rows, columns, entries):
            neighbours[i][j] = entry
        ends, entries, warnings = mirrors.merge(neighbours, (lambda entry: entry) if takes_values else None)
        edges.warnings += warnings
    edges.ends, edges.weights = list(map(nodes.__getitem__, ends)), entries if takes_values else None
    return edges
