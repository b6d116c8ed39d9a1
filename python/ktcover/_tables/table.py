"""A table as a CSV file, and the way back from the solver's labels and places to the caller's objects."""

import csv
import functools
import io
import itertools
import numbers
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .._diagnostic import Diagnostic, Remedy
from .._errors import InputError, InputTypeError, shown
from .._labels import Label, Nodes, require_room
from .._values import is_hashable
from .cells import Column, Writer, unquoted

_TOTALS = "All"
"""What pandas calls the margins of a crosstab, which the solver knows."""

_MATRIX_SIDES = ("row", "column")
"""Those of a two-mode matrix without names, whose rows and columns the solver counts from 1."""


@dataclass
class Table:
    """Every cell of a frame or an array. It knows nothing of what they mean."""

    writer: Writer
    columns: list[Column]
    row_names: Sequence[Any]
    headings: list[Any] | None = None
    """None if the columns are only numbered from 0."""
    leading: int = 0
    """How many of the first columns come from a frame's index. The caller does not count them."""
    is_crosstab: bool = False
    """Whether its rows and its columns are axes that are called differently. A CSV file cannot say that."""

    @classmethod
    def of_columns(cls, columns: list[list[Any]]) -> "Table":
        """A table without headings."""
        writer = Writer()
        return cls(writer, list(map(writer.column, columns)), range(len(columns[0])))

    def as_csv(self) -> bytes:
        for column in self.columns:
            require_room(column.written, column.distinct_written)
        header = [] if self.headings is None else [self._header.written]
        rows = itertools.chain(header, zip(*(column.written for column in self.columns)))
        return ("\n".join(map(",".join, rows)) + "\n").encode(errors="backslashreplace")

    def options(self, asked: dict[str, Any]) -> dict[str, Any]:
        """The caller's options, with each column named as it is in the file."""
        options = {"format": self._format(asked)} | asked | {"header": self.headings is not None}
        if "columns" in asked:
            options["columns"] = [self._in_file(key, "columns") for key in _pair(asked["columns"])]
        return options | {name: self._in_file(asked[name], name) for name in ("weight", "p_column") if name in asked}

    def key(self, column: Label) -> Any:
        """What the caller calls a column, which the solver names by its heading or its number from 1."""
        place = self._place(column)
        if place is None:
            return column
        return place if self.headings is None else self.headings[place]

    def row_name(self, line: int) -> Any:
        """The name of the row that a line of the file belongs to. None for the header."""
        # A cell may span lines.
        breaks = (sum(cell.count("\n") for cell in row) for row in zip(*(column.written for column in self.columns)))
        last_line = 0 if self.headings is None else 1 + "".join(self._header.written).count("\n")
        if line > last_line:
            for name, extra in zip(self.row_names, breaks):
                last_line += 1 + extra
                if line <= last_line:
                    return name
        return None

    def label(self, node: object) -> Label | None:
        """None for what cannot be a node of this table."""
        text = self.writer.text(node)
        if text is None and isinstance(node, tuple) and len(node) == 2 and isinstance(node[0], str):
            is_counted = self.headings is None and node[0] in _MATRIX_SIDES and isinstance(node[1], numbers.Integral)
            cell = self.writer.text(node[1] + 1 if is_counted else node[1])
            return cell and f"{node[0]} {cell}"
        return text

    def nodes(self, read: Mapping[str, Any]) -> Nodes:
        """The node of each label. `read` is the solver's `input`, which says where it found them."""
        if self.headings is None and "columns" not in read:
            sides = zip(read.get("sides", ()), (len(self.row_names), len(self.columns)))
            return Nodes({f"{side} {index + 1}": (side, index) for side, size in sides for index in range(size)})
        holders = self._holders(read.get("columns", ()))
        if "sides" in read:
            return _Cells(map(_by_text_on_side, read["sides"], holders))
        return _Cells(map(_by_text, holders))

    def _format(self, asked: dict[str, Any]) -> str:
        """A crosstab has two modes, unless a name on both of its axes is one node. Only the caller knows that."""
        if not self.is_crosstab or asked.keys() & {"format", "columns", "alpha"}:
            return "csv"
        shared = set(map(unquoted, self._header.written)) & set(map(unquoted, self.columns[0].written))
        if _TOTALS in shared:
            return "csv"
        if shared and "two_mode" not in asked:
            cause = f"{shown(min(shared))} names a row and a column, but the two axes are called differently"
            remedies = (Remedy("if those are two nodes", "two_mode", True), Remedy("if one", "two_mode", False))
            raise InputError(Diagnostic("two_mode_in_doubt", cause, remedies=remedies))
        return "csv" if shared and not asked["two_mode"] else "two-mode"

    def _holders(self, taken: Sequence[Label]) -> list[Column]:
        """The columns that hold the nodes, those of an edge's first end first."""
        places = [place for place in map(self._place, taken) if place is not None]
        if len(places) == 2:
            return [self.columns[place] for place in places]
        # A matrix has its names in the first column and in the header.
        return [self.columns[0], self._header, *self.columns[1:]]

    @functools.cached_property
    def _header(self) -> Column:
        # read_csv makes text of a matrix's headings, and floats of the same names in its first column.
        is_square = len(self.row_names) <= len(self.columns)
        floats = {str(cell): cell for cell in self.columns[0].distinct if type(cell) is float} if is_square else {}
        return self.writer.column([floats.get(heading, heading) for heading in self.headings or ()])

    def _place(self, column: Label) -> int | None:
        """The place from 0 of a column that the solver names."""
        texts = list(map(unquoted, self._header.written))
        if str(column) in texts:
            return texts.index(str(column))
        is_number = str(column).isdecimal() and 1 <= int(column) <= len(self.columns)
        return int(column) - 1 if is_number else None

    def _in_file(self, key: Any, option: str) -> Label:
        """A number is a place from 1, unless the columns have numbers as their names."""
        keys = list(range(len(self.columns))) if self.headings is None else self.headings
        number = int(key) if isinstance(key, str) and key.isdecimal() else key
        counts_places = not any(isinstance(other, numbers.Number) for other in keys)
        if is_hashable(key) and (key in keys or number in keys):
            place = keys.index(key if key in keys else number)
        elif counts_places and isinstance(number, numbers.Integral) and 1 <= int(number) <= len(keys) - self.leading:
            place = self.leading + int(number) - 1
        elif isinstance(number, str):
            return number  # It may name a matrix's entries, or be a heading in other letter case.
        else:
            raise InputError(f"{option}: there is no column {shown(key)} among {shown(keys)}")
        return (self.headings is not None and unquoted(self._header.written[place])) or place + 1


