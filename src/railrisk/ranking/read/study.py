"""Reads a ranking study: its keys, and then its tables together."""

from collections import ChainMap
from dataclasses import dataclass, replace
from fractions import Fraction

from railrisk.core.errors import BadValue, listing, quote, refuse
from railrisk.core.progress import progress
from railrisk.inputs import gate
from railrisk.inputs.quantities import parse_number
from railrisk.inputs.study import Context, check, open_study
from railrisk.ranking.model.colours import COLOURS
from railrisk.ranking.model.study import PER_SECTION, Budget, Factor, Period, Rule, Study
from railrisk.ranking.read import finding_kinds as kinds
from railrisk.ranking.read import records
from railrisk.ranking.read.codes import Codes
from railrisk.ranking.read.factors import read_factor
from railrisk.ranking.read.inspections import INSPECTIONS, read_inspections
from railrisk.ranking.read.keys import RankingStudy
from railrisk.ranking.read.measurements import (
    MeasurementsTable,
    open_measurements,
    read_measurements,
)
from railrisk.ranking.read.named_sections import named_sections
from railrisk.ranking.read.position_units import state_assumed_units
from railrisk.ranking.read.sections import (
    SectionsTable,
    open_sections,
    read_sections,
    refuse_sections,
)
from railrisk.ranking.read.similar_names import state_similar_names
from railrisk.ranking.read.track_classes import CLASS, TrackClasses
from railrisk.ranking.read.tracks import (
    OnTracks,
    read_tracks,
    require_track_column,
    state_joint_tracks,
)

_NEEDS_A_STUDY = (
    "Measurements and defect records need a study with each factor's limits: "
    "`railrisk init ranking DIR --from FILE` writes one."
)


@dataclass
class _Opened:
    """The study's tables, with their columns found."""

    sections: SectionsTable | None = None
    records: gate.Table | None = None
    inspections: gate.Table | None = None
    measurements: MeasurementsTable | None = None

    def by_name(self) -> dict[str, gate.Table]:
        tables = {
            "sections": self.sections.table if self.sections else None,
            "records": self.records,
            "inspections": self.inspections,
            "measurements": self.measurements.table if self.measurements else None,
        }
        return {name: table for name, table in tables.items() if table is not None}

    def by_name_alone(self) -> list[str]:
        """The tables whose rows name one of the user's sections, and have no position."""
        if self.sections is None or self.records is None or records.has_positions(self.records):
            return []
        return ["records"]

    @property
    def has_classes(self) -> bool:
        return self.sections is not None and CLASS in self.sections.table

    def header_of(self, factor: str) -> str | None:
        """Of the factor's column, in the sections table or among the measurements."""
        for opened in (self.sections, self.measurements):
            if opened is not None and opened.values.factors[factor] in opened.table:
                return opened.table.title(opened.values.factors[factor])
        return None


def read_keys(context: Context, budget: str | None, sheet: str | None) -> RankingStudy:
    """The study's keys. A `budget` from the command line replaces the study's."""
    keys = open_study(context, "ranking", "sections", sheet)
    if budget is not None:
        with context.problems.at("--budget"):
            amount = parse_number(budget)
            if amount < 0:
                raise BadValue(f"{quote(budget)} is negative. Give 0 or more.")
            keys["budget"] = amount
    return check(RankingStudy, keys, context)


def read_study(context: Context, keys: RankingStudy) -> Study:
    """All the tables but the works."""
    study = None
    with context.problems.at():
        study = _read(context, keys, _open(context, keys))
    context.problems.check()
    gate.release_memory()
    assert study is not None
    if not study.factors:
        message = f"no column holds a colour ({listing(COLOURS)}). {_NEEDS_A_STUDY}"
        raise refuse(context.name, message)
    return study


def _open(context: Context, keys: RankingStudy) -> _Opened:
    tables = keys.tables
    progress("reading the tables")
    opened = _Opened()
    if tables.sections is not None:
        opened.sections = open_sections(context, keys, tables.sections)
    if tables.records is not None:
        opened.records = gate.read_table(context, tables.records, records.RECORDS)
    if tables.inspections is not None:
        opened.inspections = gate.read_table(context, tables.inspections, INSPECTIONS)
    if tables.measurements is not None:
        opened.measurements = open_measurements(context, keys, tables.measurements)
    return opened


