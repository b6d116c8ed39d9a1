"""The large fields of a result, which stay the solver's JSON until they are used.

Making Python's objects of a million cliques takes several times as long as finding them. Few callers look at both the
cover and the packing, and a result can be saved with neither.
"""

import json
from dataclasses import dataclass
from typing import Any

from . import _collector, _documents
from ._labels import Nodes

FIELDS = ("cover", "packing")
_NEXT_FIELD = "fractional_packing"
"""The command writes these three one after another."""


@dataclass(frozen=True)
class Unread:
    name: str
    content: memoryview
    nodes: Nodes | None
    """None if the labels are the nodes."""

    @_collector.paused()
    def read(self) -> Any:
        value = json.loads(str(self.content, "utf-8"))
        if self.nodes is not None:
            _documents.rename_within([value], _documents.RESULT[self.name], self.nodes.__getitem__)
        return value

    def as_json(self) -> str:
        """With labels, and in ASCII as `json.dumps` writes it."""
        text = str(self.content, "utf-8")
        return text if text.isascii() else _documents.as_json(json.loads(text))


def split(output: bytes) -> tuple[bytes, dict[str, memoryview]]:
    """The command's result without the large fields, and the JSON of each of them."""
    # No label can pass for a key, as a quote within a string comes after a backslash.
    keys = [f',"{name}":'.encode() for name in (*FIELDS, _NEXT_FIELD)]
    starts = [output.index(keys[0])]
    for key in keys[1:]:
        starts.append(output.index(key, starts[-1]))
    whole = memoryview(output)
    contents = {name: whole[starts[at] + len(keys[at]) : starts[at + 1]] for at, name in enumerate(FIELDS)}
    return output[: starts[0]] + output[starts[-1] :], contents


def read_on_use(name: str) -> property:
    """An attribute that may be set to an `Unread`, and gives what that holds."""

    def get(holder: object) -> Any:
        value = vars(holder)[name]
        if isinstance(value, Unread):
            value = vars(holder)[name] = value.read()
        return value

    def put(holder: object, value: object) -> None:
        vars(holder)[name] = value

    return property(get, put)
