"""The keys of a ranking study."""

import datetime
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from railrisk.inputs.key_types import Amount, Model, Share, Text, Words
from railrisk.inputs.matrices import MatrixKeys
from railrisk.inputs.quantities import METRES, measure
from railrisk.inputs.study import Study, TableFile
from railrisk.ranking.model.study import PER_SECTION

UNITS = {METRES[unit]: unit for unit in ("km", "m", "mi", "ch", "yd", "ft")}


class Length(NamedTuple):
    """A length that a study states."""

    value: float
    unit: str

    def in_unit(self, unit: str) -> float:
        """The same length in another unit."""
        return self.value if unit == self.unit else self.value * METRES[self.unit] / METRES[unit]


def length_of(text: str) -> Length:
    """Reads "200 m", and a bare unit as one of it."""
    stated = f"1 {text}" if text.strip().lower() in METRES else text
    value, unit = measure(stated, METRES, "'1 km', '200 m' or '1 mi'")
    if not 1e-6 <= value <= 1e6 or METRES[unit] not in UNITS:
        raise ValueError(f"'{text}' is no usable length. Give one above zero, in km, m or mi.")
    return Length(value, UNITS[METRES[unit]])


def _a_length(text: str) -> str:
    length_of(text)
    return text


def _a_length_or_section(text: str) -> str:
    if text.strip().lower() == PER_SECTION.value:
        return PER_SECTION.value
    try:
        return _a_length(text)
    except ValueError as error:
        raise ValueError(f'{error} Or write "section".') from None


def _one_consequence_class(value: Any) -> Any:
    return {"": value} if isinstance(value, list) else value


Three = Annotated[list[float], Field(min_length=3, max_length=3)]
LimitKeys = Annotated[
    dict[str, Three],
    BeforeValidator(_one_consequence_class, json_schema_input_type=Three | dict[str, Three]),
    Field(min_length=1),
]
Day = Annotated[datetime.date, Field(strict=False)]
Control = float | Literal["n/a"]


class FactorKeys(Model):
    """How a factor's measurements become colours. Without limits or a matrix, it holds colours."""

    title: Text = ""
    """As reports print it."""
    column: Text = ""
    """Its header in a table, or its word in the records, if that is not the factor's own name."""
    codes: Words = []
    """Its further words in the records. * stands for any text."""
    unit: Text = ""
    """Of its limits, like "mm" or "%"."""
    limits: LimitKeys | None = None
    """Where yellow, orange and red start; or such a row for each consequence class."""
    classes: dict[str, LimitKeys] = {}
    """Track class = its own limits."""
    matrix: MatrixKeys | None = None
    """Colours by frequency (`likelihood`) and consequence (`severity`), in place of limits."""
    worse: Literal["more", "less"] = "more"
    """Whether a greater or a smaller measurement is the worse."""
    per: Annotated[Text, AfterValidator(_a_length_or_section)] | None = None
    """What its limits for counts are per: a length like "1 km", or "section"."""
    per_length: bool | None = None
    """True if its column holds counts, which are divided by the length; false if it holds rates."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        tables = list(self.classes.values())
        if self.limits:
            tables.append(self.limits)
        if self.matrix and (tables or self.worse == "less"):
            raise ValueError('a `matrix` goes with neither limits nor worse = "less". Keep one.')
        if self.per_length and self.per == PER_SECTION.value:
            raise ValueError('`per_length` contradicts per = "section". Keep one.')
        if any(list(limits) == ["limits"] for limits in self.classes.values()) and self.limits:
            raise ValueError("give a class its limits directly, like classes.main = [1, 2, 3].")
        if len({tuple(sorted(limits)) for limits in tables}) > 1:
            raise ValueError(
                "its track classes differ in their consequence classes. Give each the same ones."
            )
        for limits in tables:
            for row in limits.values():
                self._check_order(row)
        return self

    def _check_order(self, row: list[float]) -> None:
        opening = f"the limits {row} are for yellow, orange and red, and must"
        if self.worse == "more" and any(low > high for low, high in pairwise(row)):
            raise ValueError(f'{opening} rise. If less is worse, set worse = "less".')
        if self.worse == "less" and any(high < low for high, low in pairwise(row)):
            raise ValueError(f"{opening} fall, since less is worse.")


class ControlKeys(Model):
    """The control values of one track class. "n/a" leaves an index out."""

    passenger_speed: Control
    """At least."""
    freight_speed: Control
    """At least."""
    maintenance_cost: Control
    """At most, per km."""
    tonnage: Control
    """At most, since overhaul."""
    residual_life: Control
    """At least, in years."""


class PeriodKeys(Model):
    """The records and inspection runs to count, both days included."""

    first: Day = Field(alias="from")
    last: Day = Field(alias="to")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.last < self.first or not 1900 <= self.first.year <= self.last.year <= 2200:
            raise ValueError(
                "the period must run forwards, within the years 1900 to 2200. Correct its dates."
            )
        return self


class TableKeys(Model):
    """The study's tables."""

    sections: TableFile | None = None
    """Your own sections. Without them, each track is cut into pieces of `section_length`."""
    records: TableFile | None = None
    """Defects that were found."""
    inspections: TableFile | None = None
    """The stretches in which defects were looked for."""
    measurements: TableFile | None = None
    """Values of factors or screening indices, each for a stretch of track."""
    works: TableFile | None = None
    """Smaller works that the programme may choose."""


