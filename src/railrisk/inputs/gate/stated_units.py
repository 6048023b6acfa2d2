"""The unit of a whole column: from the study, a row of units, or the header.

Whatever a header says beyond its role's name is either taken as the unit, or reported.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from railrisk.core.errors import quote
from railrisk.inputs.finding_kinds import UNIT_UNCLEAR, UNITS_DISAGREE
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.noted_units import check_notes
from railrisk.inputs.gate.place import toml
from railrisk.inputs.gate.titles import remarks, without_remarks
from railrisk.inputs.gate.unit_rules import (
    THING,
    Stated,
    UnitRules,
    find_unit,
    rate_or_time_advice,
    units_line,
)
from railrisk.inputs.placeholders import is_open, is_placeholder
from railrisk.inputs.text import key
from railrisk.inputs.units import (
    COUNTS,
    CURRENCIES,
    NUMBERS,
    TIMES,
    Noun,
    Unit,
    says_how_often,
    tokens,
)

_LIKE_A_UNIT = re.compile(
    r"\bper\b|/|[%‰$€£¥^]|\b[x×] ?1\d|\b\d*000|\de-?\d|\blog ?10\b", re.IGNORECASE
)
_HOW_OFTEN = re.compile(
    r"(?!likely|supply|assembly)[a-z]{4,}ly|[a-z]+nn[iu]al|p[hdwmy]|pro|je|par|por|pr"
)
_TIME_BETWEEN = re.compile(
    r"(?i)(?<![a-z])(interval|between|return.?period|headway|mt[bt][a-z]{1,3}(?![a-z]))"
)
_JOINT = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")  # in FreqPerHour and LossKEUR
_SUNKEN_POWER = re.compile(r"(?<![\d.,])10 ?[-−–](?=\d(?!\d))")  # x10-3, as a CSV file has it
_RANGE = re.compile(r"0(\.0)? ?(-|–|to|\.\.+) ?1(\.0)?")
# What a header may say of a rate or an amount with no bearing on its unit. Any other word may have.
_QUALIFIER = re.compile(
    r"before|after|initial|current|residual|pre|post|(un)?mitigated|mitigation|controls|total|mean"
    r"|average|max(imum)?|worst|case|estimated|expected|achieved|required|in"
)
_LINKS = ("of", "to", "from", "with", "without", "it")  # what follows says what the thing is of


class _Said(NamedTuple):
    """What one place says about the unit."""

    source: str
    unit: Unit | None
    leftover: str
    """What was not understood, and may be a unit."""


def column_unit(column: Column, rules: UnitRules) -> Stated | None:
    """The unit of the column's bare numbers, if anything states one."""
    places = [*_from_row(column.units.row, rules), *_from_header(column, rules)]
    stated = [Stated(said.unit, said.source) for said in places if said.unit]
    if column.units.study is not None:
        return _from_study(column, rules, stated)
    if rules.free:
        return stated[0] if stated else None
    whole = _combined(column, stated)
    if rules.is_rate and not (whole and whole.unit.between):
        _refuse_times_between(column, whole)
    for said in places:
        _check(column, rules, said, whole)
    check_notes(column, rules, whole)
    return whole


def _refuse_times_between(column: Column, whole: Stated | None) -> None:
    """Under a header like MTBF (h), a number may be the reverse of a rate."""
    said = _TIME_BETWEEN.search(column.units.header)
    usual = "years" if said and "period" in said[0].casefold() else "hours"
    time = whole.unit.text if whole else usual
    bare_numbers = column.cells.matching(r"^[^a-z/]*(e[-+]?\d+)?$") & column.todo
    if said and time.casefold() in TIMES and bare_numbers.any() and column.units.column is None:
        raise column.place.stop(
            f"the header says {quote(said[0])}, so the numbers may be the times between events. "
            + rate_or_time_advice(column, time),
            where=column.name,
        )


