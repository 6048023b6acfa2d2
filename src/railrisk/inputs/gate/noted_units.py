"""Titles and notes give no column its unit. But they are searched for one, which is a doubt."""

from collections.abc import Sequence
from itertools import pairwise

from railrisk.core.errors import quote
from railrisk.inputs.finding_kinds import UNIT_UNCLEAR
from railrisk.inputs.gate.column import Column
from railrisk.inputs.gate.unit_rules import THING, Stated, UnitRules, find_unit, units_line
from railrisk.inputs.units import CURRENCIES, MONEY, TIMES, tokens


def check_notes(column: Column, rules: UnitRules, whole: Stated | None) -> None:
    """A title like "All costs in kEUR" may be the only place where the unit stands."""
    for note in (*column.units.above, *column.units.elsewhere):
        words = tokens(note[:300])
        unit, _ = find_unit(words, rules)
        if unit and not unit.per and rules.is_rate and _names_currency(words):
            continue  # the multiple is that of the money
        if unit is None or len(unit.text) < 2:
            if _hints_at_unit(words, rules, whole):
                _note_remark(column, note, "")
                return
            continue
        only_counts = not unit.noun or not unit.noun.base
        is_default = unit.size == 1 and only_counts and (rules.strict or not unit.per)
        if is_default:
            continue
        if whole and (unit.share or unit.multiple in (None, whole.unit.multiple)):
            continue
        if whole and unit.names_another_thing(whole.unit):
            continue
        example = rules.parse(rules.example)
        if example and unit.noun and (example.size, example.noun) == (unit.size, unit.noun):
            continue
        _note_remark(column, note, unit.completed_by(whole.unit).text if whole else unit.text)
        return


def _names_currency(words: Sequence[str]) -> bool:
    return any((unit := MONEY.of_tokens([word])) and unit.noun for word in words)


def _hints_at_unit(words: Sequence[str], rules: UnitRules, whole: Stated | None) -> bool:
    """Like "Period: 1 month" over rates, or "Costs in lakhs" over amounts."""
    if rules.is_rate and not (whole and whole.unit.per):
        times = [TIMES[word] for word in words if len(word) > 2 and word in TIMES]
        per_something = "per" in words[:-1] and not times  # per shift
        return per_something or any(time.size != 1 or not rules.strict for time in times)
    if rules.family.letters and not (whole and whole.unit.multiple):
        return any(
            (following == "in" and (THING.fullmatch(one) or THING.fullmatch(one[:-1])))
            or (one == "t" and following in CURRENCIES)
            for one, following in pairwise(words)
        )
    return False


def _note_remark(column: Column, note: str, unit: str) -> None:
    where = "Above the numbers" if note in column.units.above else "In the file"
    message = (
        f"{where} stands {quote(note)}, which may give this column's unit. "
        "The numbers were read without it."
    )
    hint = "If that is about this column, state its whole unit. "
    hint += units_line(column, unit) if unit else "It goes under `units`, in the study."
    facts = (column.role, note)
    column.place.note(UNIT_UNCLEAR, message, where=column.name, facts=facts, hint=hint)
