"""Cells to numbers with units, for every kind of quantity alike.

A number takes the nearest unit: its cell's, its format's, its row's, or else its column's.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from railrisk.core.errors import BadValue, quote
from railrisk.core.sums import Floats, Ints, Mask
from railrisk.inputs.finding_kinds import UNIT_UNCLEAR
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.nearest_unit import nearest_unit
from railrisk.inputs.gate.shown_digits import note_scaled_twice
from railrisk.inputs.gate.stated_units import column_unit
from railrisk.inputs.gate.unit_rules import Stated, UnitRules, units_line
from railrisk.inputs.quantities import (
    LARGEST,
    Mark,
    NoNumber,
    UnclearMark,
    parse_number,
    plain,
    settle_mark,
)
from railrisk.inputs.tables.cells import State, encode, flags
from railrisk.inputs.tables.grid import DIGITS, PER_CENT_FORMAT
from railrisk.inputs.units import MEASURES, Unit

_PLAIN = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?$"
_DOUBTFUL = r"^[+-]?[1-9]\d{0,2}\.\d{3}$"
_PREFIX = re.compile(r"([+-]?)([^\d+\-.,]+\.?\s*)?(.*)", re.DOTALL)
_ONCE = re.compile(r"(?i)^(once |(?=every ))")  # every 5 years is 1 every 5 years
_SHOWN_AS_PER_CENT = Unit(multiple=Fraction(1), share=True, text="%")


class Written(NamedTuple):
    """A number, and the unit that stands with it."""

    number: float
    unit: Unit | None = None
    evident: bool = False
    """Its form shows its unit whatever the column says, as 12+345 does."""


Special = Callable[[str, Mark, Unit | None], Written | None]
"""Reads the forms that only one kind has, from a text, the decimal mark and the column's unit."""


class Group(NamedTuple):
    """The rows that have one unit."""

    unit: Unit | None
    rows: Mask
    own: Unit | None
    """The unit of the cells themselves, if they have one."""


@dataclass(frozen=True)
class Amounts:
    """A column's numbers, as written."""

    numbers: Floats
    """NaN where there is none."""
    groups: list[Group]
    refused: Mask
    stated: Stated | None


def read_amounts(column: Column, rules: UnitRules, special: Special | None = None) -> Amounts:
    """The numbers of the rows that are asked for, grouped by their unit."""
    cells = column.cells
    if not column.todo.any():
        return Amounts(np.full(len(column), np.nan), [], np.zeros(len(column), bool), None)
    stated = column_unit(column, rules)
    outer = stated.unit if stated else None
    numbers, mark = _plain_numbers(column)

    def parse(text: str, code: int) -> Written:
        own_mark: Mark = "." if cells.stored[code] else mark
        try:
            written = special(text, own_mark, outer) if special else None
            written = written or _split(text, own_mark, rules, column.joined)
        except UnclearMark as error:
            line = 'decimal = "," or decimal = "."'
            raise BadValue(f"{error.doubt} {column.place.advice(line)}") from None
        return written._replace(evident=True) if cells.stored[code] and written.unit else written

    written, refused = column.parse(parse, column.todo & np.isnan(numbers))
    for code, one in written.items():
        numbers[code] = one.number
    by_row = cells.spread(numbers)
    filled = column.rows_in(State.VALUE) & ~refused
    groups = []
    parts = [
        (own, row_unit, rows)
        for own, own_rows in _own_units(column, rules, written, filled)
        for row_unit, rows in _row_units(column, rules, own_rows, refused)
    ]
    has_bare = any(not own.unit and not row_unit for own, row_unit, _ in parts)
    usual = next((row_unit.text for _, row_unit, _ in parts if row_unit), rules.example)
    for own, row_unit, rows in parts:
        if own.unit and row_unit and own.unit.names_another_thing(row_unit):
            message = f"{{}} is not in the row's unit, {quote(row_unit.text)}. Correct one."
            column.refuse(rows, message)
            refused |= rows
            continue
        unit = own.unit
        if not own.evident:
            unit = nearest_unit(column, rows, (unit, row_unit, outer), has_bare=has_bare)
        if unit is None:
            _note_missing_unit(column, usual, rows, filled)
        groups.append(Group(unit, rows, own.unit))
    _note_bare_minority(column, rules, groups, by_row)
    if outer and outer.multiple:
        note_scaled_twice(column, outer)
    if column.asked is not None or refused.any():
        by_row = np.where(filled & ~refused, by_row, np.nan)
    return Amounts(by_row, groups, refused, stated)


