"""The solver's diagnostics in the caller's terms: Python's keywords, and no place in a file that was made here."""

from collections.abc import Mapping
from typing import Any

from ._diagnostic import Diagnostic, Remedy
from ._options import parsed
from ._source import FILE_OPTIONS, File, Source
from ._tables import Table

_IN_COLOURING = {
    "not_a_clique": "{u} and {v} have one colour, but an edge joins them",
    "uncovered": "{clique[0]} has no colour",
}
"""The causes for a colouring, which the solver knows as a cover of the complement."""

_IN_MEMORY = {
    "conflicting_weights": "conflicting weights: {holder} has {weights[0]} and {weights[1]}",
    "two_p_values": "{groups} have {p_values[0]} and {p_values[1]}; give one test's p-values",
}
"""The causes that name a second place, which for a graph in memory would be a line that the caller never saw."""


def in_callers_terms(raw: Mapping[str, Any], source: Source, files: Mapping[str, File]) -> Diagnostic:
    """`raw` is the solver's JSON, and `files` are those that it was given."""
    code, cause, arguments = raw["code"], raw["cause"], raw.get("arguments", {})
    if source.has_colouring and code in _IN_COLOURING:
        cause = _IN_COLOURING[code].format_map(arguments)
    is_made = isinstance(source.file, bytes)
    if is_made and code in _IN_MEMORY and arguments:
        cause = _IN_MEMORY[code].format_map(arguments)
    usable = [remedy for remedy in raw.get("remedies", ()) if not (is_made and remedy["option"] in FILE_OPTIONS)]
    remedies = tuple(_remedy(remedy, source) for remedy in usable)
    return Diagnostic(code, cause, _place(raw.get("place", {}), source, files), remedies, arguments)


def _remedy(raw: Mapping[str, Any], source: Source) -> Remedy:
    option = raw["option"]
    value = parsed(option, raw["value"]) if "value" in raw else None
    if isinstance(source.names, Table) and value is not None:
        if option == "columns":
            value = tuple(map(source.names.key, value))
        elif option in ("weight", "p_column"):
            value = source.names.key(value)
    return Remedy(raw["purpose"], option, value)


def _place(raw: Mapping[str, Any], source: Source, files: Mapping[str, File]) -> dict[str, Any]:
    holder = _holder(raw, files)
    if not isinstance(files[holder], bytes):
        return dict(raw)
    if holder == "weights":
        return {"option": "weights"}
    place = {name: raw[name] for name in ("within", "option") if name in raw}
    if holder == "graph" and isinstance(source.names, Table) and "line" in raw:
        row = source.names.row_name(raw["line"])
        place |= {} if row is None else {"row": row}
    return place


def _holder(place: Mapping[str, Any], files: Mapping[str, File]) -> str:
    """Which of the files a place is in."""
    parts = [*place.get("within", ()), place.get("option")]
    if "weights" in files and parts[0] in ("weights file", "weights"):
        return "weights"
    if "start" in files and "start" in parts:
        return "start"
    return "result" if "result" in files and "within" in place and parts[0] != "graph" else "graph"
