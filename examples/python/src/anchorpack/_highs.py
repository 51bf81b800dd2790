"""A backend on HiGHS, through SciPy."""

import numpy as np

from ._backend import Answer, Problem
from ._errors import BackendError

# HiGHS minimises, and takes a gap of 1e-6 for none. A good selection weighs
# about 1, so this factor puts that below the library's own 1e-9.
_COST_PER_WEIGHT = -1e6

_FINISHED, _LIMIT_REACHED = 0, 1


def highs(problem: Problem) -> Answer:
    """A backend that solves the problem as an integer program. Needs SciPy.

    Pass it as backend=anchorpack.highs. It honours the ratio and the time
    limit. SciPy cannot interrupt HiGHS, so Ctrl-C waits for it to return.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_matrix

    offsets, members = problem.cliques()
    rows = csr_matrix((np.ones(len(members)), members, offsets),
                      shape=(len(offsets) - 1, len(problem.weights)))
    if problem.should_stop():
        return Answer(problem.start)
    result = milp(
        _COST_PER_WEIGHT * problem.weights,
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(rows, ub=1) if len(members) else None,
        # HiGHS measures its gap against the selection, not the bound.
        options={"mip_rel_gap": 1 / problem.ratio - 1,
                 "time_limit": problem.time_left()},
    )
    if result.status not in (_FINISHED, _LIMIT_REACHED):
        raise BackendError(f"HiGHS failed: {result.message}")
    if result.x is None:
        return Answer(problem.start)
    # SciPy takes no starting selection, so HiGHS may end below ours.
    best = max(np.flatnonzero(result.x > 0.5), problem.start,
               key=lambda chosen: float(problem.weights[chosen].sum()))
    return Answer(best, upper_bound=result.mip_dual_bound / _COST_PER_WEIGHT)
