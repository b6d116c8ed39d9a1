"""Cells as the text of a CSV file: strings in quotes, numbers bare, and nothing for a missing value."""

import datetime
import math
import sys
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from .._labels import natural_label
from .._values import is_bool, is_hashable, is_missing, is_number


class Column(NamedTuple):
    cells: Iterable[Any]
    """The caller's objects."""
    written: list[str]
    """Each as it stands in the file."""
    distinct: Iterable[Any]
    """Each of the objects at least once. A long column has far fewer nodes than cells."""
    distinct_written: list[str]


class Writer:
    """Writes the cells of one table. Equal cells get one text, so that 2.0 in one column is the 2 of another."""

    def __init__(self) -> None:
        self._objects: dict[Any, str] = {}
        """The text of each cell that is no string, number or date."""
        self._uses: dict[str, int] = {}

    def column(self, cells: list[Any]) -> Column:
        try:
            distinct = dict.fromkeys(cells)
        except TypeError:  # Some are lists, say, which do no harm in a column that holds no ends.
            written = self.written(cells)
            return Column(cells, written, cells, written)
        texts = self.written(distinct)
        written = texts if len(texts) == len(cells) else list(map(dict(zip(distinct, texts)).__getitem__, cells))
        return Column(cells, written, distinct, texts)

    def written(self, cells: Collection[Any]) -> list[str]:
        """The usual columns have one type, and are written without asking each cell what it is."""
        types = set(map(type, cells))
        if types == {int}:
            return list(map(str, cells))
        if types == {str} and all(map(str.isascii, cells)):
            return list(map(quoted, cells))
        if types == {float}:
            # Only NaN, infinity and whole numbers have no fraction above 0.
            return [repr(cell) if cell % 1.0 > 0.0 else self._write(cell) for cell in cells]
        return list(map(self._write, cells))

    def text(self, cell: object) -> str | None:
        """What the solver reads for a cell. None for an object that the table lacks."""
        written = _plain(cell) or (self._objects.get(cell) if is_hashable(cell) else None)
        return unquoted(written) if written else None

    def _write(self, cell: object) -> str:
        written = _plain(cell)
        if written is not None:
            return written
        if not is_hashable(cell):
            return quoted(str(cell))
        if cell not in self._objects:
            # Two objects may print alike, and still be two nodes.
            text = str(natural_label(cell)[1])
            uses = self._uses[text] = self._uses.get(text, 0) + 1
            self._objects[cell] = quoted(text if uses == 1 else f"{text} #{uses}")
        return self._objects[cell]


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unquoted(written: str) -> str:
    return written[1:-1].replace('""', '"') if written.startswith('"') else written


def moments(values: Any) -> Any:
    """numpy's dates as text, one or an array of them. pandas takes many times as long for each."""
    return sys.modules["numpy"].datetime_as_string(values, unit="auto").tolist()


def _plain(cell: Any) -> str | None:
    """A string, a number, a date or a missing value as it is written. None for any other object."""
    if type(cell) is int:
        return str(cell)
    if type(cell) is float:
        return "" if math.isnan(cell) else repr(cell + 0.0).removesuffix(".0")
    if isinstance(cell, str):
        return quoted(str(natural_label(cell)[1]))
    if is_missing(cell):
        return ""
    if is_bool(cell):
        return str(cell)
    if is_number(cell):
        return str(int(cell)) if math.isfinite(cell) and cell == int(cell) else repr(float(cell))
    if hasattr(cell, "to_datetime64"):
        return str(moments(cell.to_datetime64()))
    return str(cell) if isinstance(cell, datetime.date) else None
