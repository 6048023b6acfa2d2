"""Reads the defect records.

Only a record that could count is checked. One that the study ignores, or that lies outside the
period and the one before, never stops a run: it only lists its section, if its place can be read.
"""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from railrisk.core.errors import counted, quote, refuse
from railrisk.core.results import Known
from railrisk.core.scales import Scale
from railrisk.core.sums import Ints, Mask
from railrisk.inputs import gate
from railrisk.inputs.finding_kinds import COLUMN_IGNORED
from railrisk.inputs.study import Context
from railrisk.ranking.model.arrays import unknown
from railrisk.ranking.model.study import Factor, Period, Study
from railrisk.ranking.model.tables import Extents, Records
from railrisk.ranking.read import finding_kinds as kinds
from railrisk.ranking.read import roles
from railrisk.ranking.read.codes import Code, Codes
from railrisk.ranking.read.roles import DATE, END, LINE, START, TRACK
from railrisk.ranking.read.tracks import OnTracks, require_line, require_track_column
from railrisk.ranking.read.value_columns import consequence_classes

POSITION = gate.Role(
    "position",
    gate.Position("km"),
    also=("km", "pk", "chainage", "milepost", "mileage", "position km"),
)
SECTION = gate.Role("section", gate.Name(), also=roles.SECTION_HEADERS, descriptive=True)
FACTOR = gate.Role("factor", gate.Prose(), also=("defect", "defect type", "type"))
CONSEQUENCE = gate.Role(
    "consequence", gate.Label(), also=("consequence class", "severity", "defect class", "priority")
)
COUNT = gate.Role(
    "count",
    gate.Count(),
    also=("quantity", "qty", "defect count", "number of defects"),
    adds_up=True,
    reports_placeholders=False,
)
RECORDS = gate.Layout(
    "records",
    [POSITION, START, END, SECTION, FACTOR, LINE, TRACK, CONSEQUENCE, COUNT, DATE],
    one_of=[[POSITION, START, SECTION], [FACTOR]],
    skippable=True,
)
MOST_DEFECTS = 1e9  # in one record


@dataclass(frozen=True)
class Chosen:
    """Which records could count, and for what."""

    matters: Mask
    """False for a record that is ignored, or that lies outside both periods."""
    factor: Known[int]
    day: Known[int]
    ignored: dict[str, int]
    """How many records each ignored code has."""


def has_positions(table: gate.Table) -> bool:
    """Whether the records have a column for their position."""
    return POSITION in table or START in table


def choose_records(table: gate.Table, codes: Codes, period: Period | None) -> Chosen:
    """Read each record's code and date."""
    found = table.read(FACTOR.holding(gate.Parsed(codes.meaning, claims=codes.names)))
    ignored = found.mapped(lambda code: code.ignored, False, bool)
    matters = ~ignored
    day = unknown(len(table))
    if period is not None:
        if DATE not in table:
            message = "the study has a `period`, and this table has no `date` column. Add one."
            raise refuse(table.file, message)
        dates = table.read(DATE, excused=ignored)
        day = Known(dates.days, dates.known & ~_stands_for_no_date(dates.days))
        matters &= ~day.known | period.with_before().holds(day)

    table.refuse(FACTOR, matters & found.blank, "the factor is blank or unknown. Fill it in.")
    if any(code.fault for code in found.distinct):
        _refuse_faults(table, found, matters)
    counts: dict[Code, int] = defaultdict(int)
    numbers = np.bincount(found.codes[ignored], minlength=len(found.distinct)).tolist()
    for code, number in zip(found.distinct, numbers, strict=True):
        if number:
            counts[code] += number
    codes.state_ignored(counts, found.distinct, table.file)
    codes.state_several(found.distinct, table.file)
    codes.state_counts(found.distinct, table.file)
    factor = Known[int](
        found.mapped(lambda code: code.factor or 0, 0, np.int16),
        matters & found.mapped(lambda code: code.factor is not None, False, bool),
    )
    return Chosen(matters, factor, day, {code.text: number for code, number in counts.items()})


def _stands_for_no_date(days: Ints) -> Mask:
    """What databases write for a blank: the first day of their calendar, or one far ahead."""
    too_early = days < date(1901, 1, 1).toordinal()
    too_late = days > date(2200, 12, 31).toordinal()
    epochs = [date(1904, 1, 1).toordinal(), date(1970, 1, 1).toordinal()]
    return np.asarray(too_early | too_late | np.isin(days, epochs))


def _refuse_faults(table: gate.Table, found: gate.Items[Code], matters: Mask) -> None:
    """Each wrong code comes once before any comes again, so that a common one hides no other."""
    faulty = matters & found.mapped(lambda code: bool(code.fault), False, bool)
    rows = np.flatnonzero(faulty)
    first = np.zeros(len(table), bool)
    first[rows[np.unique(found.codes[rows], return_index=True)[1]]] = True
    for refused in (first, faulty & ~first):
        table.refuse(FACTOR, refused, lambda row: found.distinct[found.codes[row]].fault)


