"""Runs the Python blocks of one page in one namespace.

It reads a block as a line of JSON, `[first line's number, source]`, and answers with a list of `[line, message]`.
"""

import doctest
import json
import os
import sys
import tempfile
import traceback
import types
from typing import Any

from compare import difference, matches

Faults = list[tuple[int, str]]


class Checker(doctest.OutputChecker):
    def check_output(self, want: str, got: str, optionflags: int) -> bool:
        return matches(want, got) or super().check_output(want, got, optionflags)


def run_doctest(line: int, source: str, namespace: dict[str, Any]) -> Faults:
    test = doctest.DocTestParser().get_doctest(source, {}, "page", None, None)
    test.globs = namespace
    try:
        doctest.DebugRunner(Checker(), verbose=False).run(test, clear_globs=False)
    except doctest.DocTestFailure as failure:
        example = failure.example
        return [(line + example.lineno, f"other output from: {example.source}{difference(example.want, failure.got)}")]
    except doctest.UnexpectedException as failure:
        return [(line + failure.example.lineno, "".join(traceback.format_exception(*failure.exc_info)))]
    return []


def run_script(line: int, source: str, namespace: dict[str, Any]) -> Faults:
    try:
        # The blank lines make a traceback's line numbers those of the page.
        exec(compile("\n" * (line - 1) + source, "page", "exec"), namespace)  # noqa: S102
    except Exception:  # noqa: BLE001
        return [(line, traceback.format_exc())]
    return []


def main() -> None:
    answers = os.fdopen(os.dup(1), "w")
    page = types.ModuleType("__main__")
    with tempfile.TemporaryFile() as unshown:
        os.dup2(unshown.fileno(), 1)
        os.dup2(unshown.fileno(), 2)
        for request in sys.stdin:
            line, source = json.loads(request)
            run = run_doctest if ">>>" in source else run_script
            print(json.dumps(run(line, source, vars(page))), file=answers, flush=True)


if __name__ == "__main__":
    main()
