"""A formula that is being written, and the counter of docs/refutations.md."""

from typing import NamedTuple

from rules import require

MAX_SIZE = 2**24

Term = tuple[int, int]
"""A literal and its weight."""


class Run(NamedTuple):
    terms: list[Term]
    cap: int


def weight_of(terms: list[Term]) -> int:
    return sum(weight for _, weight in terms)


def free_run(terms: list[Term]) -> Run:
    return Run(terms, weight_of(terms))


def require_room(size: int) -> None:
    require(size <= MAX_SIZE, "the formula is too large")


def capped_sums(runs: list[Run]) -> list[int]:
    """For each j from 0, the most that the true literals among the first j terms can weigh."""
    sums = [0]
    for terms, cap in runs:
        earlier, passed = sums[-1], 0
        for _, weight in terms:
            passed += weight
            sums.append(earlier + min(passed, cap))
    return sums


class Formula:
    def __init__(self) -> None:
        self.variables = 0
        self.literals = 0
        self.clauses: list[list[int]] = []

    def variable(self) -> int:
        self.variables += 1
        require_room(self.variables)
        return self.variables

    def write(self, *literals: int) -> None:
        self.literals += len(literals)
        require_room(self.literals)
        self.clauses.append(list(literals))

    def demand(self, need: int, runs: list[Run]) -> None:
        terms = [term for run in runs for term in run.terms]
        if need <= 0:
            return
        if all(weight >= need for _, weight in terms):
            self.write(*(literal for literal, _ in terms))
            return
        before = capped_sums(runs)
        after = capped_sums([Run(run.terms[::-1], run.cap) for run in reversed(runs)])[::-1]
        states: list[dict[int, int]] = [{} for _ in before]

        def write_with_state(literals: list[int], j: int, k: int) -> None:
            k = max(k, need - before[j])
            if k > after[j]:
                self.write(*literals)
            elif k > 0:
                if k not in states[j]:
                    states[j][k] = self.variable()
                self.write(*literals, states[j][k])

        write_with_state([], 0, need)
        for j, (literal, weight) in enumerate(terms, start=1):
            for k, state in sorted(states[j - 1].items()):
                write_with_state([-state], j, k - weight)
                write_with_state([-state, literal], j, k)
