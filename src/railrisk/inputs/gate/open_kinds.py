"""The kinds of number whose unit the study chooses: money, harm and measurements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
import pyarrow as pa

from railrisk.core.errors import BadValue, listing, quote
from railrisk.core.sums import Floats, Mask
from railrisk.inputs import units
from railrisk.inputs.finding_kinds import UNIT_UNCLEAR, UNITS_DISAGREE
from railrisk.inputs.gate.amounts import Amounts, Group, scaled
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.quantity import Quantity
from railrisk.inputs.gate.unit_rules import UnitRules, units_line
from railrisk.inputs.gate.values import Losses, Numbers, Texts
from railrisk.inputs.quantities import settle_mark, unit_name
from railrisk.inputs.tables.cells import State
from railrisk.inputs.units import Noun, Unit

_HARMS = ("fatalities", "deaths", "lives", "injuries", "FWI", "equivalent fatalities")


def _note_three_decimals(column: Column, rows: Mask) -> None:
    """Whole units of money have no third decimal, so 5.000 may be five thousand."""
    if column.mark != "?":
        return
    cells = column.cells
    doubtful = cells.matching(r"^\D*[1-9]\d{0,2}\.\d{3}\D*$") & ~cells.stored & column.todo
    if doubtful.any() and settle_mark(cells.words(column.todo & ~cells.stored), "?") == "?":
        message = "The point in {} may group thousands. It was read as a decimal point."
        hint = column.place.advice('decimal = "," or decimal = "."')
        column.note(UNIT_UNCLEAR, rows & column.rows_of(doubtful), message, hint)


@dataclass(frozen=True)
class Money(Quantity[Numbers]):
    """An amount in `currency`, which may have a multiple: kEUR. No currency is ever converted."""

    currency: str = ""

    @cached_property
    def _target(self) -> Unit:
        if not self.currency:
            return Unit()
        return units.MONEY.parse(self.currency) or Unit(noun=Noun(self.currency))

    @cached_property
    def rules(self) -> UnitRules:
        family = units.MONEY
        if self.currency and not family.parse(self.currency):
            family = family.with_nouns([self.currency])
        return UnitRules(family, self.currency or "EUR", letters="kK")

    def convert(self, column: Column, group: Group, numbers: Floats) -> Floats:
        unit = group.unit
        if not (unit or self._target).multiple:
            _note_three_decimals(column, group.rows)
        if unit is None:
            return numbers
        if unit.noun and self._target.noun and unit.noun != self._target.noun:
            message = f"{{}} is in {unit.noun.base}, and was taken as {self._target.noun.base}."
            column.note(UNITS_DISAGREE, group.rows, message)
        return scaled(numbers, unit.size / self._target.size)

    def read(self, column: Column) -> Numbers:
        amounts = self.amounts(column, self.currency)
        priced = [group for group in amounts.groups if group.unit and group.unit.noun]
        priced.sort(key=lambda group: int(group.rows.argmax()))
        found = [_base(group.unit) for group in priced]
        refused = amounts.refused
        for group in priced:
            if _base(group.unit) != found[0]:
                message = "{} is in another currency than the cells above it. Use one."
                column.refuse(group.rows, message)
                refused = refused | group.rows
        numbers = self.numbers(column, replace(amounts, refused=refused))
        if amounts.groups:
            self._compare(column, (priced or amounts.groups)[0].unit or Unit())
        return replace(numbers, unit=found[0] if found else "")

    def _compare(self, column: Column, unit: Unit) -> None:
        """A study's costs are set against each other, so their columns' units must agree."""
        seen = column.place.context.money_units
        for name, other in seen.items():
            multiple = unit.multiple or other.multiple or self._target.multiple
            lacks_multiple = Unit() in (unit, other) and multiple != self._target.multiple
            if lacks_multiple or (unit.names_another_thing(other) and not self.currency):
                ours, theirs = (quote(one.text) if one.text else "no unit" for one in (unit, other))
                column.place.note(
                    UNITS_DISAGREE,
                    f"These costs have {ours}, and those in {name} have {theirs}.",
                    where=column.name,
                    facts=(column.role, ours, theirs),
                    hint="Give each column its unit under `units`. No currency is converted.",
                )
        seen[column.name] = unit


def _base(unit: Unit | None) -> str:
    return unit.noun.base if unit and unit.noun else ""


@dataclass(frozen=True)
class Loss(Quantity[Losses]):
    """An amount of harm in any unit. One of the study's `units` comes back as it is written."""

    units: Sequence[str] = ()

    @cached_property
    def rules(self) -> UnitRules:
        own = [name for name in self.units if name and not units.MONEY.parse(name)]
        family = units.MONEY.with_nouns([*own, *_HARMS])
        return UnitRules(family, next(filter(None, self.units), "EUR"), letters="kK")

    def amounts(self, column: Column, default: str = "") -> Amounts:
        """Any word in a column of units, or in the study, is a unit."""
        named = [column.units.study or ""]
        if (cells := column.units.column) is not None:
            named += cells.words(cells.occurring() & (cells.states == State.VALUE))
        new = [name for name in named if units.tokens(name) and not self.rules.parse(name)]
        if new:
            return Quantity.amounts(Loss([*self.units, *new]), column, default)
        return super().amounts(column, default)

    def _target(self, unit: Unit | None) -> Unit:
        """The study's own unit of the same noun, or else the bare noun."""
        own = [self.rules.parse(name) for name in self.units]
        if unit is None or unit.noun is None:
            main = own[0] if own and unit and unit.multiple else None
            return Unit(multiple=main.multiple if main else None)
        for name, target in zip(self.units, own, strict=True):
            if target and target.noun == unit.noun:
                return target.written(unit_name(name))
        return Unit(noun=unit.noun, text=unit.noun.base)

    def convert(self, column: Column, group: Group, numbers: Floats) -> Floats:
        unit = group.unit or (self.rules.parse(self.units[0]) if self.units else None)
        if unit and unit.is_money and not unit.multiple:
            _note_three_decimals(column, group.rows)
        if group.unit is None:
            return numbers
        return scaled(numbers, group.unit.size / self._target(group.unit).size)

    def read(self, column: Column) -> Losses:
        amounts = self.amounts(column)
        numbers = self.numbers(column, amounts)
        names = [""]
        codes = np.zeros(len(column), np.int32)
        multiples = np.ones(len(column))
        cell_multiples = np.ones(len(column))
        for group in [*self._without_numbers(column, numbers), *amounts.groups]:
            target = self._target(group.unit)
            codes[group.rows] = len(names)
            names.append(target.text)
            if group.own and group.own.multiple:
                of_column = (
                    amounts.stated.unit.size / target.size if amounts.stated else Fraction(1)
                )
                multiples[group.rows] = float(of_column)
                cell_multiples[group.rows] = float(group.own.multiple / target.size / of_column)
            elif group.unit:
                multiples[group.rows] = float(group.unit.size / target.size)
        stated = replace(numbers.presence, known=np.array([*map(bool, names)])[codes])
        return Losses(
            numbers.presence,
            numbers.values,
            assumed=numbers.assumed,
            units=Texts(stated, pa.array(names), codes),
            multiples=multiples,
            cell_multiples=cell_multiples,
        )

    def _without_numbers(self, column: Column, numbers: Numbers) -> list[Group]:
        """A row whose harm is a label has the unit that its column of units gives it."""
        cells = column.units.column
        if cells is None:
            return []
        stated = cells.occurring(~numbers.known) & (cells.states == State.VALUE)
        groups = []
        for code, text in zip(np.flatnonzero(stated), cells.words(stated), strict=True):
            unit = self.rules.parse(text) or Unit(noun=Noun(text))
            groups.append(Group(unit, (cells.all_codes() == code) & ~numbers.known, None))
        return groups


