"""The columns that no role takes. Each is declared by the study, or reported."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from railrisk.core.errors import listing, nearest, quote
from railrisk.inputs.finding_kinds import COLUMN_ABSENT, COLUMN_IGNORED, COLUMN_REPEATED
from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.length_kinds import Length
from railrisk.inputs.gate.odd_rows import Serving
from railrisk.inputs.gate.place import toml
from railrisk.inputs.gate.titles import find_columns, remark, without_remark
from railrisk.inputs.tables.cells import State
from railrisk.inputs.tables.grid import letter
from railrisk.inputs.text import fits, key


@dataclass(frozen=True)
class SeenColumn:
    """A column as it stands in the file, for code that decides what it is."""

    body: Body
    number: int
    role: str | None
    """The name of the role that has it."""

    @property
    def letter(self) -> str:
        """As the spreadsheet names it."""
        return letter(self.number)

    @property
    def title(self) -> str:
        """Its header."""
        return self.body.header.title(self.number)

    @property
    def name(self) -> str:
        """Its header, without the remark."""
        return without_remark(self.title)

    @property
    def remark(self) -> str:
        """What its header has in brackets, or else what a row of units says."""
        return remark(self.title) or self.body.units_row.get(self.number, "").strip("()[]")

    @property
    def reference(self) -> str:
        """How a study names it: by its header, or by its letter if that is not enough."""
        return reference_to(self.body, self.number)

    @property
    def empty(self) -> bool:
        """Whether it holds nothing."""
        return not self.body.has_content(self.number)

    @property
    def painted(self) -> bool:
        """Whether it is empty, but has cells that are filled with colour."""
        return self.body.grid.filled.get(self.number, -1) > self.body.header.last and self.empty

    def words(self, most: int = 2000) -> list[str]:
        """Its distinct texts, without blanks and placeholders."""
        return self._words(self.body.cells(self.number).states == State.VALUE, most)

    def counts(self, most: int = 2000) -> dict[str, int]:
        """How many rows have each of its distinct texts, without blanks and placeholders."""
        cells = self.body.cells(self.number)
        rows = np.bincount(cells.all_codes(), minlength=len(cells.states)) * cells.are_values
        counts: Counter[str] = Counter()
        for code in np.flatnonzero(rows)[:most].tolist():
            counts[cells.texts[code].as_py()] += int(rows[code])
        return dict(counts)

    def matching(self, pattern: str, most: int = 2000) -> list[str]:
        """Its distinct texts that match a pattern for words, in any case."""
        return self._words(self.body.cells(self.number).matching(pattern), most)

    def _words(self, chosen: Any, most: int) -> list[str]:
        cells = self.body.cells(self.number)
        if not chosen.any():
            return []
        codes = np.flatnonzero(chosen & cells.occurring())[:most]
        return list(dict.fromkeys(cells.texts.take(codes).to_pylist()))


def listed_columns(body: Body, references: Sequence[str]) -> list[int]:
    """The columns that a list under `unused` or `carry` names."""
    names = body.header.names
    found = {number for text in references for number in find_columns(text, names)}
    patterns = [text for text in references if "*" in text]
    found |= {number for number in body.numbers if any(fits(names[number], p) for p in patterns)}
    return sorted(found)


def account_for(
    body: Body, taken: Collection[int], free_roles: Sequence[str], serving: Serving
) -> None:
    """Put each column on record that is not `taken`, and report those that nothing explains."""
    place = body.place
    carried = listed_columns(body, place.ref.carry)
    declared = listed_columns(body, place.ref.unused)
    spare = [number for number in body.numbers if number not in taken and number not in carried]
    provisional = place.context.is_provisional(f"tables.{place.table}.unused")
    unexplained = [
        number
        for number in spare
        if (provisional or number not in declared) and body.has_content(number)
    ]
    body.reading.carried = [body.named(number) for number in carried]
    body.reading.unused = [body.named(number) for number in unexplained]
    body.reading.declared_unused = [
        body.named(number) for number in spare if number in declared and number not in unexplained
    ]
    if unexplained:
        place.context.sources.unread_columns[place.file] = body.reading.unused
        _note_unused(body, unexplained, declared, free_roles, serving)
    for reference in place.ref.carry:
        if not listed_columns(body, [reference]):
            place.note(COLUMN_ABSENT, f"There is no column {quote(reference)}.", facts=reference)


def _note_unused(
    body: Body,
    numbers: Sequence[int],
    declared: Collection[int],
    free_roles: Sequence[str],
    serving: Serving,
) -> None:
    place = body.place
    one = len(numbers) == 1
    message = (
        f"{'This column holds' if one else 'These columns hold'} something, and "
        f"{'does' if one else 'do'} not count: {listing(map(body.named, numbers), len(numbers))}."
    )
    hints = []
    for number in numbers:
        if role := _meant_role(body.header.title(number), free_roles):
            message += f" Is {quote(body.header.title(number))} meant to be `{role}`?"
            hints.append(f"To count it: {place.columns_advice(role, reference_to(body, number))}")
        elif role := _continued_role(body, number, serving):
            message += f" Is {quote(body.header.title(number))} a part of `{role}`?"
            both = [reference_to(body, number - 1), reference_to(body, number)]
            hints.append(f"To count it: {place.columns_advice(role, both)}")
    new = [reference_to(body, number) for number in numbers if number not in declared]
    if new:
        hints.append(place.advice(f"unused = {toml([*place.ref.unused, *new])}"))
    else:
        hints.append(f'Check them, and take "tables.{place.table}.unused" out of `provisional`.')
    titles = [body.header.title(number) for number in numbers]
    place.note(COLUMN_IGNORED, message, facts=titles, hint=" ".join(hints))


def reference_to(body: Body, number: int) -> str:
    """How a study names a column: by its header, or by its letter if that is not enough."""
    title = body.header.title(number)
    clear = "*" not in title and find_columns(title, body.header.names) == [number]
    return title if clear else f"${letter(number)}"


def _meant_role(title: str, roles: Sequence[str]) -> str | None:
    """A role that a header misspells, or names among other words."""
    words = set(re.findall(r"[^\W_]+", title.casefold()))
    words |= {word.removesuffix("s") for word in words}
    named = [role for role in roles if set(role.split("_")) <= words]
    return nearest(title.replace(" ", "_"), roles, 0.8) or max(named, key=len, default=None)


def _continued_role(body: Body, number: int, serving: Serving) -> str | None:
    """The role on the left, if a column holds its units, or chains that follow its miles."""
    for role in serving.get(number - 1, ()):
        if role.kind.has_unit and len(body.header.roles[role.name]) == 1:
            column = SeenColumn(body, number, None)
            texts = column.words(20)
            is_part = isinstance(role.kind, Length) and role.kind.is_unit(column.title)
            if is_part or (texts and all(map(role.kind.is_unit, texts))):
                return role.name
    return None


def note_repeated_names(body: Body, roles: Mapping[str, Sequence[int]]) -> None:
    """A column that counts may have a namesake, unless the study tells them apart by letter."""
    header = body.header
    lettered = [text for text in [*body.place.ref.unused, *body.place.ref.carry] if text[:1] == "$"]
    settled = {number for role in header.lettered for number in roles.get(role, ())}
    settled |= set(listed_columns(body, lettered))
    used = {number for numbers in roles.values() for number in numbers}
    alike = defaultdict(list)
    for number in body.numbers:
        if header.title(number) and number not in settled:
            alike[key(header.title(number))].append(number)
    for numbers in alike.values():
        if len(numbers) > 1 and used.intersection(numbers):
            title = header.title(numbers[0])
            message = f"The columns {listing(map(letter, numbers))} are all called {quote(title)}."
            body.place.note(COLUMN_REPEATED, message, facts=(title, len(numbers)))
