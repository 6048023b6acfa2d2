"""The kinds of value that are written in words: names, labels, arguments and dates."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from railrisk.core.errors import BadValue, quote
from railrisk.core.findings import Said
from railrisk.core.sums import Ints, Mask
from railrisk.inputs import placeholders
from railrisk.inputs.dates import (
    may_be_half_swapped,
    may_start_with_year,
    parse_date,
    settle_order,
    stated_order,
)
from railrisk.inputs.finding_kinds import (
    DATES_UNCLEAR,
    LABEL_CONFLICT,
    LABEL_REMARK,
    NAMES_APART,
    NAMES_MERGED,
    NO_ARGUMENT,
    PLACEHOLDER,
)
from railrisk.inputs.gate.column import Column, ValueKind
from railrisk.inputs.gate.legends import check_labels, is_legend
from railrisk.inputs.gate.values import Arguments, Dates, Item, Items, Labels, Presence, Texts
from railrisk.inputs.labels import Interpretation, Vocabulary
from railrisk.inputs.tables.cells import State, whole
from railrisk.inputs.text import fold

_JOINING = re.compile(r"(?<=[^\W\d_])[-_.\u2010-\u2015]+|[-_.\u2010-\u2015]+(?=[^\W\d_])")
_NONE = "^(none|nil)$"
_REFERS_BACK = r"^\(?(same|as before|same as .*|(see|as|as per|as for) (row|line) \d+)\)?\.?$"


def texts_of(column: Column, presence: Presence, distinct: Any = None) -> Texts:
    """The column's texts, or others in their place, in the rows that are known."""
    cells = column.cells
    distinct = cells.texts if distinct is None else distinct
    if presence.known.all():
        return Texts(presence, distinct, cells.codes)
    codes = np.where(presence.known, cells.all_codes(), np.int32(len(distinct)))
    return Texts(presence, pa.concat_arrays([whole(distinct), pa.array([""])]), codes)


def _marked(column: Column, codes: Iterable[int]) -> Mask:
    """The rows that have one of these distinct texts."""
    chosen = np.zeros(len(column.cells.states), bool)
    chosen[list(codes)] = True
    return column.rows_of(chosen)


def _spread(column: Column, numbers: Mapping[int, int]) -> Ints:
    """Each row's number, from those of the distinct texts; 0 where there is none."""
    dtype = np.min_scalar_type(-max(numbers.values(), default=0) - 1)
    lookup = np.zeros(len(column.cells.states), dtype)
    lookup[list(numbers)] = list(numbers.values())
    spread = column.cells.spread(lookup)
    return spread if column.asked is None else spread * column.asked


@dataclass(frozen=True)
class Prose(ValueKind[Texts]):
    """Free text, which is shown and never judged."""

    def takes(self, text: str, required: bool) -> bool:  # noqa: ARG002
        return True

    @property
    def is_words(self) -> bool:
        return True

    def read(self, column: Column) -> Texts:
        return texts_of(column, column.presence())


class Names:
    """Spellings that differ only in case or spacing are one name, and the first stands for all.

    The `standard` names are merged without a finding. With `numbers`, 1, 01 and 1.0 are one name.
    """

    def __init__(self, standard: Iterable[str] = (), numbers: bool = False) -> None:
        self._standard = {fold(name): name for name in standard}
        self._numbers = numbers
        self._first: dict[str, str] = {}
        self._unjoined: dict[str, str] = {}

    def meaning(self, spelling: str, column: Column) -> str:
        """The name that a spelling stands for."""
        folded = fold(spelling)
        if standard := self._standard.get(folded.replace("_", "")):
            return standard
        if self._numbers:
            folded = re.sub(r"^0*(\d+?)([.,]0+)?$", r"\1", folded)
        name = self._first.setdefault(folded, spelling)
        if name != spelling:
            message = f"{quote(spelling)} is taken to be {quote(name)}."
            column.place.note(NAMES_MERGED, message, where=column.name, facts=(spelling, name))
        alike = self._unjoined.setdefault(_JOINING.sub("", folded), name)
        if alike != name:
            message = f"{quote(name)} and {quote(alike)} are taken to be two different things."
            column.place.note(NAMES_APART, message, where=column.name, facts=(name, alike))
        return name


