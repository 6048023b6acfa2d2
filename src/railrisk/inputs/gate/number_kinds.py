"""The kinds of number that have one fixed unit: counts, fractions, rates and durations."""

import fractions
import re
from dataclasses import dataclass, replace

import numpy as np

from railrisk.core.errors import BadValue, quote
from railrisk.core.sums import Floats, Mask
from railrisk.inputs import units
from railrisk.inputs.finding_kinds import FACTOR_UNCLEAR, UNIT_UNCLEAR
from railrisk.inputs.gate.amounts import Amounts, Group, Written, scaled
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.quantity import Quantity
from railrisk.inputs.gate.titles import remark, without_remarks
from railrisk.inputs.gate.unit_rules import UnitRules, rate_or_time_advice, units_line
from railrisk.inputs.gate.values import Likelihoods, Numbers
from railrisk.inputs.quantities import Mark
from railrisk.inputs.tables.cells import State
from railrisk.inputs.units import Unit

Exact = fractions.Fraction
_WHAT_REMAINS = re.compile(
    r"((severity|consequence|likelihood|frequency|probability) )?(factor|multiplier|remaining)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Number(Quantity[Numbers]):
    """A number without a unit."""

    signed: bool = False
    takes_shares = True

    @property
    def rules(self) -> UnitRules:
        return UnitRules(units.NUMBERS, "%")

    def read(self, column: Column) -> Numbers:
        return self.numbers(column, self.amounts(column))


@dataclass(frozen=True)
class Count(Quantity[Numbers]):
    """A whole number of things."""

    @property
    def rules(self) -> UnitRules:
        return UnitRules(units.COUNTS, "thousand")

    def faults(self, values: Floats) -> list[tuple[Mask, str]]:
        broken = np.abs(values - np.round(values)) > 1e-9
        return [*super().faults(values), (broken, "{} is not a whole number. Give a count.")]

    def read(self, column: Column) -> Numbers:
        numbers = self.numbers(column, self.amounts(column))
        return replace(numbers, values=np.round(numbers.values))


def _stored_fractions(column: Column, amounts: Amounts) -> Amounts:
    """A workbook keeps 15 % as 0.15, and may have lost the format that shows it.

    So under a header with %, its bare numbers are per cent only if one of them is above 1.
    """
    stated = amounts.stated
    if stated is None or stated.unit.multiple != Exact(1, 100) or column.units.study is not None:
        return amounts
    groups = []
    for group in amounts.groups:
        stored = group.rows & column.cells.spread(column.cells.stored)
        if group.own or not group.unit or not stored.any() or (amounts.numbers[stored] > 1).any():
            groups.append(group)
            continue
        message = "{} may be a fraction or per cent. It was read as a fraction, which is larger."
        column.note(UNIT_UNCLEAR, stored, message, units_line(column, group.unit.text))
        groups.append(Group(group.unit.without_multiple(), stored, None))
        groups.append(group._replace(rows=group.rows & ~stored))
    return replace(amounts, groups=groups)


@dataclass(frozen=True)
class Fraction(Quantity[Numbers]):
    """A probability, a share or a factor: 15 % is 0.15."""

    takes_fractions = True
    takes_shares = True

    @property
    def rules(self) -> UnitRules:
        return UnitRules(units.NUMBERS, "%")

    def read(self, column: Column) -> Numbers:
        return self.numbers(column, _stored_fractions(column, self.amounts(column)))


@dataclass(frozen=True)
class Multiplier(Fraction):
    """The share that remains. Under any other name, it may be the share that is taken away."""

    def read(self, column: Column) -> Numbers:
        name = without_remarks(column.title).replace("_", " ").strip()
        if not column.named_by_letter and not _WHAT_REMAINS.fullmatch(name):
            advice = column.place.columns_advice(column.role, f"${column.letter}")
            hint = f"If that is right: {advice}"
            message = "{} was read as the share that remains, and not as what is taken away."
            column.note(FACTOR_UNCLEAR, column.rows_in(State.VALUE), message, hint)
        return super().read(column)


def _as_rate(unit: Unit) -> Unit | None:
    """Over a column of rates, a bare time is what they are per."""
    if unit.noun is None:
        return unit
    return None if unit.per else replace(unit, noun=None, per=unit.noun)


def _per_hour(column: Column, group: Group, numbers: Floats) -> Floats:
    """Rates, or the times between events, as rates per hour."""
    unit = group.unit
    if unit is None:
        return numbers
    if unit.between and unit.per:
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / scaled(numbers, (unit.multiple or 1) * unit.per.size)
    if unit.per and units.DURATIONS.parse(unit.text):
        message = (
            f"{{}} has the unit {quote(unit.text)}, and may be the time between events. "
            f"It was read as a rate, per {unit.text}."
        )
        rows = group.rows
        if group.own and group.own.per:  # typed in a cell, it is 1/10 years or has been refused
            rows = rows & column.cells.spread(column.cells.stored)
        column.note(UNIT_UNCLEAR, rows, message, rate_or_time_advice(column, unit.text))
    return scaled(numbers, unit.size)


@dataclass(frozen=True)
class Rate(Quantity[Numbers]):
    """How often something happens, per hour."""

    takes_fractions = True
    takes_shares = True

    @property
    def rules(self) -> UnitRules:
        return UnitRules(units.RATES, "per hour", fits=_as_rate, letters="hH", strict=True)

    def special(self, text: str, mark: Mark, unit: Unit | None) -> Written | None:  # noqa: ARG002
        return _no_bare_time(text)

    def convert(self, column: Column, group: Group, numbers: Floats) -> Floats:
        return _per_hour(column, group, numbers)

    def read(self, column: Column) -> Numbers:
        amounts = self.amounts(column, "per hour")
        for group in amounts.groups:
            _note_shares(column, group)
        return self.numbers(column, amounts)


def _note_shares(column: Column, group: Group) -> None:
    """A share of something, like 0.1 % or 1 in 1000, is no rate unless a time goes with it."""
    if group.unit and group.unit.per:
        return
    rows = group.rows
    if not (group.unit and group.unit.share):
        rows = rows & column.rows_of(column.cells.matching(r"\d ?(in|/) ?\d"))
    message = "{} looks like a share, and states no time. It was read as a rate per hour."
    column.note(UNIT_UNCLEAR, rows, message, units_line(column, "per hour"))


def _no_bare_time(text: str) -> Written | None:
    """In a cell, "5 years" is a time between events rather than a rate."""
    words = units.tokens(text)
    if (
        words
        and words[-1] in units.TIMES
        and not {"per", "/", "a", "an", "every", "in"} & {*words[:-1]}
    ):
        raise BadValue(f"{quote(text)} is not a rate. Write it like '6 /h' or '2 per year'.")
    return None


@dataclass(frozen=True)
class Likelihood(Quantity[Likelihoods]):
    """A probability or an expected number; or a rate, where a time is stated."""

    takes_fractions = True
    takes_shares = True

    @property
    def rules(self) -> UnitRules:
        return UnitRules(units.RATES, "per year", fits=_as_rate, letters="h")

    def special(self, text: str, mark: Mark, unit: Unit | None) -> Written | None:  # noqa: ARG002
        return _no_bare_time(text)

    def convert(self, column: Column, group: Group, numbers: Floats) -> Floats:
        return _per_hour(column, group, numbers)

    def read(self, column: Column) -> Likelihoods:
        amounts = _stored_fractions(column, self.amounts(column))
        numbers = self.numbers(column, amounts)
        hourly = np.zeros(len(column), bool)
        per_hours = np.ones(len(column))
        shares = np.zeros(len(column), bool)
        for group in amounts.groups:
            if group.unit and group.unit.per:
                hourly |= group.rows & numbers.known
                in_hours = group.unit.per.size in (10**6, 10**9)  # FIT is a multiple of per hour
                per_hours[group.rows] = 1 if in_hours else float(group.unit.per.size)
            elif group.unit and group.unit.share:
                shares |= group.rows & numbers.known
        return Likelihoods(
            numbers.presence,
            numbers.values,
            "",
            numbers.assumed,
            hourly=hourly,
            per_hours=per_hours,
            shares=shares,
        )


@dataclass(frozen=True)
class Duration(Quantity[Numbers]):
    """A time above zero, in hours. A bare number needs a `default` unit."""

    default: str = ""

    @property
    def rules(self) -> UnitRules:
        return UnitRules(units.DURATIONS, "h", letters="shHdy", strict=True)

    def convert(self, column: Column, group: Group, numbers: Floats) -> Floats:
        unit = group.unit or Unit()
        if unit.noun is None:
            if not self.default:
                advice = f"Or state the column's. If that is hours: {units_line(column, 'h')}"
                if said := remark(column.title):
                    advice = f"The header's {quote(said)} is no known unit. {advice}"
                raise BadValue(
                    f"{{}} has no unit. Write it like '25 y', '12 h' or '90 s'. {advice}"
                )
            unit = replace(unit, noun=units.TIMES[self.default])
        return scaled(numbers, unit.size)

    def faults(self, values: Floats) -> list[tuple[Mask, str]]:
        unusable = (values <= 1e-12) | (values >= 1e15)
        return [(unusable, "{} is no usable duration. Give one above zero.")]

    def read(self, column: Column) -> Numbers:
        return self.numbers(column, self.amounts(column, self.default))