def _plain_numbers(column: Column) -> tuple[Floats, Mark]:
    """The distinct texts that Arrow can read as numbers, and the column's decimal mark."""
    cells = column.cells
    if cells.plain is not None:
        return cells.plain, column.mark
    simple = flags(pc.match_substring_regex(cells.texts, _PLAIN)) & column.todo
    mark = column.mark
    if mark in ("!", ",") or (mark == "?" and (column.todo & ~simple).any()):
        doubtful = flags(pc.match_substring_regex(cells.texts, _DOUBTFUL)) & ~cells.stored
        if mark != ",":
            telling = cells.words(column.todo & ~simple & ~cells.stored)
            pointed = flags(pc.match_substring(cells.texts, ".")) & simple
            if (pointed & ~doubtful & ~cells.stored).any():
                telling.append("0.5")
            mark = settle_mark(telling, mark)
        if mark in (",", "!"):
            simple &= ~doubtful
    numbers = np.full(len(cells.states), np.nan)
    numbers[simple] = cells.texts.filter(simple).cast(pa.float64()).to_numpy()
    numbers[np.abs(numbers) > LARGEST] = np.nan
    return numbers, mark


def _split(text: str, mark: Mark, rules: UnitRules, joined: bool) -> Written:
    """A number, and the unit before or after it."""
    body = re.sub(r"(?i)(?<=\d) in (?=\d)", "/", plain(text))
    if rules.is_rate:
        body = _ONCE.sub("1 ", body)
    if joined and re.search(r"\d \d", body) and not re.search(r"\d 1/", body):
        raise BadValue(
            f"{quote(text)} joins two numbers, which are not added up. Under `columns`, name one "
            "column that holds the whole. For miles and yards, give each header its unit."
        )
    parts = _PREFIX.fullmatch(body)
    assert parts is not None
    sign, prefix, rest = parts.groups("")
    prefix_is_unit = not prefix.strip() or (rules.parse(prefix) and not _is_bound(prefix))
    for end in range(len(rest), 0, -1):
        if rest[end - 1] not in "0123456789.)}" or rest[end : end + 1].isdigit():
            continue
        if re.match(r"[eE][-+]?\d", rest[end:]):  # an exponent belongs to its number
            continue
        unit_text = f"{prefix} {rest[end:]}".strip()
        unit = rules.parse(unit_text)
        if unit_text.isdecimal():  # 100 1000 are two numbers
            continue
        if unit_text and (
            unit is None or re.match(r"[\d.,'<>~≈≤≥-]", rest[end:]) or not prefix_is_unit
        ):
            continue
        try:
            return Written(parse_number(sign + rest[:end], mark), unit)
        except NoNumber:
            continue
    if re.match("[<>≤≥]", body):
        raise BadValue(f"{quote(text)} is a bound. Write the number that is to count, without it.")
    if lost := re.search(r"([\d.,]+) ?[x×*] ?10 ?(-\d+)", body):
        raise BadValue(f"{quote(text)} has lost its raised power. Is it {lost[1]}e{lost[2]}?")
    example = f"12, 0.15 or 1.5e-3, or with a unit like '2 {rules.example}'"
    if rules.example == "%":
        example = "12, 0.15, 15 % or 1.5e-3, with no other unit"
    raise BadValue(f"{quote(text)} is not a number that is known here. Write it like {example}.")


def _is_bound(prefix: str) -> bool:
    return bool(re.search(r"[<>~≈≤≥(]", prefix))