def _from_study(column: Column, rules: UnitRules, others: Sequence[Stated]) -> Stated:
    text = column.units.study or ""
    unit = Unit() if text.strip() in ("", "1", "-") else rules.parse(text)
    if unit is None:
        place = column.place
        raise place.stop(
            f"{quote(text)} is no unit of this column. Write it like {toml(rules.example)}.",
            where=f"{place.context.name}, key tables.{place.table}.units.{column.role}",
        )
    for other in others:
        if other.unit == Unit(noun=Noun("")):  # a word for what is counted
            continue
        in_miles = unit.noun and other.unit.noun and unit.noun.base.startswith("mi.")
        same_noun = not other.unit.noun or not unit.noun or other.unit.noun.base == unit.noun.base
        if len(other.unit.text) > 1 and (
            other.unit.size != unit.size or not (same_noun or in_miles)
        ):
            if other.unit.completed_by(unit) == unit:
                continue
            message = (
                f"The study gives the unit {quote(text)}, and {other.source} says "
                f"{quote(other.unit.text)}. The study's was taken."
            )
            facts = (column.role, text, other.unit.text)
            column.place.note(UNITS_DISAGREE, message, where=column.name, facts=facts)
    return Stated(unit, "the study")


def _combined(column: Column, stated: Sequence[Stated]) -> Stated | None:
    if not stated:
        return None
    unit, source = stated[0]
    for other in stated[1:]:
        if unit.contradicts(other.unit):
            raise column.place.stop(
                f"{source} gives the unit {quote(unit.text)}, and {other.source} "
                f"{quote(other.unit.text)}. Which is right? {units_line(column, unit.text)}",
                where=column.name,
            )
        unit = unit.completed_by(other.unit)
    return Stated(unit, source)


def _says_something(text: str) -> bool:
    """A dash says that there is no unit, but TBC that something is still open."""
    return is_open(text) or not is_placeholder(text)


def _from_row(text: str, rules: UnitRules) -> list[_Said]:
    text = text.strip()
    if text[:1] in ("(", "["):
        text = text.strip("()[] ")
    return [_remark(text, rules, "the row of units")] if _says_something(text) else []


def _from_header(column: Column, rules: UnitRules) -> list[_Said]:
    header = column.units.header
    name = key(column.units.own_name)
    said = [
        _remark(text, rules, "the header")
        for text in remarks(header)
        if _says_something(text) and not (len(text) > 2 and _names_role(text, name, rules))
    ]
    return [*said, _name(without_remarks(header), rules, name, has_remark=bool(said))]


def _names_role(remark: str, name: str, rules: UnitRules) -> bool:
    """Whether a remark is a part of the role's name, as in Severity value (after)."""
    return key(remark) in name and not (rules.parse(remark) or _LIKE_A_UNIT.search(remark))


def _remark(text: str, rules: UnitRules, source: str) -> _Said:
    """A text that should be a unit, all of it."""
    text = _SUNKEN_POWER.sub("10^-", text)
    if unit := rules.parse(text):
        return _Said(source, unit, "")
    if _RANGE.fullmatch(text):
        return _Said(source, None, "")
    unit, rest = find_unit(tokens(text), rules)
    return _Said(source, unit, text if rest or not unit else "")


