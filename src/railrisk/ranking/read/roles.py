"""The columns that several of a ranking's tables have, and how their values enter the model."""

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from railrisk.core.results import Coded, Known
from railrisk.core.sums import Ints, Mask
from railrisk.inputs import gate
from railrisk.inputs.study import Context
from railrisk.inputs.text import fold
from railrisk.ranking.model.arrays import TextArray, unknown
from railrisk.ranking.model.tables import MUST, NEVER, OPEN, Extents

SECTION_HEADERS = ("section id", "section name", "section no", "track section", "segment")
_POSITION_WORDS = ("km", "pk", "milepost", "mileage", "chainage", "position")


def _end_headers(*words: str) -> list[str]:
    """The words for one end, alone and in either order with a word for a position."""
    pairs = list(product(words, _POSITION_WORDS))
    return [*words[1:], *(f"{a} {b}" for a, b in pairs), *(f"{b} {a}" for a, b in pairs)]


LINE = gate.Role("line", gate.Name(), also=("line name", "line id", "line no", "route", "elr"))
TRACK = gate.Role("track", gate.Name(), also=("track id", "track no", "track name", "track number"))
START = gate.Role("start", gate.Position("km"), also=_end_headers("start", "from", "begin"))
END = gate.Role("end", gate.Position("km"), also=_end_headers("end", "to"))
DECISION = gate.Role("decision", gate.Label())
DATE = gate.Role(
    "date",
    gate.Date(),
    also=("inspection date", "test date", "found"),
    descriptive=True,
    dispensable=True,
)


def known(numbers: gate.Numbers) -> Known[float]:
    """The numbers, with 0 and no NaN where a row has none."""
    if numbers.known.all():
        return Known(numbers.values, numbers.known)
    return Known(numbers.filled(0), numbers.known)


def numbers_of(table: gate.Table, role: gate.Role[gate.Numbers]) -> Known[float]:
    """A column of numbers that the table need not have."""
    return known(table.read(role)) if role in table else unknown(len(table))


def coded(texts: gate.Texts) -> Coded:
    """A blank is an empty text."""
    return Coded(*texts.grouped())


def carried(table: gate.Table) -> dict[str, Coded]:
    """The columns that count for nothing, and are passed on."""
    return {title: coded(texts) for title, texts in table.carried.items()}


class Ends(NamedTuple):
    """Two columns of positions, in the study's unit."""

    start: Known[float]
    end: Known[float]


def ends(
    table: gate.Table,
    unit: str,
    excused: Mask | None = None,
    start: gate.Role[gate.Numbers] = START,
    end: gate.Role[gate.Numbers] | None = END,
) -> Ends:
    """A unit that is stated for one end holds for the bare numbers of the other too.

    What cannot be read in an `excused` row is only left unknown.
    """

    def read(
        role: gate.Role[gate.Numbers], bare: str = "", excused: Mask | None = excused
    ) -> gate.Numbers:
        return table.read(role.holding(gate.Position(unit, bare=bare)), excused=excused)

    nowhere = unknown(len(table))
    if end is None or end not in table:
        return Ends(known(read(start)) if start in table else nowhere, nowhere)
    if start not in table:
        return Ends(nowhere, known(read(end)))
    starts = read(start)
    finishes = read(end, starts.unit)
    if starts.assumed and finishes.unit:
        reported = starts.refused if excused is None else starts.refused | excused
        starts = read(start, finishes.unit, reported)
    if starts.assumed != finishes.assumed and not (starts.unit or finishes.unit):
        bare, numbers, other = (start, starts, end) if starts.assumed else (end, finishes, start)
        message = (
            f"{{}} was read in {unit}, though the {other.name} is written with a unit or in two "
            "parts. If it is shortened, write it out."
        )
        table.note_bare_numbers(bare, numbers.known, message, unit)
    return Ends(known(starts), known(finishes))


def extents(track: Ints, start: Known[float], end: Known[float]) -> Extents:
    """Either end may come first. A row that has only one is a point."""
    if not end.known.any():
        return Extents(track, start.values, start.values, start.known)
    one = np.where(start.known, start.values, end.values)
    other = np.where(end.known, end.values, start.values)
    return Extents(track, np.minimum(one, other), np.maximum(one, other), start.known | end.known)


def decisions(context: Context, table: gate.Table) -> Ints:
    """`OPEN`, `NEVER` or `MUST` for each row."""
    words: Mapping[str, tuple[str, ...]] = {"never": ("must not",), "must": ()}
    vocabulary = context.vocabulary("decision", words, ordered=False)
    labels = table.read(DECISION.holding(gate.Label(vocabulary)))
    return np.where(labels.known, np.array([NEVER, MUST])[labels.index], OPEN).astype(np.int8)


def section_rows(named: Coded, sections: TextArray) -> Known[int]:
    """The section that each row names. Case and spacing may differ, if that leaves one section."""
    index = pd.Index(sections)
    first = np.flatnonzero(~index.duplicated())  # the sections table refuses a repeated name
    found = index[first].get_indexer(pd.Index(named.texts))
    rows = np.append(first, -1)[found]
    missing = [code for code in np.flatnonzero(rows < 0).tolist() if named.texts[code]]
    if missing:
        folded = pd.Series(range(len(sections)), [fold(name) for name in sections])
        folded = folded[~folded.index.duplicated(keep=False)]
        for code in missing:
            rows[code] = folded.get(fold(named.texts[code]), rows[code])
    return Known(np.maximum(rows, 0)[named.codes], (rows >= 0)[named.codes])
