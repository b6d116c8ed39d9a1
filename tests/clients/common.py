"""What the tests of the two Python clients share. `run` sets the variables."""

import gzip
import json
import os
from pathlib import Path

URL, KEY = os.environ["KTCOVER_TEST_URL"], os.environ["KTCOVER_TEST_KEY"]
CASES = json.loads(Path(os.environ["KTCOVER_TEST_CASES"]).read_text())
TRIANGLES = CASES[0]["request"]
# The same graph as a file that is not text.
PACKED = gzip.compress(b"a b\nb 7\na 7\n7 d\nb d\n")
P_VALUES = b"a,b,0.01\na,c,0.5\nb,c,0.5\n"
TEXTS = {
    "summary": "optimal",
    "csv": "clique,vertex",
    "groups": "vertex,group",
    "letters": "\t",
    "dot": "--",
    "cnf": "p cnf",
    "lrat": " 0\n",
}


def request_for(output):
    """A pentagon's colouring has a refutation, and can be written in every way but as letters."""
    edges = [[v, (v + 1) % 5] for v in range(5)]
    return {"graph": {"edges": edges}, "t": 2 if output == "letters" else 1, "complement": True}


def without_nulls(value):
    """A model may leave out a member that is null."""
    if isinstance(value, dict):
        return {key: without_nulls(member) for key, member in value.items() if member is not None}
    return [without_nulls(item) for item in value] if isinstance(value, list) else value


def without_t(request):
    return {name: value for name, value in request.items() if name != "t"}