@dataclass(frozen=True)
class Name(ValueKind[Texts]):
    """The name of something. `names` merges its spellings, across tables too."""

    names: Names | None = None

    def takes(self, text: str, required: bool) -> bool:
        """Where a name is required, even TBD has to serve as one."""
        return required and placeholders.is_placeholder(text)

    @property
    def is_words(self) -> bool:
        return True

    def read(self, column: Column) -> Texts:
        refers_back = column.rows_of(column.cells.matching(_REFERS_BACK))
        column.refuse(refers_back, "{} refers to another row, and is no name. Write the name out.")
        nothing = None if column.required else column.rows_of(column.cells.matching(_NONE))
        presence = column.presence(refers_back, unknown=nothing)
        if self.names is None:
            return texts_of(column, presence)
        texts = column.cells.texts.to_pylist()
        for code in np.flatnonzero(column.todo).tolist():
            texts[code] = self.names.meaning(texts[code], column)
        return texts_of(column, presence, pa.array(texts, pa.string()))


@dataclass(frozen=True)
class Argument(ValueKind[Arguments]):
    """A source, a reason or an argument. `claims` are words for what it should show."""

    claims: Sequence[str] = ()

    def read(self, column: Column) -> Arguments:
        words, _ = column.parse(lambda text, _: text)
        void = [
            code for code, text in words.items() if not placeholders.is_argument(text, self.claims)
        ]
        denials = [code for code in void if placeholders.is_denial(words[code], self.claims)]
        rows = _marked(column, void)
        column.note(NO_ARGUMENT, rows, "{} supports nothing, and counts as a blank.")
        texts = texts_of(column, column.presence(unknown=rows))
        return Arguments(texts.presence, texts.distinct, texts.codes, _marked(column, denials))


@dataclass(frozen=True)
class Label(ValueKind[Labels]):
    """A label of a scale. With `others`, a word that the scale lacks is marked, and not refused."""

    vocabulary: Vocabulary = field(default_factory=lambda: Vocabulary("label", {}, {}))
    others: bool = False

    def takes(self, text: str, required: bool) -> bool:  # noqa: ARG002
        return self.vocabulary.find(text) is not None

    def understands(self, remark: str, column: Column) -> bool:  # noqa: ARG002
        return is_legend(remark, self.vocabulary)

    def read(self, column: Column) -> Labels:
        read, refused = column.parse(lambda text, _: self._interpret(text))
        meanings = {code: meaning for code, meaning in read.items() if meaning is not None}
        other = _marked(column, read.keys() - meanings.keys())
        self._note_conflicts(column, meanings)
        check_labels(column, self.vocabulary)
        remarks = [
            code for code, meaning in meanings.items() if meaning.remark and not meaning.conflict
        ]
        message = f"Only the {self.vocabulary.what} at the start counts of {{}}."
        column.note(LABEL_REMARK, _marked(column, remarks), message)
        index = _spread(column, {code: meaning.label for code, meaning in meanings.items()})
        return Labels(column.presence(refused, unknown=other), index, other)

    def _interpret(self, text: str) -> Interpretation | None:
        try:
            return self.vocabulary.interpret(text)
        except BadValue:
            if self.others:
                return None
            raise

    def _note_conflicts(self, column: Column, meanings: Mapping[int, Interpretation]) -> None:
        conflicts = [code for code, meaning in meanings.items() if meaning.conflict]
        rows = np.flatnonzero(_marked(column, conflicts))

        def said(row: int) -> Said:
            text = column.cells[row]
            label = self.vocabulary.labels[meanings[column.cells.code(row)].label]
            message = f"{quote(text)} is read as {label}."
            return Said(column.where(row), message, facts=(column.role, text, label))

        column.place.context.findings.extend(LABEL_CONFLICT, map(said, map(int, rows)), len(rows))


