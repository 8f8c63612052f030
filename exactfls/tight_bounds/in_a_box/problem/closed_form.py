"""c·x as one formula in the quantities that are not at a point."""

from sympy import Expr, S

from ....linalg import EntryRow, has_only_surds, solutions, weighted_solution
from ....linalg.integers import backend
from ....machinery import costs
from ....machinery.budget import Budget
from ....scalars import as_expr
from .box import Box
from .goal import Goal


def closed_form(box: Box, goal: Goal, budget: Budget) -> Expr:
    forms = [_of_form(box, weights, budget) for weights in goal.forms.values()]
    return goal.at(forms, box.points_in(goal.formula))


def _of_form(box: Box, weights: EntryRow, budget: Budget) -> Expr:
    """In a large system with few open terms, y = y₀ − H·T·y is a far smaller one (see ``enclosing``)."""
    dependence = box.dependence
    budget.spend(dependence.cost_of_multiples)
    terms = [
        term for m, own in enumerate(dependence.terms_of_multiple) if not box.is_settled(m) for term in own
    ]
    if dependence.is_small or not 0 < len(terms) < dependence.size:
        return weighted_solution(box.rows(), weights, budget)
    centre = box.moved({k: one.centre for k, one in enumerate(box.ranges)})
    matrix, right = dependence.parted(centre.rows())
    budget.spend(
        backend.solving_cost(dependence.size) * (1 + len(terms) // 8) + costs.FORMULA * len(terms) ** 2
    )
    lefts = [dependence.lefts[term.left] for term in terms]
    solved = solutions(matrix, [right, *lefts]) if has_only_surds(matrix) else None
    if solved is None:
        return weighted_solution(box.rows(), weights, budget)
    solution, images = solved[0].followed_by(-1), [image.followed_by(0) for image in solved[1:]]
    shifts = [as_expr(box.value(m)) - as_expr(centre.value(m)) for m, _, _ in terms]

    def row_for(vector: EntryRow) -> EntryRow:
        return {s: image.times(vector) * shift for s, (image, shift) in enumerate(zip(images, shifts))}

    rows = []
    for t, term in enumerate(terms):
        row = row_for(dependence.rights[term.right])
        rows.append(row | {t: row[t] + S.One, len(terms): solution.times(dependence.rights[term.right])})
    return solution.times(weights) - weighted_solution(rows, row_for(weights), budget)
