"""Reads the sections table: names, places, costs, and the columns of factors and indices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from railrisk.core.errors import quote
from railrisk.core.results import Known
from railrisk.core.scales import reaches
from railrisk.core.sums import Ints, Mask
from railrisk.inputs import gate
from railrisk.inputs.study import Context, TableRef
from railrisk.ranking.model.arrays import TextArray, filled, unknown
from railrisk.ranking.model.study import Factor
from railrisk.ranking.model.tables import OPEN, Sections, Tracks
from railrisk.ranking.read import finding_kinds as kinds
from railrisk.ranking.read import roles
from railrisk.ranking.read.colour_columns import ColourColumns
from railrisk.ranking.read.keys import RankingStudy
from railrisk.ranking.read.roles import DECISION, END, LINE, START, TRACK
from railrisk.ranking.read.track_classes import CLASS, TrackClasses
from railrisk.ranking.read.value_columns import ValueColumns

SECTION = gate.Role(
    "section", gate.Name(), also=(*roles.SECTION_HEADERS, "id", "name"), descriptive=True
)
LENGTH = gate.Role("length", gate.Length("km"), also=("length km",), adds_up=True)
COST = gate.Role("cost", gate.Money(), also=("overhaul cost",), adds_up=True)
TIE_BREAK = gate.Role("tie_break", gate.Number(signed=True))
SECTIONS = gate.Layout(
    "sections",
    [SECTION, LINE, TRACK, START, END, LENGTH, COST, TIE_BREAK, CLASS, DECISION],
    one_of=[[SECTION, START]],
    headings=False,
)
SLACK = 1e-9  # of the unit, by which the ends of neighbours may differ


@dataclass(frozen=True)
class SectionsTable:
    """The opened table, and which of its columns hold factors."""

    table: gate.Table
    values: ValueColumns
    colours: ColourColumns


@dataclass(frozen=True)
class _Places:
    start: Known[float]
    end: Known[float]
    length: Known[float]


def open_sections(context: Context, keys: RankingStudy, ref: TableRef) -> SectionsTable:
    """Find the table's columns, without reading their cells."""
    values = ValueColumns(context, keys, ref, SECTIONS.roles)
    colours = ColourColumns(context, values, ref.file)
    table = gate.read_table(
        context, ref, replace(SECTIONS, roles=values.roles), claim=colours.claim
    )
    return SectionsTable(table, values, colours)


def read_sections(
    context: Context,
    keys: RankingStudy,
    opened: SectionsTable,
    *,
    factors: Sequence[Factor],
    classes: TrackClasses,
    tracks: Tracks,
    track: Ints,
) -> Sections:
    """The user's own sections. `track` is each row's among the `tracks`."""
    table = opened.table
    places = _places(table, keys)
    if SECTION in table:
        name, by_name = _names(table)
    else:
        message = "without a `section` column, each row needs a start, and an end or a length."
        table.refuse(START, ~(places.start.known & places.end.known), f"{message} Add them.")
        name = tracks.section_names(track, places.start.values, places.end.values)
        by_name = np.lexsort((places.start.values, track))
    stated = {role.name for role in (LINE, TRACK, START, END, LENGTH, TIE_BREAK) if role in table}
    if START in table:
        stated |= {END.name, LENGTH.name}
    if keys.length:
        stated.add(LENGTH.name)
    cost = unknown(len(table))
    decision = np.broadcast_to(np.int8(OPEN), len(table))
    if keys.budget is not None:
        cost = roles.numbers_of(table, COST.holding(gate.Money(keys.currency)))
        decision = roles.decisions(context, table)
    sections = Sections(
        name=name,
        by_name=by_name,
        track=track,
        start=places.start,
        end=places.end,
        length=places.length,
        tie_break=roles.numbers_of(table, TIE_BREAK),
        cost=cost,
        decision=decision,
        stated=frozenset(stated),
        track_class=classes.read(table, factors, list(classes.respelt(keys.screening))),
        readings=opened.values.readings(table, factors, places.length.known),
        indices=opened.values.indices(table),
        carried=roles.carried(table),
        where=table.places.__getitem__,
    )
    opened.colours.state_doubts(table, sections.readings)
    _check_neighbours(table, sections)
    return sections