def _name(text: str, rules: UnitRules, own_name: str, *, has_remark: bool) -> _Said:
    """A header without its remarks: a name, with perhaps a unit in it."""
    words = tokens(_JOINT.sub(" ", _SUNKEN_POWER.sub("10^-", text)))
    is_all_name = key(text) == own_name and "per" not in words[1:-1]
    if rules.free and is_all_name:  # a factor may be called Twist in
        return _Said("the header", None, "")
    unit, rest = find_unit(words, rules)
    if unit and len(unit.text) == 1 and unit.text.isalpha():
        letters = re.findall(rf"(?i)(?<![^\W_]){re.escape(unit.text)}(?![^\W_])", text)
        unit = rules.parse(letters[-1]) if letters else unit
    ends_in_letter = len(words) > 1 and len(words[-1]) == 1 and words[-1].isalpha() and not unit
    in_something = len(rest) > 2 and rest[-2] == "in"  # Loss in lakhs
    how_often = "h" in rules.family.per and not unit and any(map(_HOW_OFTEN.fullmatch, rest))
    names_time = rules.is_rate and any(len(word) > 1 and word in TIMES for word in rest)
    inches = rest[-1:] == ["in"] and "in" in rules.family.nouns
    suspect = _LIKE_A_UNIT.search(" ".join(rest)) or ends_in_letter or how_often
    suspect = suspect or ((in_something or names_time or inches) and not unit)
    suspect = suspect or (len(rest) > 1 and rest[0] in ("log", "lg", "ln"))
    if rules.family.letters:  # an annual loss is not that of one accident
        suspect = suspect or any(says_how_often(word) or _ends_in_unit(word) for word in rest)
        suspect = suspect or "unit" in rest  # nor is a unit cost that of the whole
    if rules.family.letters or (rules.is_rate and not unit and not has_remark):
        suspect = suspect or _trails_unknown_word(rest, rules)
    suspect = suspect or (rules.is_rate and _qualifies_period(words))
    if rules.is_rate and not unit and not has_remark:  # Incidents 2019-2023 are of five years
        suspect = suspect or any(word.isdecimal() for word in rest)
    is_excused = key(text) == own_name and not inches
    return _Said("the header", unit, text.strip() if suspect and not is_excused else "")


def _qualifies_period(words: Sequence[str]) -> bool:
    """Whether a word that is not understood comes right before one like annual, as semi does."""
    return any(
        says_how_often(word) and before.isalpha() and not _is_known(before)
        for before, word in pairwise(words)
    )


def _is_known(word: str) -> bool:
    return bool(THING.fullmatch(word) or _QUALIFIER.fullmatch(word)) or word in _LINKS


def _ends_in_unit(word: str) -> bool:
    """Whether a currency or a multiple is run into a name, as in LOSSKEUR and CostkEUR."""
    with_currency = len(word) > 3 and word[-3:] in CURRENCIES
    return with_currency or (word[-1] in "km" and THING.fullmatch(word[:-1]) is not None)


def _trails_unknown_word(words: Sequence[str], rules: UnitRules) -> bool:
    """Whether a word that is not understood follows the name, as in "Loss INR lakh".

    The name ends at the first word for such a thing, or else it is the first word.
    """
    names = [place for place, word in enumerate(words) if THING.fullmatch(word)]
    for before, word in pairwise(words[min(names, default=0) :]):
        if word in _LINKS and not rules.is_rate:  # a period may come last, but not a multiple
            break
        if word.isalpha() and not _is_known(word) and before not in _LINKS:
            return True
    return False


def _check(column: Column, rules: UnitRules, said: _Said, whole: Stated | None) -> None:
    taken = f"as {quote(whole.unit.text)}" if whole else "without it"
    hint = units_line(column, whole.unit.text if whole else rules.example)
    text = said.leftover
    if said.unit and len(said.unit.text) == 1 and said.unit.text.isalpha():
        if said.unit.text in rules.letters:
            return
        text = said.unit.text
        if rules.strict and said.unit.per:
            raise column.place.stop(
                f"the letter ({text}) may be a unit, or mean something else. "
                + units_line(column, rules.example),
                where=column.name,
            )
    if not text:
        return
    if rules.strict and whole is None and _LIKE_A_UNIT.search(text):
        raise column.place.stop(
            f"{said.source} says {quote(text)}, which is no unit that is known here. "
            f"Convert the numbers, unless they are in a known unit all the same. Then: {hint}",
            where=column.name,
        )
    message = (
        f"{said.source.capitalize()} says {quote(text)}, which may bear on the unit. "
        f"The numbers were read {taken}."
    )
    if whole is None and rules.family in (NUMBERS, COUNTS):  # their examples would scale them
        hint = units_line(column, "1")
    hint = f"Convert the numbers, or state their unit. Only if this is all of it: {hint}"
    facts = (column.role, text, taken)
    column.place.note(UNIT_UNCLEAR, message, where=column.name, facts=facts, hint=hint)
