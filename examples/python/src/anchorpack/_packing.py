"""The result of every algorithm: plain data, with no tie to the library."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from . import _drawing
from ._abi import Anchor, Shape, StopReason
from ._arrays import Doubles

Bounds = tuple[float, float, float, float]


@dataclass(frozen=True)
class Placement:
    """One point of a packing with its box, as (x0, y0, x1, y1)."""

    index: int
    point: tuple[float, float]
    box: Bounds

    @property
    def area(self) -> float:
        """The area of the box."""
        x0, y0, x1, y1 = self.box
        return (x1 - x0) * (y1 - y0)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A GeoJSON Feature. A box without area is an empty polygon."""
        x0, y0, x1, y1 = self.box
        ring = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
        rings = [ring] if x0 < x1 and y0 < y1 else []
        return {
            "type": "Feature",
            "geometry": {"type": "Polygon", "coordinates": rings},
            "properties": {"point": self.index, "x": self.point[0],
                           "y": self.point[1], "box_area": self.area},
        }


@dataclass(frozen=True, eq=False, repr=False)
class Packing:
    """A valid packing. Iterating over it gives a Placement for each point.

    Attributes:
        points: A read-only n-by-2 array of x, y.
        boxes: A read-only n-by-4 array of x0, y0, x1, y1, in the same order.
        domain: The box that was packed, as (x0, y0, x1, y1).
        shape: The shape that was packed.
        anchor: The anchor rule that was followed.
        area: The total area of the boxes.
        coverage: The area over the domain's area.
        upper_bound: An area that no such packing of these points exceeds.
        gap: 1 - area / upper_bound: the most that may be missing.
        stop_reason: "complete" if the algorithm's guarantee holds.
    """

    points: Doubles
    boxes: Doubles
    domain: Bounds
    shape: Shape
    anchor: Anchor
    area: float
    coverage: float
    upper_bound: float
    gap: float
    stop_reason: StopReason

    def __post_init__(self) -> None:
        self.points.flags.writeable = False
        self.boxes.flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, so that the copy is read-only too.
        return Packing, self._values()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Packing):
            return NotImplemented
        return all(map(np.array_equal, self._values(), other._values()))

    def __repr__(self) -> str:
        return f"<Packing: {self._summary()}>"

    def __iter__(self) -> Iterator[Placement]:
        for index, (point, box) in enumerate(zip(self.points, self.boxes)):
            (x, y), (x0, y0, x1, y1) = point.tolist(), box.tolist()
            yield Placement(index, (x, y), (x0, y0, x1, y1))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A GeoJSON GeometryCollection of the boxes that have area.

        Boxes touch along their sides, which a MultiPolygon does not allow.
        """
        polygons = (each.__geo_interface__["geometry"] for each in self)
        return {"type": "GeometryCollection",
                "geometries": [p for p in polygons if p["coordinates"]]}

    def plot(self, ax: Any = None, *, show_points: bool = True,
             **style: Any) -> Any:
        """Draws on Matplotlib axes, new ones by default, and returns them.

        Other keywords, such as facecolor, go to the boxes' PolyCollection.
        """
        return _drawing.plot(self, ax, show_points, style)

    def _repr_svg_(self) -> str:
        return _drawing.svg(self, self._summary())

    def _values(self) -> tuple[Any, ...]:
        return tuple(getattr(self, field.name) for field in fields(self))

    def _summary(self) -> str:
        count = len(self.boxes)
        return (f"{count:,} {self.shape}{'' if count == 1 else 's'}, "
                f"anchor {self.anchor}, coverage {self.coverage:.2%}, "
                f"gap {self.gap:.2%}, {self.stop_reason}")
