"""The worked solution of a system with fuzzy coefficients."""

from contextlib import suppress

from ....errors import InputError, SingularMatrixError
from ....scalars import alpha
from ....values import SHOWN
from ....values.documents import Rows, Section, phrase
from ... import paper
from ...method import Method
from ...steps import marginal_steps, membership_steps, named

_OETTLI = phrase(
    "|A_c x - b_c| <= Delta |x| + delta, with the midpoints and radii of the cuts",
    r"|A_c x - b_c| \le \Delta |x| + \delta \text{, with the midpoints and radii of the cuts}",
)


def fuzzy_steps(method: Method) -> list[Section]:
    """A step whose result does not exist, or would take long, is left out."""
    system = method.system
    is_large = max(system.shape) > SHOWN
    crisp: Rows = [[named("A_cr", "A_{cr}", system.matrix.to_sympy()[:SHOWN, :SHOWN])]]
    crisp.append([named("b_cr", "b_{cr}", paper.crisp_part(system.b))])
    shown = f" (the first {SHOWN})" if is_large else ""
    sections = [Section(f"Step 1. The crisp parts{shown}", crisp)]
    try:
        centre: object = named("x_cr", "x_{cr}", method.crisp())
    except SingularMatrixError:
        centre = "there is no single one"
    sections.append(Section("Step 2. The crisp solution", [[centre]]))
    with suppress(InputError):  # An unknown may have the level's name.
        relations = [_OETTLI] if is_large else method.cut(alpha).inequalities()
        sections.append(
            Section("Step 3. The cut at level alpha (Oettli and Prager)", [[r] for r in relations])
        )
    sections += marginal_steps("Step 4. The marginals, from Rohn's points", system.variables, method.marginal)
    return sections + membership_steps(system)
