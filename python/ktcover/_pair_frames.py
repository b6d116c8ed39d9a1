"""A data frame with a row for each pair of groups, as a table in which the solver's reader finds the columns."""

import json
import numbers
from itertools import chain
from typing import Any

from ._errors import InputError, shown
from ._graphs.edges import is_hashable, is_missing
from ._graphs.frames import named_column, named_pair
from ._labels import Labels
from ._options import is_bool
from ._source import Source


def read(frame: Any, options: dict[str, Any]) -> Source:
    """Any column may hold the groups, so every cell that could be one gets a label."""
    own = frame.columns.tolist()
    if frame.index.dtype.kind not in "iu" or frame.index.name is not None:
        # As in a saved table, the names of the rows have an empty heading.
        is_plain = frame.index.names == [None]
        frame = (frame.rename_axis("") if is_plain else frame).reset_index(allow_duplicates=True)
    names = frame.columns.tolist()
    # The reader would take a header with a number for data.
    headings = [f"column {name}" if _is_numeral(name) else str(name) for name in names]
    if len(set(headings)) < len(headings):
        raise InputError(f"the frame has two columns of one name among {shown(headings)}")
    options = options | _places(names, own, options)
    columns = [frame.iloc[:, index].tolist() for index in range(len(headings))]

    # 1.0 and True equal 1, so as keys they would take the label of a group 1, or give it theirs.
    def is_name(cell: object) -> bool:
        return is_hashable(cell) and not (is_missing(cell) or is_bool(cell) or isinstance(cell, float))

    labels = Labels(dict.fromkeys(filter(is_name, chain.from_iterable(columns))), empty='""')

    # A group is 1.0 in one column and 1 in the other if only the first has a fraction too.
    def has_label(cell: object) -> bool:
        return is_name(cell) or (isinstance(cell, float) and type(labels.of_node.get(cell)) is int)

    texts = [
        [str(labels.of_node[cell]) if has_label(cell) else "" if is_missing(cell) else str(cell) for cell in column]
        for column in columns
    ]
    body = json.dumps({"graph": {"edges": [dict(zip(headings, row)) for row in zip(*texts)]}}).encode()
    # The leftmost cell with a text is the group of that name, since groups stand before their statistics.
    for column, text in zip(reversed(columns), reversed(texts)):
        labels.node_of.update(zip(text, column))
        labels.node_of.update((labels.of_node[cell], cell) for cell in column if has_label(cell))
    return Source(body, options, labels)


def _places(names: list[Any], own: list[Any], options: dict[str, Any]) -> dict[str, Any]:
    """`columns` and `p_column` as places among the `names`. The caller counts only the frame's `own` columns."""
    asked: dict[str, Any] = {}
    # A column has a number for a name if it was given none, as happens in `stack`.
    if (len(names) == 3 and isinstance(names[2], int)) or names[:3] == [0, 1, 2]:
        asked = {"columns": names[:2], "p_column": names[2]}
    asked |= options
    known = own + names[: len(names) - len(own)]
    places: dict[str, Any] = {}
    if "columns" in asked:
        places["columns"] = [names.index(name) + 1 for name in named_pair(known, asked["columns"])]
    if "p_column" in asked:
        places["p_column"] = names.index(named_column(known, "p_column", asked["p_column"])) + 1
    return places


def _is_numeral(name: object) -> bool:
    return isinstance(name, numbers.Number) or str(name).isdecimal()
