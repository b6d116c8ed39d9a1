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
from itertools import combinations, product
from pathlib import Path

import refuted
from check_proof import proof_bound
from graphs import Problem
from rules import Invalid, Json

ALTERATIONS = 12
# One alteration may leave a refutation valid, so each kind is tried on each refutation this often.
ALTERATIONS_OF_A_KIND = 3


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
    lists += [part["refutation"]["lemmas"] for part in proof["parts"][-2:] if "refutation" in part]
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

    def ask(self, request: Json) -> None:
        """Makes this the request that proofs are judged against."""
        self.request.write_text(json.dumps(request))

    def solve(self, request: Json, goal: str, *options: str) -> Json:
        """The result has no fractional packing, so that only its proof goes beyond its cover and its packing."""
        self.ask(request)
        command = [self.ktcover, "solve", str(self.request), "--problem", goal, "--threads", "1", "--output", "json"]
        result: Json = json.loads(subprocess.run([*command, *options], check=True, capture_output=True).stdout)
        return result | {"fractional_packing": None}

    def accepts(self, result: Json, proof: Json, bound: int) -> bool:
        """Whether ktcover accepts the result with this proof and this certified bound."""
        met = bound == result["value"]
        status = "optimal" if met else "feasible"
        claims = {"proof": proof, "certified_bound": bound, "bound": bound, "certified": met, "status": status}
        self.result.write_text(json.dumps(result | claims))
        command = [self.ktcover, "verify", str(self.request), str(self.result)]
        run = subprocess.run(command, check=False, capture_output=True, text=True)
        is_unreadable = run.returncode == 2 and ".refutation.lemmas[" in run.stderr
        assert run.returncode in (0, 1) or is_unreadable, f"verify exited with {run.returncode} on {proof}"
        return run.returncode == 0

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


def compare_any_proofs(judge: Judge, rng: random.Random) -> None:
    seen = Counter[str]()
    for request in requests(rng):
        problem = Problem(request, request["t"])
        for goal in ("cover", "packing"):
            result = judge.solve(request, goal)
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


def rejected_kinds(judge: Judge, rng: random.Random, request: Json, result: Json) -> Iterator[str]:
    """Compares the checkers on a result's refutation, and gives the kind of each alteration that both reject."""
    goal, proof, problem = result["problem"], result["proof"], Problem(request, request["t"])
    judge.ask(request)
    assert proof_bound(problem, goal, proof) == result["certified_bound"]
    assert judge.compare(problem, result, proof) == "valid"
    for kind, alter in ALTERATIONS_OF_A_KIND * list(refuted.ALTERATIONS.items()):
        changed = copy.deepcopy(proof)
        alter(rng, refuted.first_part(changed)["refutation"])
        if judge.compare(problem, result, changed) == "invalid":
            yield kind
    for _ in range(ALTERATIONS_OF_A_KIND):
        other = refuted.other_graph(rng, request, refuted.first_part(proof))
        other_result = judge.solve(other, goal, "--method", "heuristic", "--time-limit", "0.1")
        if judge.compare(Problem(other, other["t"]), other_result, proof) == "invalid":
            yield "another graph"


def compare_refutations(judge: Judge, rng: random.Random) -> None:
    results = list(refuted.stored())
    for request, goal in refuted.requests():
        results.append((request, judge.solve(request, goal, "--method", "sat")))
    rejected = Counter[tuple[str, str]]()
    for request, result in results:
        formula = refuted.formula_name(result)
        rejected.update((formula, kind) for kind in rejected_kinds(judge, rng, request, result))
    unseen = set(product(refuted.FORMULAS, [*refuted.ALTERATIONS, "another graph"])) - rejected.keys()
    assert not unseen, f"never rejected: {unseen}"
    print(f"both checkers accept {len(results)} refutations, and reject {rejected.total()} altered ones")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        judge = Judge(sys.argv[1], Path(folder))
        compare_refutations(judge, random.Random(0))
        compare_any_proofs(judge, random.Random(0))


if __name__ == "__main__":
    main()