class RankingStudy(Study):
    """The overhaul priority of track sections."""

    kind: Literal["ranking"]
    section_length: Annotated[Text, AfterValidator(_a_length)] | None = None
    """Like "1 km". Positions and lengths are in its unit. Without it the unit is km."""
    factors: dict[str, FactorKeys] = {}
    """Name = how its measurements become colours."""
    ignore: Words = []
    """Codes in the records that are not to count. * stands for any text."""
    period: PeriodKeys | None = None
    """Without it, all records and runs count."""
    screening: dict[str, ControlKeys] = {}
    """Track class = its control values."""
    base: Annotated[float, Field(ge=1.01, le=100)] = 2
    """How many times as important each colour is as the one before."""
    rule: Literal["urran", "mean"] = "urran"
    """Rank by the paper's R, or by the plain mean of the weights."""
    thresholds: dict[Literal["tolerable", "undesirable", "intolerable"], Share] = {}
    """Level = the R at which it starts, like "2/15"."""
    tie_break: Literal["column", "records"] = "column"
    """What decides between sections with the same colours."""
    budget: Amount | None = None
    """The money for a programme of works."""
    currency: Text = ""
    """Of the budget and the costs."""
    cost_per_length: Amount | None = None
    """Of an overhaul, per km or other unit of `section_length`, where a section has no `cost`."""
    geometry: str | None = None
    """A GeoJSON file of LineStrings, with `line`, `start`, `end` and perhaps `track`."""
    tables: TableKeys

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        tables = self.tables
        if not (tables.sections or tables.records or tables.measurements):
            raise ValueError(
                "there is nothing to rank. "
                "Name `sections`, `records` or `measurements` under [tables]."
            )
        if self.period and not (tables.records or tables.inspections):
            raise ValueError(
                "`period` needs a records table or an inspections table. Name one, or delete it. "
                "To choose among measurements, set `only` for their table."
            )
        if self.tie_break == "records" and not tables.records:
            raise ValueError('tie_break = "records" needs a records table. Name one, or delete it.')
        return self

    @property
    def length(self) -> float | None:
        """Of a section, in `unit`."""
        return length_of(self.section_length).value if self.section_length else None

    @property
    def unit(self) -> str:
        """Of positions and lengths."""
        return length_of(self.section_length).unit if self.section_length else "km"
