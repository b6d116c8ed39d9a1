"""The frames of pandas and polars, as tables."""

import sys
from collections.abc import Iterator
from typing import Any

from .._values import is_a
from .cells import Column, Writer, moments
from .table import Table


def is_frame(value: object) -> bool:
    """A series with two levels of index, as `groupby` and `stack` give, is a table too."""
    if is_a(value, "pandas", "Series"):
        return bool(value.index.nlevels > 1)  # type: ignore[attr-defined]
    return is_a(value, "pandas", "DataFrame") or is_a(value, "polars", "DataFrame", "LazyFrame")


def of_frame(frame: Any) -> Table:
    if is_a(frame, "polars", "DataFrame", "LazyFrame"):
        return _of_polars(frame.lazy().collect())
    if is_a(frame, "pandas", "Series"):
        return _of_pandas(frame.to_frame("value" if frame.name is None else frame.name))
    return _of_pandas(frame)


def only_numbers_rows(index: Any) -> bool:
    """Whether pandas made the index: integers with no name, in whatever order sorting and filtering left them."""
    return index.names == [None] and (index.dtype.kind in "iu" or len(index) == 0)


def _of_polars(frame: Any) -> Table:
    writer = Writer()
    columns = [writer.column(series.to_list()) for series in frame.get_columns()]
    # polars makes these names up, from 0 or from 1.
    is_bare = any(frame.columns == [f"column_{first + place}" for place in range(frame.width)] for first in (0, 1))
    return Table(writer, columns, range(frame.height), None if is_bare else frame.columns)


def _of_pandas(frame: Any) -> Table:
    writer, headings = Writer(), frame.columns.tolist()
    is_bare = frame.columns.name is None and list(map(str, headings)) == list(map(str, range(len(headings))))
    is_square = len(frame) == len(headings) and set(map(str, frame.index)) == set(map(str, headings))
    if is_bare and only_numbers_rows(frame.index):
        # The rows of a matrix must be in the order of its columns, and a list of edges may have any order.
        frame = frame.sort_index() if is_square else frame
        return Table(writer, _columns(frame, writer), frame.index)
    levels = _levels(frame, is_square)
    columns = [_column(level, writer) for _, level in levels] + _columns(frame, writer)
    is_crosstab = len({frame.index.name, frame.columns.name} - {None}) == 2
    headings = [heading for heading, _ in levels] + headings
    return Table(writer, columns, frame.index, headings, len(levels), is_crosstab)


def _levels(frame: Any, is_square: bool) -> list[tuple[Any, Any]]:
    """The columns that the index comes to, each with its heading. An empty heading marks the names of the rows."""
    index = frame.index
    if only_numbers_rows(index) and not is_square and not _numbers_marked_rows(frame):
        return []
    # crosstab, pivot and unstack give a name to the columns' axis.
    if is_square or index.names == [None] or any(name is not None for name in frame.columns.names):
        return [(None, index.to_flat_index())]
    headings = [f"level_{place}" if name is None else name for place, name in enumerate(index.names)]
    levels = [(heading, index.get_level_values(place)) for place, heading in enumerate(headings)]
    return [(heading, level) for heading, level in levels if not _is_copy(level, frame, heading)]


def _numbers_marked_rows(frame: Any) -> bool:
    """Whether every cell is 0 or 1, so that only the index can name the rows, and it does not just count them."""
    is_marked = all(series.dtype.kind in "biuf" and series.isin((0, 1)).all() for _, series in frame.items())
    return is_marked and frame.index.tolist() != list(range(len(frame)))


def _is_copy(level: Any, frame: Any, heading: Any) -> bool:
    """Whether a level of the index is a column too, as after `set_index(…, drop=False)`."""
    return heading in frame.columns.tolist() and level.tolist() == frame[heading].to_numpy(object).tolist()


def _columns(frame: Any, writer: Writer) -> list[Column]:
    places = [place for place, kind in enumerate(frame.dtypes) if kind == "float64"]
    floats = dict(zip(places, _float_columns(frame.iloc[:, places].to_numpy(float).T, writer)))
    return [floats.get(place) or _column(frame.iloc[:, place], writer) for place in range(frame.shape[1])]


def _float_columns(columns: Any, writer: Writer) -> Iterator[Column]:
    """They are written together, since a float is slow to write, and a symmetric matrix has each in two columns."""
    pandas = sys.modules["pandas"]
    codes, distinct = pandas.factorize(columns.ravel())
    texts = _by_code(writer.written(distinct.tolist()))
    for cells, own in zip(columns, codes.reshape(columns.shape)):
        found = pandas.unique(own[own >= 0])
        yield Column(cells.tolist(), texts[own].tolist(), distinct[found].tolist(), texts[found].tolist())


def _column(series: Any, writer: Writer) -> Column:
    """pandas finds the distinct cells much faster than a dict does, but may turn objects into others."""
    if series.dtype == object:
        return writer.column(series.tolist())
    try:
        codes, distinct = series.factorize()
    except (TypeError, UnicodeError, NotImplementedError):  # Cells such as lists, or text that is not Unicode.
        return writer.column(series.tolist())
    if is_a(distinct, "pandas", "DatetimeIndex"):
        texts = moments((distinct if distinct.tz is None else distinct.tz_convert(None)).to_numpy())
    else:
        distinct = distinct.tolist()
        texts = writer.written(distinct)
    return Column(series, _by_code(texts)[codes].tolist(), distinct, texts)


def _by_code(texts: list[str]) -> Any:
    """An array in which the codes of `factorize` find their texts. A missing value has the code -1."""
    return sys.modules["numpy"].array([*texts, ""], dtype=object)