def refuse_sections(table: gate.Table, rows: Mask, message: str) -> None:
    """A problem for each of these sections. In the message, {} stands for its name."""
    table.refuse(SECTION if SECTION in table else START, rows, message)


def _names(table: gate.Table) -> tuple[TextArray, Ints]:
    """The names, of which none may come twice, and the rows in their order."""
    names = table.read(SECTION, required=True)
    order, same_as_previous = names.alphabetical()
    if same_as_previous.any():
        places = np.arange(len(order))
        first = np.empty_like(order)
        first[order] = order[np.maximum.accumulate(np.where(same_as_previous, 0, places))]
        table.refuse(
            SECTION,
            (first != places) & names.known,
            lambda row: (
                f"{quote(names[row])} is a duplicate of row {table.rows[first[row]]}. "
                "Rename or delete one. `columns` can join the line and the section into one name."
            ),
        )
    else:
        message = "{} differs from another section's name only in case or spacing. Each counts."
        table.note(kinds.SECTIONS_ALIKE, SECTION, names.respelt(), message, facts=names.__getitem__)
    return pd.array(names.array(), dtype="str"), order


def _places(table: gate.Table, keys: RankingStudy) -> _Places:
    """Start, end and length, completed from each other. A section may be written end first."""
    start, end = roles.ends(table, keys.unit)
    length = roles.numbers_of(table, LENGTH.holding(gate.Length(keys.unit)))
    table.refuse(LENGTH, length.known & (length.values == 0), "{} is no length. Give one above 0.")
    if START not in table and keys.length is None:
        return _Places(start, end, length)

    both = start.known & end.known
    span = np.round(np.abs(end.values - start.values), 9)
    message = "the section ends at {}, which is not beyond its start. Correct it."
    table.refuse(END, both & (span == 0), message)
    lengths = filled(length, np.where(both, span, keys.length or 0))
    low = np.where(both, np.minimum(start.values, end.values), start.values)
    high = np.where(both, np.maximum(start.values, end.values), end.values)
    by_length = start.known & ~end.known & (lengths > 0)
    high = np.where(by_length, np.round(low + lengths, 9), high)
    return _Places(
        start=Known(low, start.known),
        end=Known(high, end.known | by_length),
        length=Known(lengths, lengths > 0),
    )


def _check_neighbours(table: gate.Table, sections: Sections) -> None:
    """Refuse sections that overlap, and report the gaps between them."""
    extents = sections.extents
    placed = np.flatnonzero(extents.placed)
    if len(placed) < 2:
        return
    order = placed[np.lexsort((extents.start[placed], extents.track[placed]))]
    neighbours = extents.track[order[1:]] == extents.track[order[:-1]]
    follows = np.zeros(len(sections), bool)
    follows[order[1:]] = neighbours
    previous = np.zeros(len(sections), np.int64)
    previous[order[1:]] = order[:-1]
    previous_end = extents.end[previous]

    def beside(row: int) -> str:
        return f"{quote(sections.name[int(previous[row])])}, which ends at {previous_end[row]:.10g}"

    table.refuse(
        START,
        follows & ~reaches(extents.start + SLACK, previous_end),
        lambda row: (
            f"{quote(sections.name[row])} overlaps {beside(row)}. Correct its start or its track."
        ),
    )
    table.note(
        kinds.SECTION_GAP,
        START,
        follows & ~reaches(previous_end + SLACK, extents.start),
        lambda row: (
            f"No section covers the track between {beside(row)}, and {extents.start[row]:.10g}."
        ),
        facts=lambda row: (sections.name[row], float(previous_end[row]), float(extents.start[row])),
    )
