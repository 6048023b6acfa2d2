"""A strip diagram: the state of each stretch along a track."""

import math
from collections.abc import Sequence

import numpy as np

from railrisk.core.sums import Floats, Ints, Mask
from railrisk.outputs.charts import Series, legend, marker
from railrisk.outputs.document import Figure
from railrisk.outputs.figures import number
from railrisk.outputs.fonts import clip
from railrisk.outputs.shapes import GREY, INK, WHITE, WIDTH, Label, Shape, box, line

LEFT, RIGHT, LANE = 78.0, WIDTH - 12, 11.0
SLOTS = 270  # along the strip; where stretches share a slot, the worst shows


def strip(
    title: str,
    unit: str,
    start: Floats,
    end: Floats,
    lanes: Sequence[tuple[str, Ints]],
    chosen: Mask,
    states: Sequence[Series],
) -> Figure:
    """Each lane gives every stretch an index into `states`, or a negative one if it has none.

    A worse state is drawn taller as well as darker, and has its letter where there is room.
    """
    low, high = float(start.min()), float(end.max())

    def x(position: float) -> float:
        return LEFT + (position - low) / (high - low) * (RIGHT - LEFT)

    top = 20.0 if chosen.any() else 13.0
    shapes: list[Shape] = [Label(0, 8, clip(title, WIDTH, 8.5)[0], 8, bold=True)]
    for n, (name, levels) in enumerate(lanes):
        base = top + (LANE + 2) * n + LANE
        shapes += [Label(LEFT - 5, base - 3, clip(name, LEFT - 6, 7)[0], anchor=1), line(LEFT, base, RIGHT, base)]
        for a, b, level in _stretches(start, end, levels, low, high):
            state, height = states[level] if level >= 0 else Series("?", fill=WHITE), LANE * (0.4 + 0.2 * level)
            room = max(x(b) - x(a), 0.8)
            height = LANE if room >= 6.5 else max(height, 2)
            shapes.append(box(x(a), base - height, room, height, state.fill, GREY))
            shapes += [Label(x(a) + room / 2, base - 3.3, state.name[0], 6, 0.5)] if room >= 6.5 else []
    shapes += [
        marker("down", at, top - 5) for at in sorted({round(x(m)) for m in ((start + end) / 2)[chosen].tolist()})
    ]
    bottom = top + (LANE + 2) * len(lanes)
    rough = (high - low) / 10
    step = next(s for m in (1, 2, 5, 10) if (s := m * 10.0 ** math.floor(math.log10(rough))) >= rough)
    for tick in (n * step for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)):
        shapes += [
            line(x(tick), bottom, x(tick), bottom + 3, INK),
            Label(x(tick), bottom + 11, number(tick, 8), anchor=0.5),
        ]
    shapes += [line(LEFT, bottom, RIGHT, bottom, INK), Label(0, bottom + 11, f"position, {unit}", colour=GREY)]
    return Figure(shapes, bottom + 12)


def strip_legend(states: Sequence[Series], chosen: str) -> Figure:
    shapes, height = legend([*states, Series("? not assessed", fill=WHITE), Series(chosen, marker="down")], 6)
    return Figure(shapes, height)


def _stretches(start: Floats, end: Floats, levels: Ints, low: float, high: float) -> list[tuple[float, float, int]]:
    if len(start) <= SLOTS // 2:
        return list(zip(start.tolist(), end.tolist(), levels.tolist(), strict=True))
    size, worst = (high - low) / SLOTS, np.full(SLOTS, -9)
    first = np.minimum((start - low) / size + 1e-9, SLOTS - 1).astype(int)
    beyond = np.clip(np.ceil((end - low) / size - 1e-9).astype(int), first + 1, SLOTS)
    for level in np.unique(levels).tolist():
        here = levels == level
        opened = np.bincount(first[here], minlength=SLOTS + 1) - np.bincount(beyond[here], minlength=SLOTS + 1)
        worst[np.cumsum(opened)[:SLOTS] > 0] = level
    cuts = [0, *(np.flatnonzero(np.diff(worst)) + 1).tolist(), SLOTS]
    return [
        (low + a * size, low + b * size, int(worst[a])) for a, b in zip(cuts, cuts[1:], strict=False) if worst[a] > -9
    ]
