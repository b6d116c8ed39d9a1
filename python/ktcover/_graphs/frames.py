"""pandas data frames: lists of edges, and adjacency matrices with names."""

import csv
import math
import numbers
from collections.abc import Iterable
from itertools import chain
from typing import Any

from .._errors import InputError, shown
from . import matrices
from .edges import Edges, Reading, is_hashable

_END_NAMES = [
    ("source", "target"),
    ("from", "to"),
    ("source", "destination"),
    ("src", "dst"),
    ("subject", "object"),
    ("head", "tail"),
    ("u", "v"),
    *((f"{word}{one}", f"{word}{two}") for word in ("node", "vertex") for one, two in ("12", "ab")),
]
"""The usual headings of an edge's ends, in lower case and without punctuation."""

_OTHER_NAMES = ("weight", "value", "id", "index", "edgeid", "unnamed0")
"""Headings of columns that hold no ends."""


def from_frame(frame: Any, reading: Reading) -> Edges:
    if not frame.columns.is_unique:
        raise InputError(f"the frame has two columns named {shown(frame.columns[frame.columns.duplicated()][0])}")
    if reading.columns is not None or reading.format == "edgelist":
        return _from_edge_list(frame, reading)
    if is_unnamed(frame.columns) and is_unnamed(frame.index):
        if matrices.array_is_matrix(frame.to_numpy(), reading):
            return matrices.from_dense(frame.to_numpy(), reading)
        return _from_edge_list(frame, reading)
    # read_csv leaves the names of a matrix's rows in a first column.
    has_row_names = frame.shape[1] == len(frame) + 1 > 2 and not is_unnamed(frame.columns)
    for square in (frame, frame.set_index(frame.columns[0])) if has_row_names else (frame,):
        if order := _columns_by_row(square):
            array = square.iloc[:, order].to_numpy()
            # Names that only count from 0 may match by chance.
            if (is_unnamed(square.columns) or is_unnamed(square.index)) and not matrices.array_is_matrix(
                array, reading
            ):
                break
            return matrices.from_dense(array, reading, square.index.tolist())
    if reading.format == "matrix":
        raise InputError("an adjacency matrix must have the same names, each once, on its rows and its columns")
    return _from_edge_list(frame, reading)


def is_unnamed(index: Any) -> bool:
    """Whether rows or columns are only counted from 0."""
    return bool(index.dtype.kind in "iu" or len(index) == 0) and index.tolist() == list(range(len(index)))


def holds_edges(series: Any) -> bool:
    """Whether a series is a column of edges beyond doubt. `groupby` makes one with each node's neighbours."""
    has_names = series.index.dtype.kind not in "iu" or series.index.name is not None
    return not has_names and all(isinstance(item, tuple | frozenset) for item in series)