def read_records(
    context: Context, table: gate.Table, study: Study, chosen: Chosen, on_tracks: OnTracks
) -> Records:
    """The records of a study whose factors, tracks and sections have been read."""
    repeated = table.repeated()  # first, while there is most room for it
    section = unknown(len(table))
    names_section = np.zeros(len(table), bool)
    if SECTION in table and study.sections is not None:
        names = table.read(SECTION, rows=chosen.matters)
        section = roles.section_rows(roles.coded(names), study.sections.name)
        names_section = names.known
    extents = _extents(context, table, study, chosen.matters & ~names_section, on_tracks)
    consequence = _consequences(context, table, study.factors, chosen.factor)
    defects = _defects(context, table, chosen.factor.known)
    counts = chosen.factor.known & ~table.skipped
    table.note(
        kinds.REPEATED_ROW,
        FACTOR,
        counts & repeated,
        "This row repeats an earlier one. Both are counted.",
    )
    return Records(
        extents=extents,
        section=section,
        counts=counts,
        skipped=chosen.matters & table.skipped,
        factor=chosen.factor.values,
        consequence=consequence,
        defects=defects,
        day=chosen.day,
        file=table.file,
        where=table.places.__getitem__,
    )


def _extents(
    context: Context, table: gate.Table, study: Study, needed: Mask, on_tracks: OnTracks
) -> Extents:
    """`needed` are the records that could count, and name no section."""
    own_sections = study.sections
    without_places = own_sections is not None and not own_sections.extents.placed.any()
    if not has_positions(table) or (SECTION in table and without_places):
        table.refuse(SECTION, needed, "the section is blank. Fill it in.")
        nowhere = unknown(len(table))
        return roles.extents(on_tracks.track, nowhere, nowhere)

    role = POSITION if POSITION in table else START
    excused = None if needed.all() else ~needed
    placed_twice = POSITION in table and START in table
    start, end = roles.ends(table, study.unit, excused, role, None if placed_twice else END)
    table.refuse(
        role, needed & ~start.known & ~table.filled(role), "the position is blank. Fill it in."
    )
    if placed_twice:
        used = quote(table.title(POSITION))
        message = f"The column {used} counts, and {quote(table.title(START))} does not."
        context.findings.add(kinds.RECORD_PLACED_TWICE, table.file, message, facts=message)
    extents = roles.extents(on_tracks.track, start, end)

    require_line(table, on_tracks, needed)
    message = "the track is blank, and other records name theirs. Fill it in."
    table.refuse(TRACK, on_tracks.track_left_out & needed, message)
    astray = on_tracks.line_left_out | on_tracks.track_left_out
    if own_sections is None or TRACK not in table:  # else such a record lies in no section
        require_track_column(table, study.tracks, on_tracks.track[needed & ~astray])
    if study.tracks.whole_line.any() and own_sections is None:
        astray |= study.tracks.whole_line[on_tracks.track]
    return extents.only(~astray)


def _consequences(
    context: Context, table: gate.Table, factors: Sequence[Factor], factor: Known[int]
) -> Known[int]:
    """Factors that have the same classes are read together."""
    alike: dict[tuple[Scale, bool], list[int]] = defaultdict(list)
    for number, one in enumerate(factors):
        if one.counted and one.gauge is not None and one.gauge.consequences.labels != [""]:
            if CONSEQUENCE not in table:
                advice = table.advice('columns = { consequence = "..." }')
                raise refuse(
                    table.file,
                    f"the factor {quote(one.name)} has consequence classes, and there is no "
                    f"`consequence` column. {advice}",
                )
            alike[one.gauge.consequences, one.gauge.full].append(number)
    if not alike and CONSEQUENCE in table and table.filled(CONSEQUENCE).any():
        title = table.title(CONSEQUENCE)
        message = (
            f"The column {quote(title)} does not count, since no factor has limits by consequence "
            "class. A grave defect counts as any other."
        )
        hint = table.advice(f"unused = [{json.dumps(title, ensure_ascii=False)}]")
        context.findings.add(COLUMN_IGNORED, table.file, message, facts=message, hint=hint)
    consequence = np.zeros(len(table), np.int16)
    unclassed = np.zeros(len(table), bool)
    role = replace(CONSEQUENCE, reports_placeholders=False)
    for numbers in alike.values():
        gauge = factors[numbers[0]].gauge
        assert gauge is not None
        rows = factor.known & np.isin(np.arange(len(factors)), numbers)[factor.values]
        classes = consequence_classes(context, table, role, gauge, rows)
        unclassed |= rows & ~classes.known & ~table.filled(CONSEQUENCE)
        np.copyto(consequence, classes.values, casting="unsafe", where=rows & classes.known)
    table.note(
        kinds.NO_CONSEQUENCE, CONSEQUENCE, unclassed, "This record has no consequence class."
    )
    return Known(consequence, ~unclassed)


def _defects(context: Context, table: gate.Table, rows: Mask) -> Known[float]:
    if COUNT not in table:
        return unknown(len(table))
    numbers = table.read(COUNT, rows=rows)
    defects = roles.known(numbers)
    table.refuse(COUNT, defects.values > MOST_DEFECTS, "{} is too many. Correct it.")
    blank = np.flatnonzero(rows & numbers.blank)
    if len(blank):
        message = (
            f"Without a count, and counted as one defect each: {counted(len(blank), 'record')}."
        )
        where = table.where(int(blank[0]), COUNT)
        context.findings.add(kinds.NO_COUNT, where, message, facts=len(blank))
    return defects
