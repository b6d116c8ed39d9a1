"""Arrays of numbers. A square one is an adjacency matrix, and any other is a table without headings."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

from .._diagnostic import Diagnostic, Remedy
from .._errors import InputError, shown
from .._tables import Table
from .._values import is_missing, is_number
from . import mirrors
from .edges import Edges, Reading

_WIDEST_EDGE = 3
"""Two ends and a weight. A square array that is wider cannot be a list of edges."""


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
    return _from_cells(matrix.shape[0], rows, columns, entries, reading, is_triangle=is_symmetric)


def from_dense(array: Any, reading: Reading) -> Edges | Table:
    if array.ndim != 2:
        _require_square(array.shape)
    height, width = array.shape
    # The usual list of edges has nothing to check, and is faster taken by its columns.
    is_integers = array.dtype.kind in "iu" and not hasattr(array, "mask") and array.size > 0
    if is_integers and height > _WIDEST_EDGE >= width and array.max() > 1 and reading.format != "matrix":
        return Table.of_columns(array.T.tolist())
    is_large_square = height == width > _WIDEST_EDGE and reading.format != "edgelist" and not reading.asks_for_table
    if array.dtype.kind == "c" or hasattr(array, "mask") or not is_large_square:
        return from_rows(array.tolist(), reading)
    array = array.__array__()  # numpy.matrix keeps two dimensions when it is indexed.
    cells = array.nonzero()
    rows, columns, entries = (part.tolist() for part in (*cells, array[cells]))
    return _from_cells(len(array), rows, columns, entries, reading)


def from_rows(rows: Sequence[Sequence[Any]], reading: Reading) -> Edges | Table:
    """The rows of an array."""
    if reading.asks_for_table or reading.format == "edgelist":
        return as_table(rows)
    height, width = len(rows), len(rows[0])
    if reading.format == "matrix":
        _require_square((height, width))
    elif height != width:
        if width > _WIDEST_EDGE or (height > 1 and is_binary(rows)):
            raise _in_doubt(f"the array is {height} × {width}, but an adjacency matrix must be square", "two-mode")
        return as_table(rows)
    elif 2 <= width <= _WIDEST_EDGE and not _is_no_edge_list(rows):
        _refuse_holes(rows)
        raise _in_doubt(f"a {width} × {width} array may be an adjacency matrix, or {width} edges", "matrix")
    cells = [(i, j, x) for i, row in enumerate(rows) for j, x in enumerate(row) if not (is_number(x) and x == 0)]
    down, across, entries = ([cell[part] for cell in cells] for part in range(3))
    return _from_cells(height, down, across, entries, reading)


def is_binary(rows: Sequence[Sequence[Any]]) -> bool:
    return all(entry in (0, 1) for row in rows for entry in row)


def _is_no_edge_list(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether a small square is symmetric with one value on its diagonal, or is 3 × 3 and has no loops or no values."""
    diagonal = {row[i] for i, row in enumerate(rows)}
    is_symmetric = list(map(tuple, rows)) == list(zip(*rows)) and len(diagonal) == 1
    return is_symmetric or (len(rows) == _WIDEST_EDGE and (diagonal == {0} or is_binary(rows)))


def _in_doubt(cause: str, matrix_format: str) -> InputError:
    remedies = (Remedy("for a matrix", "format", matrix_format), Remedy("for edges", "format", "edgelist"))
    return InputError(Diagnostic("ambiguous_format", cause, remedies=remedies))


def as_table(rows: Sequence[Sequence[Any]]) -> Table:
    _refuse_holes(rows)
    return Table.of_columns(list(map(list, zip(*rows))))


def _refuse_holes(rows: Sequence[Sequence[Any]]) -> None:
    for j, column in enumerate(zip(*rows)):
        if not set(map(type, column)) <= {int, str}:
            for i, cell in enumerate(column):
                if is_missing(cell) or (is_number(cell) and abs(cell) == math.inf):
                    raise _no_entry(cell, i, j)


def _is_entry(entry: Any) -> bool:
    return is_number(entry) and not is_missing(entry) and abs(entry) != math.inf


def _no_entry(entry: object, row: int, column: int) -> InputError:
    return InputError(
        f"there is {shown(entry)} in row {row} and column {column}, which names no node and does not say whether there "
        "is an edge; in a matrix, put 0 for none"
    )


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, but this one is {' × '.join(map(str, shape)) or 'one number'}"
        )


def _from_cells(
    size: int, rows: list[int], columns: list[int], entries: list[Any], reading: Reading, is_triangle: bool = False
) -> Edges:
    """The graph of the cells that are not 0. The diagonal may hold anything."""
    distinct = set(entries) if set(map(type, entries)) <= {int, float, bool} else entries
    if not all(map(_is_entry, distinct)):
        for i, j, entry in zip(rows, columns, entries):
            if i != j and not _is_entry(entry):
                raise _no_entry(entry, i, j)
    edges, takes_values = Edges(list(range(size)), []), reading.takes_values("the entries of a matrix")
    if not takes_values and distinct != {1} and any(x != 1 for i, j, x in zip(rows, columns, entries) if i != j):
        edges.leave_out("the values of the matrix, and took every entry but 0 as an edge")
    if is_triangle:
        ends = list(chain.from_iterable(zip(rows, columns)))
    else:
        neighbours: dict[int, dict[int, Any]] = {i: {} for i in range(size)}
        for i, j, entry in zip(rows, columns, entries):
            neighbours[i][j] = entry
        ends, entries, warnings = mirrors.merge(neighbours, (lambda entry: entry) if takes_values else None)
        edges.warnings += warnings
    edges.ends, edges.weights = ends, entries if takes_values else None
    return edges
