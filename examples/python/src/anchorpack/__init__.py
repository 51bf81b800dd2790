"""Anchored rectangle and square packings.

Given points in a box, the domain, a packing gives each point an axis-aligned
box with the point at a corner. No box holds a point and no two overlap.

>>> solve([(0.25, 0.75), (0.375, 0.875)]).area == 47 / 64
True

Start with solve(). The constructions strip(), quadtree(), greedy(),
lower_left_greedy() and tile() are faster and cover less.
"""

from ._abi import Anchor, Shape, Status, StopReason
from ._algorithms import (greedy, lower_left_greedy, ptas, qptas, quadtree,
                          reach, solve, strip, tile, validate)
from ._backend import Answer, Backend, Problem
from ._callbacks import Progress, ProgressCallback
from ._errors import (BackendError, Error, InputError, OutOfMemoryError,
                      StoppedError)
from ._highs import highs
from ._library import backend_names, library_version, max_points
from ._packing import Packing, Placement

__version__ = "1.0.0"

__all__ = [
    "Anchor", "Answer", "Backend", "BackendError", "Error", "InputError",
    "OutOfMemoryError", "Packing", "Placement", "Problem", "Progress",
    "ProgressCallback", "Shape", "Status", "StopReason", "StoppedError",
    "backend_names", "greedy", "highs", "library_version",
    "lower_left_greedy", "max_points", "ptas", "qptas", "quadtree", "reach",
    "solve", "strip", "tile", "validate",
]

# Pickles and tracebacks then name the package, not its private modules.
for _public in (Answer, BackendError, Error, InputError, OutOfMemoryError,
                Packing, Placement, Problem, Progress, Status, StoppedError):
    _public.__module__ = __name__