def _own_units(
    column: Column, rules: UnitRules, written: dict[int, Written], filled: Mask
) -> Iterator[tuple[Written, Mask]]:
    """The rows by the unit that their cell or its format gives."""
    kinds = {Written(0): 0}
    kind_of = np.zeros(len(column.cells.states), np.int32)
    for code, one in written.items():
        kind_of[code] = kinds.setdefault(one._replace(number=0), len(kinds))
    if column.cells.formats is not None:
        format_of, formats = encode(column.cells.formats)
        for number, described in enumerate(formats.to_pylist()):
            text = described.partition(DIGITS)[0]
            chosen = (format_of == number) & column.todo
            unit = _SHOWN_AS_PER_CENT if text == PER_CENT_FORMAT else rules.parse(text)
            if unit is not None:
                kind_of[chosen] = kinds.setdefault(Written(0, unit), len(kinds))
            elif text and column.units.study is None:
                message = f"The format of {{}} shows {quote(text)}, which was not taken as a unit."
                hint = "State the unit that it means, with any multiple. For example: "
                hint += units_line(column, rules.example)
                column.note(UNIT_UNCLEAR, column.rows_of(chosen), message, hint)
    if len(kinds) == 1:
        yield Written(0), filled
        return
    by_row: Ints = column.cells.spread(kind_of)
    for own, number in kinds.items():
        if (rows := filled & (by_row == number)).any():
            yield own, rows


def _row_units(
    column: Column, rules: UnitRules, rows: Mask, refused: Mask
) -> Iterator[tuple[Unit | None, Mask]]:
    """The rows by the unit that a column of units gives them."""
    units = column.units.column
    if units is None:
        yield None, rows
        return
    stated = units.rows_in(State.VALUE)
    if (rows & ~stated).any():
        yield None, rows & ~stated
    occurring = units.occurring(rows & stated)
    for code, text in zip(np.flatnonzero(occurring), units.words(occurring), strict=True):
        here = rows & (units.all_codes() == code)
        if unit := rules.parse(text):
            if unit.multiple and text.strip().casefold() in MEASURES.nouns:
                message = f"The unit {quote(text)} of {{}} may be a length. It counts as million."
                hint = "If it is one, list the column of units under `unused`."
                column.note(UNIT_UNCLEAR, here, message, hint)
            yield unit, here
        else:
            message = (
                f"the unit {quote(text)} of {{}} is not known here. Correct it, or list the "
                "column of units under `unused` and give the unit under `units`."
            )
            column.refuse(here, message)
            refused |= here


def _note_missing_unit(column: Column, example: str, rows: Mask, filled: Mask) -> None:
    """A column of units leaves these rows open, and nothing else gives their unit."""
    units = column.units.column
    if doubted := column.units.doubted:
        message = f"Column {doubted} may give the unit of {{}}, which was read as a bare number."
        column.note(UNIT_UNCLEAR, rows, message, _offer(column, example))
    if units is None:
        return
    others_have_one = (filled & units.rows_in(State.VALUE)).any()
    if not others_have_one:
        rows = rows & units.rows_in(State.PLACEHOLDER, State.DITTO, State.BROKEN)
    message = "The column of units gives none for {}, which was read as a bare number."
    column.note(UNIT_UNCLEAR, rows, message, _offer(column, example))


def _offer(column: Column, unit: str) -> str:
    return f"State its unit. If that is {quote(unit)}: {units_line(column, unit)}"


def _note_bare_minority(
    column: Column, rules: UnitRules, groups: Sequence[Group], numbers: Floats
) -> None:
    """Where most cells have a unit that converts them, a bare one may have lost it."""
    converted = [one for one in groups if one.own and one.own.size != 1]
    if not rules.family.open:  # but for a measurement, 0.45 beside 12 % can only be 45 %
        converted = [one for one in converted if one.own and not one.own.share]
    for bare in (one for one in groups if one.unit is None and converted):
        if sum(one.rows.sum() for one in converted) >= bare.rows.sum():
            message = "{} was read as a bare number, though other cells of its column have a unit."
            rows = bare.rows & (numbers != 0)
            usual = converted[0].own.text if converted[0].own else rules.example
            column.note(UNIT_UNCLEAR, rows, message, _offer(column, usual))


def scaled(numbers: Floats, factor: Fraction) -> Floats:
    """Numbers times a factor. Dividing keeps 15 % exactly what 0.15 is."""
    if factor == 1:
        return numbers
    if max(factor.numerator, factor.denominator) > 10**15:
        return numbers * float(factor)
    return numbers * float(factor.numerator) / float(factor.denominator)
