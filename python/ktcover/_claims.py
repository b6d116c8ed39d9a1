"""An answer that the caller hands in, to verify or to start from, as a file for the solver."""

import json
import operator
from collections.abc import Mapping
from typing import Any

from . import _collector, _documents
from ._errors import Error, InputTypeError, shown
from ._labels import Label, natural_label, require_room
from ._result import Result
from ._source import File, Source, as_path
from ._values import is_hashable


def colour_classes(colouring: Mapping[Any, Any]) -> list[list[Any]]:
    """The nodes of each colour, which are a clique of the complement."""
    classes: dict[object, list[Any]] = {}
    for node, colour in colouring.items():
        classes.setdefault(colour, []).append(node)
    return list(classes.values())


@_collector.paused()
def as_file(claim: object, source: Source, name: str, stranger: type[Error]) -> File:
    """`name` is the claim's in a message, and `stranger` the error for a node that the graph lacks."""
    if path := as_path(claim):
        return path
    renamed = claim._origin.renamed if isinstance(claim, Result) else {}
    # A dict may have been loaded from JSON, and then has labels where a result has nodes.
    has_labels = isinstance(claim, Mapping)

    def label(node: Any) -> Label:
        if is_hashable(node):
            if source.names is None:
                return renamed[node] if node in renamed else natural_label(node)[1]
            if (found := source.names.label(node)) is not None:
                return found
            if has_labels and type(node) in (int, str):
                return node  # type: ignore[no-any-return]
        raise stranger(f"{name} names the node {shown(node)}, which is not in the graph")

    texts: list[str] = []

    def noted_label(node: Any) -> Label:
        found = label(node)
        if isinstance(found, str):
            texts.append(found)
        return found

    document = _documents.renamed_claim(claim._document() if isinstance(claim, Result) else claim, noted_label)
    require_room(texts)
    try:
        return json.dumps(document, default=operator.index).encode()
    except TypeError as error:
        raise InputTypeError(f"{name} has a field that is not JSON: {error}") from None
