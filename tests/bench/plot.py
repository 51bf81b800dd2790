"""Draw the output of `bench curves`: plot.py OUTPUT.svg < curves.txt"""
from __future__ import annotations

import sys
from collections import defaultdict
from typing import Iterable

from matplotlib import rcParams
from matplotlib.figure import Figure

Sample = tuple[float, float, float]
Curves = dict[str, dict[str, list[Sample]]]

STYLES = {"solve": "o-", "greedy": "s", "CBC": "^"}
COLOURS = {"solve": "#1f6fb2", "greedy": "#6b6b6b", "CBC": "#c8551b"}
SMALLEST_GAP = 1e-9


def read(lines: Iterable[str]) -> Curves:
    """Group (seconds, coverage, gap) by variant and method."""
    curves: Curves = defaultdict(lambda: defaultdict(list))
    for line in lines:
        if line.startswith("curve "):
            _, shape, anchor, method, seconds, coverage, gap = line.split()
            curves[f"{shape}s, {anchor}"][method].append(
                (float(seconds), float(coverage),
                 max(float(gap), SMALLEST_GAP)))
    return curves


def draw(curves: Curves, path: str) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "curves"})
    figure = Figure(figsize=(11, 5), layout="constrained")
    panels = figure.subplots(2, len(curves), sharex=True, squeeze=False)
    for (upper, lower), (title, methods) in zip(panels.T, curves.items()):
        for method, samples in methods.items():
            seconds, coverage, gap = zip(*samples)
            style = {"color": COLOURS[method], "markersize": 4}
            upper.semilogx(seconds, coverage, STYLES[method], label=method,
                           **style)
            lower.loglog(seconds, gap, STYLES[method], **style)
        upper.set_title(title)
        lower.set_xlabel("seconds")
        upper.grid(alpha=0.3)
        lower.grid(alpha=0.3)
    panels[0][0].set_ylabel("coverage")
    panels[1][0].set_ylabel("proven gap")
    panels[0][-1].legend()
    figure.savefig(path, metadata={"Date": None})


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    draw(read(sys.stdin), sys.argv[1])