class _Cells(Nodes):
    """Looks for each label in one column after another, and reads no more columns than that takes."""

    def __init__(self, columns: Iterator[dict[str, Any]]) -> None:
        self._columns, self._found = columns, dict[str, Any]()

    def __missing__(self, label: Label) -> Any:
        text = str(label)
        while text not in self._found and (column := next(self._columns, None)) is not None:
            self._found = column | self._found
        node = self[label] = self._found.get(text, label)
        if not is_hashable(node):
            raise InputTypeError(f"{shown(node)} cannot be a node, because it is not hashable")
        return node


def _by_text(column: Column) -> dict[str, Any]:
    cells = dict(zip(column.distinct_written, column.distinct))
    cells.pop("", None)
    # One missing value makes floats of all the integers in a column.
    if all(type(cell) is float and cell.is_integer() for cell in cells.values()):
        return dict(zip(cells, map(int, cells.values())))
    return dict(zip(map(unquoted, cells), cells.values()))


def _by_text_on_side(side: str, column: Column) -> dict[str, Any]:
    return {f"{side} {text}": (side, cell) for text, cell in _by_text(column).items()}


def _pair(columns: Any) -> list[Any]:
    if isinstance(columns, str):
        return [name.strip() for name in next(csv.reader(io.StringIO(columns)), [])]
    if not isinstance(columns, Iterable):
        raise InputTypeError(f"columns: expected two columns, found {shown(columns)}")
    return list(columns)
