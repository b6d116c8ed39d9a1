"""Covers and packings."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from . import _claims, _collector, _comparisons, _documents, _progress, _source, _unread
from ._call import call, settled
from ._errors import InputError, UnprovedWarning, counted, warn
from ._labels import Label
from ._options import Problem, Question, ReadingOptions, SolveOptions, among, given
from ._request import Reply
from ._result import FIELDS, Origin, Result
from ._source import Source
from ._tables import Table
from ._typing import Unpack


def cover(graph: object, **options: Unpack[SolveOptions]) -> Result:
    """Finds the fewest cliques that together hold every t-clique (set of t mutually adjacent nodes) of a graph.

    Args:
        graph: A graph of networkx, igraph or rustworkx, a numpy or scipy matrix, a data frame of pandas or polars, an
            iterable of edges, a dict of neighbours, or the path of a file in any format that the command reads.
        t: 1 covers the nodes, 2 (the default) the edges, 3 the triangles.
        weight: The attribute or column of weights. Each edge (t = 2) or node (t = 1) is covered at least that often.
        weights: The same as a dict from t-cliques to whole numbers, such as `{("a", "b"): 3}`.
        default_weight: The weight of every other t-clique; 1 by default.
        complement: Work on the graph that joins exactly the nodes that this one does not.
        time_limit: Seconds of solving, after which the best answer so far is returned; 60 by default.
        gap, target: Stop once the certified bound is within this share of the value, or the value is at least this good.
        start: An earlier result, or a list of cliques, to go on from.
        method, reduce, threads, seed: How to search.
        columns, two_mode, format, header, sheet, alpha, p_column: How to read a table or a file.
        progress: True shows a progress line. A function is called with a `Progress` a few times a second.
        verbose: Write the solver's log to standard error.
        server, api_key: Solve on a running service.

    Raises:
        InputError: The graph, an option or a weight is wrong.
        NoAnswerError: The time limit was too short for any cover.
    """
    return solve_graph("cover", graph, given("cover", options, SolveOptions))


def packing(graph: object, **options: Unpack[SolveOptions]) -> Result:
    """Finds the most t-cliques, or with weights the heaviest, of which no two lie in one clique.

    At t = 1 that is a largest independent set, and with `complement` a largest clique. The arguments are
    those of `cover`.
    """
    return solve_graph("packing", graph, given("packing", options, SolveOptions))


def solve_graph(problem: Problem, graph: object, options: dict[str, Any]) -> Result:
    options = settled(options)
    return solve(problem, read(graph, options), options, graph)


def read(graph: object, options: dict[str, Any]) -> Source:
    """With `alpha`, the input is a table of p-values."""
    if "alpha" in options and _source.as_path(graph) is None:
        return _comparisons.read(graph, options, None)
    return _source.of_graph(graph, options)


def graph_type(graph: object) -> str:
    return Path.__name__ if _source.as_path(graph) else type(graph).__name__


def solve(problem: Problem, source: Source, options: dict[str, Any], graph: object) -> Result:
    """`options` and `graph` are as the caller gave them."""
    start, progress = source.options.pop("start", None), source.options.pop("progress", None)
    files = {} if start is None else {"start": _claims.as_file(start, source, "start", InputError)}
    source.options["problem"] = problem
    with _progress.listener(progress) as on_progress:
        outcome = call("solve", source, files, on_progress)
        document, renamed = _decoded(outcome.reply, source)
        if on_progress:
            on_progress(_progress.Progress("done", document["value"], document["bound"], document["seconds"]))
    origin = Origin(
        question=among(options, Question) | {"problem": problem, "t": document["t"]},
        graph_type=graph_type(graph),
        reading=among(options, ReadingOptions),
        renamed=renamed,
    )
    fields: dict[str, Any] = {name: document.get(name) for name in FIELDS} | outcome.messages
    return Result(**fields, summary=outcome.reply.summary.rstrip("\n"), job=outcome.reply.job, _origin=origin)


@_collector.paused()
def _decoded(reply: Reply, source: Source) -> tuple[Any, dict[Any, Label]]:
    """The result with the caller's nodes, and the label of each node that is not its own."""
    # A server may lay out its result in any way, and which of a table's cells are nodes shows only in the cliques.
    is_read_whole = reply.job is not None or isinstance(source.names, Table)
    output, contents = (reply.output, {}) if is_read_whole else _unread.split(reply.output)
    document = json.loads(output)
    nodes = None if source.names is None else source.nodes(document)
    if nodes is not None:
        _documents.rename_within([document], _documents.RESULT, nodes.__getitem__)
    document |= {name: _unread.Unread(name, content, nodes) for name, content in contents.items()}
    if nodes is None:
        return document, {}
    return document, {node: label for label, node in nodes.items() if type(node) is not type(label) or node != label}


def warn_if_unproved(result: Result, count: int, fewest: int, noun: str) -> None:
    """For the functions that return no `Result`, whose callers could not tell otherwise."""
    if count > fewest and result.status != "optimal" and result.stopped_by not in ("gap", "target"):
        advice = "; raise time_limit to search on" if result.stopped_by == "time_limit" else ""
        found = f"found {counted(count, noun)}, but proved only that at least {fewest} are needed"
        warn(f"{found} (stopped by {result.stopped_by}){advice}", UnprovedWarning)