@dataclass(frozen=True)
class Measurement(Quantity[Numbers]):
    """A number in `unit`, the unit of its limits. Without one, it stays in the column's own."""

    unit: str = ""
    signed: bool = False
    takes_shares = True

    @cached_property
    def rules(self) -> UnitRules:
        family = units.MEASURES
        if units.tokens(self.unit) and not family.parse(self.unit):
            family = family.with_nouns([self.unit])
        return UnitRules(family, self.unit or "mm", letters="mt", free=not self.unit)

    def convert(self, column: Column, group: Group, numbers: Floats) -> Floats:
        unit = group.unit
        target = self.rules.parse(self.unit)
        if unit is None or unit == target:
            return numbers
        if target is None:
            if unit.share:
                message = "{} was read as a fraction of 1, since the limits have no unit."
                hint = 'If they are in per cent, set unit = "%" for the factor.'
                column.note(UNIT_UNCLEAR, group.rows, message, hint)
            return scaled(numbers, unit.multiple or Fraction(1))
        if (factor := _factor(unit, target)) is not None:
            return scaled(numbers, factor)
        if group.own and not group.own.share:
            raise BadValue(
                f"{{}} is not in {quote(self.unit)}, the unit of its limits. Correct it."
            )
        message = (
            f"{{}} is in {quote(unit.text)}, and was held against limits in {quote(self.unit)}."
        )
        column.note(UNITS_DISAGREE, group.rows, message, units_line(column, self.unit))
        return scaled(numbers, unit.size) if group.own else numbers

    def read(self, column: Column) -> Numbers:
        amounts = self.amounts(column, self.unit)
        kind = self if self.unit else replace(self, unit=self._found(column, amounts))
        return replace(kind.numbers(column, amounts), unit=kind.unit)

    def _found(self, column: Column, amounts: Amounts) -> str:
        """The unit that the column or its cells give, where the limits have none."""
        if amounts.stated:
            return amounts.stated.unit.text
        found = [group.unit for group in amounts.groups if group.unit and not group.unit.share]
        if len(set(found)) > 1 or any(not self.is_unit(unit.text) for unit in found):
            worded = np.any([group.rows for group in amounts.groups if group.unit], axis=0)
            column.refuse(
                worded,
                f"the column has {listing(quote(unit.text) for unit in found)} beside its numbers, "
                "and their limits have no unit. Which is theirs? "
                + units_line(column, found[0].text),
            )
            return ""
        return found[0].text if found else ""


def _factor(unit: Unit, target: Unit) -> Fraction | None:
    """What turns numbers of one unit into another; None if they measure different things."""
    if unit.share != target.share:
        return None
    if unit.per is None and unit.noun is None:
        unit = unit.completed_by(target.without_multiple())
    counted = not any(
        noun and noun in units.MEASURES.nouns.values() for noun in (unit.noun, target.noun)
    )
    same_noun = _base(unit) == _base(target) or (counted and None in (unit.noun, target.noun))
    same_per = (unit.per and unit.per.base) == (target.per and target.per.base)
    return unit.size / target.size if same_noun and same_per else None
