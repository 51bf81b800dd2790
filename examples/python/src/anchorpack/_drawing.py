"""Pictures of a packing: on Matplotlib axes, and as SVG for notebooks."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ._packing import Packing

_FILL, _EDGE, _INK = "#bcd7ec", "#3b76a8", "#1b2631"

# In pixels.
_SIDE, _MARGIN, _CAPTION = 480, 6, 20

# A notebook stores the picture; this many boxes take about half a megabyte.
_MOST_BOXES = 5000


def _fineness(count: int) -> float:
    """How much to shrink lines and dots so that they do not hide the boxes."""
    return min(1.0, float(np.sqrt(100 / max(count, 1))))


def plot(packing: Packing, ax: Any, show_points: bool,
         style: dict[str, Any]) -> Any:
    from matplotlib.collections import PolyCollection
    from matplotlib.patches import Rectangle

    if ax is None:
        from matplotlib import pyplot
        ax = pyplot.subplots()[1]
    fineness = _fineness(len(packing.boxes))
    corners = packing.boxes[:, [[0, 1], [2, 1], [2, 3], [0, 3]]]
    boxes = PolyCollection(corners, edgecolor=_EDGE, linewidth=0.8 * fineness,
                           facecolor=None if "array" in style else _FILL)
    boxes.set(**style)
    ax.add_collection(boxes)
    x0, y0, x1, y1 = packing.domain
    ax.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, fill=False, color=_INK))
    if show_points:
        ax.scatter(*packing.points.T, s=16 * fineness**2, color=_INK,
                   linewidths=0, zorder=3)
    ax.set_aspect("equal")
    ax.autoscale_view()
    return ax


def svg(packing: Packing, caption: str) -> str:
    x0, y0, x1, y1 = packing.domain
    longer = max(x1 - x0, y1 - y0)
    width, height = (x1 - x0) / longer * _SIDE, (y1 - y0) / longer * _SIDE
    sizes = packing.boxes[:, 2:] - packing.boxes[:, :2]
    shown = np.argsort(-sizes.prod(axis=1), kind="stable")[:_MOST_BOXES]
    lines = [caption]
    if len(shown) < len(sizes):
        lines.append(f"only the largest {len(shown):,} boxes are drawn")

    # SVG's y grows downwards, so a box starts at its upper-left corner.
    origin, flip = np.array([x0, y1]), np.array([_SIDE, -_SIDE])
    corners = (packing.boxes[shown][:, [0, 3]] - origin) / longer * flip
    dots = (packing.points[shown] - origin) / longer * flip
    fineness = _fineness(len(shown))
    total = (_SIDE + 2 * _MARGIN,
             round(height) + 2 * _MARGIN + _CAPTION * len(lines))
    return "".join([
        '<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{total[0]}" height="{total[1]}">'
        '<rect width="100%" height="100%" fill="white"/>'
        f'<g transform="translate({_MARGIN} {_MARGIN})" fill="{_INK}">'
        f'<g fill="{_FILL}" stroke="{_EDGE}" stroke-width="{fineness:.2f}">',
        *(f'<rect x="{x:.2f}" y="{y:.2f}" width="{w:.2f}" height="{h:.2f}"/>'
          for (x, y), (w, h) in zip(corners, sizes[shown] / longer * _SIDE)),
        f'</g><rect width="{width:.2f}" height="{height:.2f}" fill="none" '
        f'stroke="{_INK}"/>',
        *(f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{3 * fineness:.2f}"/>'
          for x, y in dots),
        *(f'<text y="{height + _CAPTION * row:.0f}" font-family="sans-serif" '
          f'font-size="11">{line}</text>'
          for row, line in enumerate(lines, 1)),
        "</g></svg>",
    ])
