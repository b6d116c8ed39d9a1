"""Compact letter displays."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from . import _comparisons, _source
from ._errors import InputError, InputTypeError, shown
from ._options import LetterOptions, given
from ._solve import solve, warn_if_unproved
from ._typing import Unpack


def letters(
    comparisons: object, *, names: Iterable[Hashable] | None = None, **options: Unpack[LetterOptions]
) -> dict[Any, str]:
    """Gives each group letters, as few as possible, so that two groups share one exactly if they do not differ.

    Where the means are known, the groups come from the highest mean down. If the search ends before the number of
    letters is proved to be the least, an `UnprovedWarning` says so.

    Args:
        comparisons: A p-value for every pair of groups: triples `(group, group, p)`, a dict from pairs to p-values, a
            data frame with a row for each pair, a matrix or one triangle of it, the result of statsmodels'
            `pairwise_tukeyhsd` or of scipy's `tukey_hsd`, or the path of a table.
        names: The groups of a matrix or a scipy result, which are otherwise numbered from 0.
        alpha: Two groups differ if their p-value is below this. By default it is 0.05, but a result of statsmodels
            keeps its own verdicts.
        columns, p_column: The columns of a table that hold the groups and the p-values, if not the detected ones.

    The other options are those of `cover`.
    """
    asked = given("letters", options, LetterOptions)
    if _source.as_path(comparisons) is None:
        try:
            source = _comparisons.read(comparisons, asked, None if names is None else _in_order(names))
        except _comparisons.NothingToCompare as few:
            return dict.fromkeys(few.groups, "a")
    elif names is None:
        source = _source.of_graph(comparisons, {"alpha": _comparisons.USUAL_ALPHA} | asked)
    else:
        raise InputError("names: a file names its own groups")
    result = solve("cover", source, asked, comparisons)
    rows = result.comparisons and result.comparisons["letters"]
    if not rows:
        raise InputError("the file is a request with weights or another t, and a letter display has neither")
    used = {letter for row in rows for letter in row["letters"]}
    # A group that differs from all others has a letter of its own, and lies in no clique of the cover.
    loners = len(rows) - len({node for clique in result.cover["cliques"] for node in clique["vertices"]})
    warn_if_unproved(result, len(used), result.certified_bound + loners, "letter")
    between = " " if any(len(letter) > 1 for letter in used) else ""
    return {row["group"]: between.join(row["letters"]) for row in rows}


def _in_order(names: Iterable[Hashable]) -> list[Hashable]:
    """A set would give each group the name of another."""
    if isinstance(names, set | frozenset) or not isinstance(names, Iterable):
        raise InputTypeError(f"names: expected a list of the groups in their order, found {shown(names)}")
    return list(names)
