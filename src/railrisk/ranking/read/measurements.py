"""Reads the measurements along the line."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from railrisk.core.errors import counted, quote, refuse
from railrisk.inputs import gate
from railrisk.inputs.study import Context, TableRef
from railrisk.ranking.model.colours import INAPPLICABLE
from railrisk.ranking.model.study import PER_SECTION, Study
from railrisk.ranking.model.tables import Measurements, Readings
from railrisk.ranking.read import finding_kinds as kinds
from railrisk.ranking.read import roles
from railrisk.ranking.read.keys import RankingStudy
from railrisk.ranking.read.roles import END, LINE, START, TRACK
from railrisk.ranking.read.tracks import OnTracks, require_line
from railrisk.ranking.read.value_columns import ValueColumns

MEASUREMENTS = gate.Layout(
    "measurements", [START, END, LINE, TRACK], one_of=[[START], [END]], skippable=True
)


@dataclass(frozen=True)
class MeasurementsTable:
    """The opened table, and which of its columns hold factors."""

    table: gate.Table
    values: ValueColumns


def open_measurements(context: Context, keys: RankingStudy, ref: TableRef) -> MeasurementsTable:
    """Find the table's columns, without reading their cells."""
    values = ValueColumns(context, keys, ref, MEASUREMENTS.roles)
    table = gate.read_table(context, ref, replace(MEASUREMENTS, roles=values.roles))
    if all(role in MEASUREMENTS.roles for role in values.roles if role in table):
        raise refuse(
            table.file,
            "none of its columns is a factor or a screening index of the study. Add "
            "[factors.NAME] with its `limits`, and with `column` if the header is not its name.",
        )
    return MeasurementsTable(table, values)


def read_measurements(
    context: Context,
    keys: RankingStudy,
    opened: MeasurementsTable,
    study: Study,
    on_tracks: OnTracks,
) -> Measurements:
    """A stretch may go either way. Of a skipped row, whatever could be read still counts."""
    table = opened.table
    ends = roles.ends(table, study.unit)
    for role, end in zip((START, END), ends, strict=True):
        blank = ~end.known & ~table.filled(role)
        table.refuse(role, blank, f"the {role.name} of the stretch is blank. Fill it in.")
    require_line(table, on_tracks, np.ones(len(table), bool))
    extents = roles.extents(on_tracks.track, *ends).only(~on_tracks.line_left_out)
    _state_counts_per_section(context, keys, opened)
    indices = opened.values.indices(table)
    if "maintenance_cost" in indices:
        message = "A section is screened by the highest cost among its stretches."
        context.findings.add(kinds.COST_NOT_SUMMED, table.file, message)
    readings = opened.values.readings(table, study.factors, extents.end > extents.start)
    _state_inapplicable(context, opened, readings)
    return Measurements(
        extents=extents,
        readings=readings,
        indices=indices,
        names_tracks=TRACK in table,
        skipped=table.skipped,
        file=table.file,
        where=table.places.__getitem__,
    )


def _state_inapplicable(
    context: Context, opened: MeasurementsTable, readings: Mapping[str, Readings]
) -> None:
    """In a recording car's export, n/a may mean that nothing was measured."""
    for name, own in readings.items():
        if len(rows := np.flatnonzero(own.colour == INAPPLICABLE)):
            role = opened.values.factors[name]
            word = opened.table.shown(role, rows[0])
            context.findings.add(
                kinds.STRETCH_NOT_APPLICABLE,
                opened.table.where(rows[0], role),
                f"{quote(word)} was read as 'does not apply', in {counted(len(rows), 'row')}.",
                facts=(name, len(rows)),
            )


def _state_counts_per_section(
    context: Context, keys: RankingStudy, opened: MeasurementsTable
) -> None:
    """Limits per section suggest counts, and the stretches of one section are not added up."""
    for name, stated in keys.factors.items():
        per_section = stated.per == PER_SECTION.value and stated.per_length is None
        if per_section and opened.values.factors[name] in opened.table:
            context.findings.add(
                kinds.PER_UNCLEAR,
                f"{context.name}, key factors.{name}",
                f"The limits of {quote(name)} are per section, but a section takes the worst "
                "value among its stretches, and not their sum.",
                facts=(name, stated.per),
                hint=f"per_length = false  # under [factors.{name}], if that is meant",
            )