def _columns_by_row(frame: Any) -> list[int] | None:
    """The place of each row's own column, if both have the same names. read_csv makes text of the columns'."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    for names, headings in ((rows, columns), (list(map(str, rows)), list(map(str, columns)))):
        if len(names) == len(headings) == len(set(names)) and set(names) == set(headings):
            place = {heading: index for index, heading in enumerate(headings)}
            return [place[name] for name in names]
    return None


def _from_edge_list(frame: Any, reading: Reading) -> Edges:
    if frame.shape == (0, 0):
        return Edges([], [])
    weight = None if reading.edge_weight is None else _weight_column(frame, reading)
    table = _with_index(frame)
    own = frame.columns.tolist()
    if reading.columns is None:
        pair = _found_ends(table, weight, reading)
    else:
        pair = named_pair(own + [name for name in table.columns.tolist() if name not in own], reading.columns)
    if weight is not None and weight in pair:
        raise InputError(f"weight: the column {shown(weight)} holds ends of the edges")
    for name in pair:
        if (missing := table[name].isna()).any():
            row = frame.index[missing.to_numpy()].tolist()[0]
            raise InputError(f"row {shown(row)} has no value in the column {shown(name)}, so its edge lacks an end")
    edges = Edges.between(list(chain.from_iterable(zip(*(table[name].tolist() for name in pair)))))
    _warn_of_lookalikes(edges)
    if weight is not None:
        # An empty cell is an error here, as it is in a file.
        cells = frame[weight]
        edges.weights = [math.nan if empty else cell for cell, empty in zip(cells.tolist(), cells.isna().tolist())]
    elif unused := [name for name in own if name not in pair]:
        edges.leave_out(f"the column{'s' * (len(unused) > 1)} {', '.join(map(shown, unused))}")
    return edges


def _with_index(frame: Any) -> Any:
    """The frame with its index as its first columns, if that may hold ends, as after `set_index` or `groupby`."""
    index = frame.index
    if index.nlevels == 1:
        is_like_a_column = index.dtype.kind in [dtype.kind for dtype in frame.dtypes]
        if index.name is None or not (is_like_a_column or usual_pairs([index.name, *frame.columns])):
            return frame
    levels = [level for level, name in enumerate(index.names) if name not in frame.columns.tolist()]
    return frame.reset_index(levels) if levels and frame.columns.nlevels == 1 else frame


def _warn_of_lookalikes(edges: Edges) -> None:
    """read_csv makes text of all the numbers in a column if one of its cells is no number."""
    texts = {node for node in edges.nodes if isinstance(node, str)}
    for node in edges.nodes if texts else ():
        if isinstance(node, numbers.Number) and str(node) in texts:
            edges.warnings.append(f"took {node} and {str(node)!r} as two nodes; if they are one, use astype(str)")
            return


def _weight_column(frame: Any, reading: Reading) -> Any:
    if is_unnamed(frame.columns) and frame.shape[1] == 3 and reading.weight in ("weight", "value"):
        return 2
    return named_column(frame.columns.tolist(), "weight", reading.weight)


def named_pair(names: list[Any], columns: Any) -> list[Any]:
    """The two of a frame's column `names` that the option `columns` asks for."""
    if isinstance(columns, str):
        columns = [name.strip() for name in next(csv.reader([columns]), [])]
    pair = [named_column(names, "columns", name) for name in columns] if isinstance(columns, Iterable) else []
    if len(pair) != 2 or pair[0] == pair[1]:
        raise InputError(f"columns: expected two different columns, found {shown(columns)}")
    return pair


def named_column(names: list[Any], option: str, name: Any) -> Any:
    """The column with this name. In a frame that has no numbers as names, a number is a place from 1."""
    number = int(name) if isinstance(name, str) and name.isdecimal() else name
    for spelling in (name, number):
        if is_hashable(spelling) and spelling in names:
            return spelling
    has_numbers = any(isinstance(other, numbers.Number) for other in names)
    if not has_numbers and isinstance(number, numbers.Integral) and 1 <= int(number) <= len(names):
        return names[int(number) - 1]
    raise InputError(f"{option}: the frame has no column {shown(name)}; its columns are {_listed(names)}")


def usual_pairs(names: list[Any]) -> list[list[Any]]:
    """The pairs of names that are usual headings of an edge's ends."""
    plain = {name: _plain(name) for name in names}
    found = [[name for end in ends for name in plain if plain[name] == end] for ends in _END_NAMES]
    return [pair for pair in found if len(pair) == 2 and plain[pair[0]] != plain[pair[1]]]


def _plain(name: object) -> str:
    return "".join(filter(str.isalnum, str(name).lower()))


def _found_ends(frame: Any, weight: Any, reading: Reading) -> list[Any]:
    names = frame.columns.tolist()
    others = [name for name in names if name != weight]
    known = usual_pairs(others)
    if len(known) == 1:
        return known[0]
    rest = [name for name in others if _plain(name) not in _OTHER_NAMES]
    if not known and len(rest) >= 2:
        if reading.format == "edgelist":
            return rest[:2]
        # Columns of 0 and 1 may be those of a matrix that is not square.
        are_marks = len(frame) > 1 and bool(frame[rest[:2]].isin([0, 1]).all(axis=None))
        kinds = [frame[name].dtype.kind for name in rest]
        if not are_marks and (len(rest) == 2 or (kinds[0] == kinds[1] and kinds[0] not in kinds[2:])):
            return rest[:2]
    raise InputError(
        f"cannot tell which two columns hold the ends of the edges; the columns are {_listed(names)}. Name the two in "
        "`columns`, or for an adjacency matrix give its rows the same names as its columns"
    )


def _listed(names: list[Any]) -> str:
    most = 12
    return ", ".join([*map(shown, names[:most]), *["…"] * (len(names) > most)])
