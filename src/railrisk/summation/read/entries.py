"""Reads what the rows of a hazard log are about."""

import re

import numpy as np

from railrisk.core.errors import counted, listing, quote
from railrisk.inputs import gate
from railrisk.inputs.study import Context
from railrisk.summation.model.names import Names
from railrisk.summation.model.table import Entries, Principle
from railrisk.summation.read import columns, finding_kinds
from railrisk.summation.read.assessments import names_of
from railrisk.summation.read.spellings import Spellings

_NO_CASCADE = re.compile(r"(?i)(does )?(no|non)[ -]cascad|(does not|not|none|unlikely)\b")
# Where a cell names two, the later one counts, since it closes less.
_PRINCIPLES = {
    Principle.CODE_OF_PRACTICE.value: ("codes of practice", "CoP", "code"),
    Principle.REFERENCE_SYSTEM.value: (
        "reference systems",
        "similar reference system",
        "similar reference systems",
        "similar system",
        "reference",
        "SRS",
        "RS",
    ),
    Principle.EXPLICIT_ESTIMATE.value: (
        "explicit risk estimation",
        "explicit risk estimate",
        "explicit estimation",
        "explicit",
        "ERE",
    ),
}


def read_entries(context: Context, table: gate.Table, spellings: Spellings) -> Entries:
    """The texts of each row."""
    subsets = {column: _names(table, role) for column, role in columns.SUBSET.items()}
    for names in subsets.values():
        spellings.learn(names.texts)
    hazard = names_of(table.read(columns.HAZARD))
    ids = names_of(table.read(columns.ID))
    if not ids.given.all():
        numbered = Names(np.arange(len(table)), [f"row {row}" for row in table.rows.tolist()])
        ids = ids.or_else(hazard).or_else(numbered)
    if columns.ID in table:
        table.note(
            finding_kinds.REPEATED_ROW,
            columns.ID,
            table.repeated(),
            "This row repeats an earlier one. Both are counted.",
            subject=ids.__getitem__,
            facts=ids.__getitem__,
        )
    split = _without_denials(_names(table, columns.SPLIT))
    ticked = split.where(lambda name: len(name) > 1 and gate.is_yes(name))
    table.note(finding_kinds.SPLIT_UNNAMED, columns.SPLIT, ticked, "{} names no event.")
    cascade = _cascades(context, table)
    table.refuse(
        columns.CASCADE,
        cascade.given & split.given,
        "a row is split or cascading, not both. Clear one.",
    )
    blank = Names.repeated("", len(table))
    return Entries(
        file=Names.repeated(table.file, len(table)),
        row=table.rows,
        id=ids,
        hazard=hazard,
        split=split,
        cascade=cascade,
        principle=_principles(context, table, ids),
        evidence=names_of(table.read(columns.EVIDENCE)),
        part=blank,
        path=blank,
        carried={header: names_of(cells) for header, cells in table.carried.items()},
        **subsets,
    )


def _names(table: gate.Table, role: columns.Role) -> Names:
    return names_of(table.read(role.holding(gate.Name(gate.Names()))))


def _without_denials(names: Names) -> Names:
    """Rows that say "no" are not linked, least of all with each other.

    Among three or more names, 0 and N are names too.
    """
    two_way = len([name for name in names.texts if name]) <= 2

    def denies(name: str) -> bool:
        if len(name) > 1:
            return gate.is_no(name)
        return two_way and (name == "0" or gate.is_no(name))

    return names.renamed(lambda name: "" if denies(name) else name)


def _cascades(context: Context, table: gate.Table) -> Names:
    """A column of yes and no says that rows cascade, but not which belong together."""
    written = _names(table, columns.CASCADE)
    names = _without_denials(written).renamed(lambda name: "" if _NO_CASCADE.match(name) else name)
    has_denials = bool((written.given & ~names.given).any())
    is_only_name = len([name for name in names.texts if len(name) == 1]) == 1

    def is_a_tick(name: str) -> bool:
        """1, x or y may be a name among other such. Alone, it is a yes; 1 only beside a denial."""
        if len(name) > 1:
            return gate.is_yes(name)
        return is_only_name and (has_denials if name == "1" else gate.is_yes(name))

    ticked = names.where(is_a_tick)
    if ticked.any():
        ticks = sorted(names.distinct(ticked))
        context.findings.add(
            finding_kinds.CASCADE_UNNAMED,
            table.where(int(ticked.argmax()), columns.CASCADE),
            f"{listing(map(quote, ticks))} names no cascade, in {counted(ticked.sum(), 'row')}.",
            facts=(ticks, int(ticked.sum())),
        )
    return names.renamed(lambda name: "" if is_a_tick(name) else name)


def _principles(context: Context, table: gate.Table, ids: Names) -> Names:
    vocabulary = context.vocabulary("principle of risk acceptance", _PRINCIPLES)
    labels = table.read(columns.PRINCIPLE.holding(gate.Label(vocabulary, others=True)))
    table.note(
        finding_kinds.PRINCIPLE_UNKNOWN,
        columns.PRINCIPLE,
        labels.other,
        "{} is none of the three principles.",
        subject=ids.__getitem__,
        facts=lambda row: table.shown(columns.PRINCIPLE, row),
    )
    return Names(np.where(labels.known, labels.index + 1, 0), ["", *_PRINCIPLES])