def _read(context: Context, keys: RankingStudy, opened: _Opened) -> Study:
    classes = TrackClasses(context, keys)
    factors = _factors(context, keys, opened, classes)
    tracks, on_tracks = read_tracks(opened.by_name(), opened.by_name_alone())
    for name, table in opened.by_name().items():
        if name != "sections":
            state_joint_tracks(context, table, tracks, on_tracks[name].track)
    state_similar_names(context, tracks)
    budget = None
    if keys.budget is not None:
        budget = Budget(keys.budget, keys.currency, keys.cost_per_length)
    study = Study(
        unit=keys.unit,
        section_length=keys.length,
        factors=factors,
        rule=Rule(
            base=Fraction(str(keys.base)),
            mean=keys.rule == "mean",
            thresholds={str(level): start for level, start in keys.thresholds.items()},
            ties_by_records=keys.tie_break == "records",
        ),
        controls=_controls(context, keys, opened, classes),
        period=Period(keys.period.first, keys.period.last) if keys.period else None,
        budget=budget,
        tracks=tracks,
        sections=None,
    )
    if opened.sections is not None:
        track = on_tracks["sections"].track
        require_track_column(opened.sections.table, tracks, track)
        sections = read_sections(
            context,
            keys,
            opened.sections,
            factors=factors,
            classes=classes,
            tracks=tracks,
            track=track,
        )
        study = replace(study, sections=sections)
    if opened.records is not None:
        study = _with_records(context, keys, opened.records, study, on_tracks["records"])
    if opened.inspections is not None:
        runs = read_inspections(context, keys, opened.inspections, study, on_tracks["inspections"])
        study = replace(study, inspections=runs)
    if opened.measurements is not None:
        if opened.sections is not None:
            opened.measurements.values.follow(opened.sections.values)
        along = read_measurements(
            context, keys, opened.measurements, study, on_tracks["measurements"]
        )
        study = replace(study, measurements=along)
    _check_sections(context, opened, study)
    state_assumed_units(context, opened.by_name().values(), keys.unit)
    units = [own.values.index_units for own in (opened.sections, opened.measurements) if own]
    return replace(study, index_units=dict(ChainMap(*units)))


def _factors(
    context: Context, keys: RankingStudy, opened: _Opened, classes: TrackClasses
) -> tuple[Factor, ...]:
    """The study's own in its order, and then the other columns of colours."""
    factors = []
    for name, stated in keys.factors.items():
        with context.problems.at(f"{context.name}, key factors.{name}"):
            header = opened.header_of(name)
            if header is None and opened.records is None:
                files = listing(table.file for table in opened.by_name().values())
                raise BadValue(
                    f"there is no column for the factor {quote(name)} in {files}. "
                    "Rename one, or set `column` for the factor."
                )
            if stated.classes and not opened.has_classes:
                raise BadValue(
                    "its limits differ by track class. Give the sections table a `class` column."
                )
            factors.append(read_factor(context, keys, name, classes, header=header))
    if opened.records is not None and len(factors) < len(keys.factors):
        context.problems.check()  # or each of its records would be refused as well
    if opened.records is not None and not any(factor.counted for factor in factors):
        raise refuse(
            context.name,
            "no factor is counted from the records. Add [factors.NAME] with its `limits` for each.",
        )
    claimed = opened.sections.colours.claimed if opened.sections else {}
    return (*factors, *(Factor(name, name) for name in claimed))


def _controls(
    context: Context, keys: RankingStudy, opened: _Opened, classes: TrackClasses
) -> dict[str, dict[str, float]]:
    where = f"{context.name}, key screening"
    if keys.screening and not (opened.sections or opened.measurements):
        raise refuse(where, "it needs the indices, in a sections or a measurements table. Add one.")
    if len(keys.screening) > 1 and not opened.has_classes:
        raise refuse(where, "it needs a sections table with a `class` column. Add one.")
    try:
        by_class = classes.respelt(keys.screening)
    except BadValue as error:
        raise refuse(where, str(error)) from None
    return {
        name: {index: value for index, value in controls if value != "n/a"}
        for name, controls in by_class.items()
    }


def _with_records(
    context: Context, keys: RankingStudy, table: gate.Table, study: Study, on_tracks: OnTracks
) -> Study:
    chosen = records.choose_records(table, Codes(context, keys, study.factors), study.period)
    if study.sections is None and records.SECTION in table:
        if records.has_positions(table) and study.section_length is not None:
            message = "The sections are cut by position, so the records' own sections do not count."
            context.findings.add(kinds.NOT_NEEDED, table.file, message)
        else:
            study = replace(study, sections=named_sections(table, study, chosen.matters, on_tracks))
    read = records.read_records(context, table, study, chosen, on_tracks)
    period = study.period
    if period and not keys.tables.inspections and (read.day.known & ~period.holds(read.day)).all():
        message = f"no record lies from {period.first} to {period.last}. Correct `period`."
        context.problems.add(table.file, message)
    return replace(study, records=read, ignored_codes=chosen.ignored)


def _check_sections(context: Context, opened: _Opened, study: Study) -> None:
    """What lies along the line needs sections that do, and a count per length needs a length."""
    along: list[str] = [
        name for name in ("inspections", "measurements") if name in opened.by_name()
    ]
    sections = study.sections
    if sections is None:
        if study.section_length is None:
            raise refuse(
                context.name,
                f"the {listing(opened.by_name())} need sections. "
                'Set section_length = "1 km", or name a sections table.',
            )
        return
    per_length = [one.name for one in study.factors if one.counted and one.per is not PER_SECTION]
    per_section = 'or set per = "section" for ' + listing(per_length) + "."
    if opened.sections is None:
        if along:
            message = f"the {along[0]} need sections with positions. Name a sections table."
            raise refuse(context.name, message)
        if per_length and study.section_length is None:
            message = f"the sections have no length. Set `section_length`, {per_section}"
            raise refuse(context.name, message)
        return
    if opened.records is not None and records.SECTION not in opened.records:
        along.insert(0, "records")
    if along:
        message = f"{{}} needs a `start`, and an `end` or a `length`, to take {along[0]}. Add them."
        refuse_sections(opened.sections.table, ~sections.extents.placed, message)
    elif per_length:
        message = f"{{}} has no length to count records by. Give it a `length`, {per_section}"
        refuse_sections(opened.sections.table, ~sections.length.known, message)
