"""The three formulas of docs/refutations.md, and the checks of `pinned` and `blocks`."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise

from clauses import Formula, Run, Term, free_run, require_room, weight_of
from graphs import Problem, Rows
from rules import require

Variables = dict[int, int]
"""For each clique that can hold a row or a vertex, the variable that says that it does."""


@dataclass
class Question:
    problem: Problem
    rows: list[list[str]]
    """Each row's vertices, in the order of the proof."""
    demands: list[int]
    columns: list[list[int]]
    """The rows that each column holds, in order."""
    theta: int
    pinned: int
    blocks: list[int]

    def share_a_clique(self, first: int, second: int) -> bool:
        return self.problem.is_clique(frozenset(self.rows[first] + self.rows[second]))

    def holders(self) -> list[list[int]]:
        """The columns that hold each row, in order."""
        holders: list[list[int]] = [[] for _ in self.rows]
        for column, held in enumerate(self.columns):
            for row in held:
                holders[row].append(column)
        return holders


def formula_of(goal: str, question: Question) -> Formula:
    if goal == "packing":
        require(question.pinned == 0, "a refutation of packings pins rows")
        return packing_formula(question)
    require(not question.blocks, "a refutation of covers has blocks")
    require(question.pinned <= len(question.rows), "more rows are pinned than there are")
    pinned = [frozenset(row) for row in question.rows[: question.pinned]]
    index = Rows(question.problem, pinned)
    require(all(index.sharing(row) == [row] for row in pinned), "two pinned rows share a clique")
    return column_formula(question) if question.columns else assignment_formula(question)


def assignment_formula(question: Question) -> Formula:
    formula = Formula()
    owned = sum(question.demands[: question.pinned])
    if owned > question.theta:
        formula.write()
        return formula
    unpinned = question.rows[question.pinned :]
    require_room(question.theta * max(1, len(unpinned), len({v for row in unpinned for v in row})))
    x = assign_rows(formula, question)
    y = assign_vertices(formula, question, x)
    separate_vertices(formula, question.problem, y)
    for clique in range(owned + 1, question.theta):
        order_clique(formula, question, x, clique)
    return formula


def assign_rows(formula: Formula, question: Question) -> dict[int, Variables]:
    owners = [row for row in range(question.pinned) for _ in range(question.demands[row])]
    so_far = list(accumulate(question.demands))
    x: dict[int, Variables] = {}
    for row in range(question.pinned, len(question.rows)):
        x[row] = {}
        for clique in range(min(so_far[row], question.theta)):
            if clique >= len(owners) or question.share_a_clique(owners[clique], row):
                x[row][clique] = formula.variable()
        formula.demand(question.demands[row], [free_run([(variable, 1) for variable in x[row].values()])])
    return x


def assign_vertices(formula: Formula, question: Question, x: dict[int, Variables]) -> dict[str, Variables]:
    """The vertices come in the order of their first appearance."""
    if question.problem.t == 1:
        return {question.rows[row][0]: variables for row, variables in x.items()}
    y: dict[str, Variables] = {v: {} for row in x for v in question.rows[row]}
    for row, variables in x.items():
        for clique, variable in variables.items():
            for v in question.rows[row]:
                if clique not in y[v]:
                    y[v][clique] = formula.variable()
                formula.write(-variable, y[v][clique])
    return y


def separate_vertices(formula: Formula, problem: Problem, y: dict[str, Variables]) -> None:
    place = {v: number for number, v in enumerate(y)}
    earlier: set[str] = set()
    for v, own in y.items():
        for u in sorted(problem.apart(v, earlier), key=place.__getitem__):
            for clique in sorted(y[u].keys() & own.keys()):
                formula.write(-y[u][clique], -own[clique])
        earlier.add(v)


def order_clique(formula: Formula, question: Question, x: dict[int, Variables], clique: int) -> None:
    z: list[int] = []
    for row, variables in x.items():
        if clique - 1 not in variables:
            continue
        if clique in variables:
            itself = [variables[clique - 1]] if question.demands[row] > 1 else []
            formula.write(-variables[clique], *z, *itself)
        next_z = formula.variable()
        formula.write(-next_z, variables[clique - 1], *z)
        z = [next_z]


def column_formula(question: Question) -> Formula:
    formula = Formula()
    digits: list[list[Term]] = []
    for held in question.columns:
        most = max((question.demands[row] for row in held), default=0)
        digits.append([(formula.variable(), 2**power) for power in range(most.bit_length())])

    def terms_of(columns: Iterable[int], sign: int) -> list[Term]:
        terms = [(sign * variable, weight) for column in columns for variable, weight in digits[column]]
        return sorted(terms, key=lambda term: -term[1])

    holders = question.holders()
    for columns, demand in zip(holders, question.demands, strict=True):
        formula.demand(demand, [free_run(terms_of(columns, 1))])
    runs, others = [], set(range(len(digits)))
    for row in range(question.pinned):
        terms = terms_of(holders[row], -1)
        runs.append(Run(terms, max(0, weight_of(terms) - question.demands[row])))
        others.difference_update(holders[row])
    runs.append(free_run(terms_of(sorted(others), -1)))
    formula.demand(sum(map(weight_of, digits)) - question.theta, runs)
    return formula


def checked_blocks(question: Question) -> list[range]:
    require(0 not in question.blocks and sum(question.blocks) == len(question.rows), "the blocks are not the rows")
    blocks = [range(start, end) for start, end in pairwise([0, *accumulate(question.blocks)])]
    holders = question.holders()
    for block in blocks:
        if question.columns:
            require(set.intersection(*(set(holders[row]) for row in block)), "no column holds a block")
        else:
            require(all(question.share_a_clique(*pair) for pair in combinations(block, 2)), "a block is no clique")
    return blocks


def packing_formula(question: Question) -> Formula:
    blocks = checked_blocks(question)
    formula = Formula()
    p = [formula.variable() for _ in question.rows]
    if not question.columns:
        for row in range(len(p)):
            for earlier in range(row):
                if question.share_a_clique(earlier, row):
                    formula.write(-p[earlier], -p[row])
    for held in question.columns:
        formula.demand(len(held) - 1, [free_run([(-p[row], 1) for row in held])])
    runs = []
    for block in blocks:
        terms = [(p[row], question.demands[row]) for row in block]
        runs.append(Run(terms, max(weight for _, weight in terms)))
    formula.demand(question.theta, runs)
    return formula
