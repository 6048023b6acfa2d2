"""Rows that may only sum up the others. They count, since they may be data, and are a doubt."""

from contextlib import suppress

import numpy as np

from railrisk.core.errors import BadValue, listing, quote
from railrisk.core.sums import Floats
from railrisk.inputs.finding_kinds import STATISTIC_COUNTED
from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.odd_rows import Serving
from railrisk.inputs.quantities import parse_number
from railrisk.inputs.tables.cells import LONG, Cells

_STATISTIC = r"^(average|avg|mean|median|min(imum)?|max(imum)?|st(d|dev)|count|overall)\.? ?:?$"
_LAST_ROWS = 10
_NAMES_A_TOTAL = r"\b(sub)?totals?\b|\bsum\b"


def note_statistics(body: Body, serving: Serving) -> None:
    """A row at the end that is called Average may be no data. It counts, since it may be."""
    rows = np.arange(max(len(body) - _LAST_ROWS, 0), len(body))
    for number, roles in serving.items():
        if all(role.kind.is_words for role in roles):
            cells = body.some_cells(number, rows)
            if names := cells.words(cells.matching(_STATISTIC) & cells.occurring()):
                message = f"{listing(map(quote, names))}, at the end, counts like any other row."
                body.place.note(STATISTIC_COUNTED, message, facts=names)


def note_sums(body: Body, serving: Serving) -> None:
    """Total depot is a total, and Total loss of power a hazard. Only their figures tell."""
    if len(body) >= LONG:
        return
    named = np.zeros(len(body), bool)
    for number in body.numbers:
        cells = body.cells(number)
        named |= cells.spread(cells.matching(_NAMES_A_TOTAL))
    if not named.any():
        return
    for number, roles in serving.items():
        if any(role.kind.has_unit for role in roles):
            figures = _figures(body.cells(number))
            sums = named.copy()
            sums[named] = [_sums_up(figures, row) for row in np.flatnonzero(named).tolist()]
            message = "{} is the sum of rows above it, in a row that speaks of a total. It counts."
            body.column(number).note(STATISTIC_COUNTED, sums, message)


def _figures(cells: Cells) -> Floats:
    """Row by row, with 0 for whatever is no plain number."""
    figures = np.zeros(len(cells.states))
    for code, text in zip(
        np.flatnonzero(cells.are_values), cells.words(cells.are_values), strict=True
    ):
        with suppress(BadValue):
            figures[code] = parse_number(text.strip("$€£ "))
    return cells.spread(figures)


def _sums_up(figures: Floats, row: int) -> bool:
    """Whether a figure is the sum of two or more right above it."""
    above = figures[:row][::-1]
    sums = np.cumsum(above[above != 0])[1:]
    return bool(figures[row]) and bool(np.isclose(sums, figures[row], rtol=1e-6, atol=0).any())
