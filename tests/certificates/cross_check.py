#!/usr/bin/env python3
"""Has `ktcover verify` and check_proof.py judge the same proofs, genuine and altered, and fails if they disagree.

usage: cross_check.py KTCOVER
"""

import copy
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

from check_proof import Invalid, Json, Problem, proof_bound

ALTERATIONS = 12


def requests(rng: random.Random) -> Iterator[Json]:
    """Graphs whose covers and packings tend to differ."""
    cocktail_party = [[u, v] for u, v in combinations(range(10), 2) if u // 2 != v // 2]
    yield from ({"graph": {"edges": cocktail_party}, "t": t} for t in (2, 3))
    for _ in range(8):
        tails = [[rng.randrange(10), v] for v in (10, 10, 10, 11, 11)]
        weights = [{"clique": edge, "weight": rng.choice([0, 2])} for edge in rng.sample(cocktail_party, 2)]
        yield {"graph": {"edges": cocktail_party + tails}, "t": 2, "weights": weights}
    for t, size, density in [(1, 40, 0.15), (1, 30, 0.3), (2, 18, 0.55), (2, 14, 0.7), (3, 14, 0.75)] * 8:
        edges = [[u, v] for u, v in combinations(range(size), 2) if rng.random() < density]
        request: Json = {"graph": {"vertices": list(range(size)), "edges": edges}, "t": t}
        if t < 3 and rng.random() < 0.5:
            cliques = edges if t == 2 else [[v] for v in range(size)]
            request["weights"] = [{"clique": clique, "weight": rng.randrange(4)} for clique in cliques]
        yield request


def altered(rng: random.Random, genuine: Json) -> Json:
    """The proof with one item of one of its lists dropped, repeated, moved or changed."""
    proof = copy.deepcopy(genuine)
    lists = [proof.get(key) for key in ("peeled", "taken", "parts")]
    lists += [part.get(key) for part in proof["parts"][-2:] for key in ("rows", "columns", "tree", "tree")]
    items = rng.choice([items for items in lists if items])
    index, change = rng.randrange(len(items)), rng.randrange(4)
    if change == 0 and isinstance(items[index], str):
        words = items[index].split(" ")
        words[rng.randrange(1, len(words))] = str(rng.randrange(6))
        items[index] = " ".join(words)
    elif change == 1:
        items.append(items[index])
    elif change == 2:
        items.append(items.pop(index))
    else:
        items.pop(index)
    return proof


def in_halves(cover: Json) -> Json:
    """A cover as a proof of version 2, with each of its cliques as two halves."""
    return {"version": 2, "denominator": 2, "taken": 2 * cover["cliques"], "parts": []}


class Judge:
    def __init__(self, ktcover: str, folder: Path) -> None:
        self.ktcover, self.request, self.result = ktcover, folder / "request.json", folder / "result.json"

    def solve(self, request: Json, goal: str) -> Json:
        self.request.write_text(json.dumps(request))
        command = [self.ktcover, "solve", str(self.request), "--problem", goal, "--threads", "1", "--output", "json"]
        return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)

    def accepts(self, result: Json, proof: Json, bound: int) -> bool:
        """Whether ktcover accepts the result with this proof and this certified bound."""
        met = bound == result["value"]
        status = "optimal" if met else "feasible"
        claims = {"proof": proof, "certified_bound": bound, "bound": bound, "certified": met, "status": status}
        self.result.write_text(json.dumps(result | claims))
        command = [self.ktcover, "verify", str(self.request), str(self.result)]
        code = subprocess.run(command, check=False, capture_output=True).returncode
        assert code in (0, 1), f"verify exited with {code} on {proof}"
        return code == 0

    def compare(self, problem: Problem, result: Json, proof: Json) -> str:
        """Asserts that both checkers find the proof invalid, or both find the same bound."""
        is_cover = result["problem"] == "cover"
        without_proof = result["packing"]["value"] if is_cover else result["cover"]["cost"]
        try:
            bound = proof_bound(problem, result["problem"], proof)
        except Invalid as error:
            assert not self.accepts(result, proof, without_proof), f"only ktcover accepts {proof}: {error}"
            return "invalid"
        assert self.accepts(result, proof, bound), f"only check_proof.py finds {bound} in {proof}"
        beyond = max(bound, without_proof) + 1 if is_cover else min(bound, without_proof) - 1
        assert not self.accepts(result, proof, beyond), f"ktcover finds more than {bound} in {proof}"
        return "valid"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    rng, seen = random.Random(0), Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        judge = Judge(sys.argv[1], Path(folder))
        for request in requests(rng):
            problem = Problem(request, request["t"])
            for goal in ("cover", "packing"):
                result = judge.solve(request, goal) | {"fractional_packing": None}
                assert result["certified"] or "without a proof" in str(result["warnings"]), f"{goal} of {request}"
                if proof := result["proof"]:
                    assert proof_bound(problem, goal, proof) == result["certified_bound"]
                    seen.update([goal, judge.compare(problem, result, proof)])
                    seen.update(judge.compare(problem, result, altered(rng, proof)) for _ in range(ALTERATIONS))
                if goal == "packing" and result["cover"]["cost"] > 0:
                    proof = in_halves(result["cover"])
                    assert judge.compare(problem, result, proof) == "valid"
                    seen.update([judge.compare(problem, result, altered(rng, proof))])
    assert all(seen[kind] >= 5 for kind in ("cover", "packing", "valid", "invalid")), f"too few cases: {seen}"
    print(f"both checkers agree: {dict(seen)}")


if __name__ == "__main__":
    main()