def _items(column: Column, parse: Callable[[str], Item]) -> Items[Item]:
    values, refused = column.parse(lambda text, _: parse(text))
    codes = _spread(column, {code: position for position, code in enumerate(values)})
    return Items(column.presence(refused), list(values.values()), codes)


@dataclass(frozen=True)
class Parsed(ValueKind[Items[Item]], Generic[Item]):
    """Text in a syntax of its own, such as a formula. `parse` may raise BadValue.

    A text that `claims` accepts is parsed even if it looks like a placeholder or a number.
    """

    parse: Callable[[str], Item]
    claims: Callable[[str], object] | None = None

    def takes(self, text: str, required: bool) -> bool:  # noqa: ARG002
        return self.claims is not None and bool(self.claims(text))

    def read(self, column: Column) -> Items[Item]:
        return _items(column, self.parse)


@dataclass(frozen=True)
class NameList(ValueKind[Items[tuple[str, ...]]]):
    """Several names in one cell, with any of `separators` between them."""

    separators: str = ";"

    def read(self, column: Column) -> Items[tuple[str, ...]]:
        return _items(column, self._split)

    def _split(self, text: str) -> tuple[str, ...]:
        parts = re.split(f"[{re.escape(self.separators)}\n]", text)
        names = tuple(part.strip() for part in parts if part.strip())
        if not names:
            raise BadValue(f"{quote(text)} names nothing. Fill it in, or clear it.")
        return names


@dataclass(frozen=True)
class LabelList(ValueKind[Items[tuple[int, ...]]]):
    """Several labels in one cell. A word of `everything` stands for all of them."""

    vocabulary: Vocabulary = field(default_factory=lambda: Vocabulary("label", {}, {}))
    everything: Sequence[str] = ()

    def takes(self, text: str, required: bool) -> bool:  # noqa: ARG002
        return self.vocabulary.find(text) is not None

    def read(self, column: Column) -> Items[tuple[int, ...]]:
        return _items(column, self._split)

    def _split(self, text: str) -> tuple[int, ...]:
        if (label := self.vocabulary.find(text)) is not None:
            return (label,)
        if fold(text) in map(fold, self.everything):
            return tuple(range(len(self.vocabulary.labels)))
        words = [word for word in re.split(r"\s*[;,+&\n]\s*", text) if word]
        if not words:
            raise BadValue(f"{quote(text)} names no {self.vocabulary.what}. List them with ;.")
        return tuple(sorted(set(map(self.vocabulary.exactly, words))))


@dataclass(frozen=True)
class Date(ValueKind[Dates]):
    """A day."""

    def understands(self, remark: str, column: Column) -> bool:  # noqa: ARG002
        return stated_order(remark) is not None

    def read(self, column: Column) -> Dates:
        texts = column.cells.words(column.todo)
        stated = column.place.ref.dates or stated_order(f"{column.title} {column.units.row}")
        order = stated or settle_order(texts)
        if not stated and may_start_with_year(texts):
            message = "These dates may start with the year. They were read as ending with it."
            hint = column.place.advice('dates = "ymd", "dmy" or "mdy"')
            column.place.note(DATES_UNCLEAR, message, where=column.name, facts=order, hint=hint)
        if may_be_half_swapped(texts):
            message = (
                "Every date with a day above 12 is typed text, and no other is. A spreadsheet may "
                "have swapped the day and the month of the others."
            )
            hint = "Check them against their source, and import it again with the right order."
            column.place.note(DATES_UNCLEAR, message, where=column.name, facts=message, hint=hint)
        days, refused = column.parse(lambda text, _: parse_date(text, order).toordinal())
        doubted = column.rows_of(column.cells.matching("[?~≈<>]") & column.todo) & ~refused
        column.note(PLACEHOLDER, doubted, "{} is no certain date, and was read as one.")
        return Dates(column.presence(refused), _spread(column, days).astype(np.int32, copy=False))


def as_written(column: Column) -> Texts:
    """A column that is only passed on."""
    column = column.with_values(column.cells.states != State.EMPTY)
    return texts_of(column, column.presence(), pc.cast(column.cells.texts, pa.string()))
