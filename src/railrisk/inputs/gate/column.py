"""A role's column on its way to values: its cells, the rows asked for, and their faults."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from railrisk.core.errors import BadValue, Problem, listing, quote
from railrisk.core.findings import Kind
from railrisk.core.sums import Ints, Mask
from railrisk.inputs.gate.place import Place, rows_named
from railrisk.inputs.gate.titles import is_letter
from railrisk.inputs.gate.values import Presence, Values
from railrisk.inputs.quantities import Mark
from railrisk.inputs.tables.cells import Cells, State

MOST_BAD_TEXTS = 1000  # beyond that it is plainly the wrong column

Result = TypeVar("Result")
Values_co = TypeVar("Values_co", bound=Values, covariant=True)
Wording = str | Callable[[int], str]
"""A text in which {} stands for the quoted cell, or a function of the row."""


@dataclass(frozen=True)
class UnitTexts:
    """What is written about a column's unit outside its cells."""

    study: str | None = None
    header: str = ""
    own_name: str = ""
    """The part of the header that only names the role."""
    row: str = ""
    """From a row of units under the header."""
    above: tuple[str, ...] = ()
    """The titles and notes above the header."""
    elsewhere: tuple[str, ...] = ()
    """The sheet's name, its footnotes, and the notes on other sheets."""
    column: Cells | None = None
    """A column of units, row by row."""
    doubted: str = ""
    """The name of a column of units that may be another column's, and is not applied."""


@dataclass(frozen=True)
class Column:
    """Only the rows in `asked` are read; all of them, if that is None."""

    cells: Cells
    place: Place
    role: str
    letter: str = ""
    title: str = ""
    mark: Mark = "?"
    units: UnitTexts = field(default_factory=UnitTexts)
    asked: Mask | None = None
    excused: Mask | None = None
    """Rows whose faults are neither refused nor reported."""
    required: bool = False
    joined: bool = False
    found_units: dict[str, str] = field(default_factory=dict)
    """Role: the unit that was taken and what gave it, for the report."""

    def __len__(self) -> int:
        return len(self.cells)

    def only(self, rows: Mask) -> "Column":
        """The column, with fewer rows asked for."""
        if rows.all():
            return self
        return replace(self, asked=rows if self.asked is None else rows & self.asked)

    def with_values(self, chosen: Mask) -> "Column":
        """The column, with some distinct texts taken as values whatever they look like."""
        states = np.where(chosen, np.int8(State.VALUE), self.cells.states)
        return replace(self, cells=replace(self.cells, states=states))

    @cached_property
    def todo(self) -> Mask:
        """The distinct texts that are values, and stand in a row that is asked for."""
        return self.cells.occurring(self.asked) & self.cells.are_values

    def rows_of(self, chosen: Mask) -> Mask:
        """The rows that are asked for and have one of these distinct texts."""
        return self._among_asked(self.cells.spread(chosen))

    def rows_in(self, *states: State) -> Mask:
        """The rows that are asked for and whose cell is in one of these states."""
        return self._among_asked(self.cells.rows_in(*states))

    def _among_asked(self, rows: Mask) -> Mask:
        return rows if self.asked is None or not rows.any() else rows & self.asked

    def presence(self, refused: Mask | None = None, unknown: Mask | None = None) -> Presence:
        """`refused` rows could not be read. `unknown` ones were, and have no value."""
        known = self.rows_in(State.VALUE)
        bad = self.rows_in(State.BROKEN, State.DITTO)
        if refused is not None and refused.any():
            known = known & ~refused
            bad = bad | refused
        if unknown is not None and unknown.any():
            known = known & ~unknown
        return Presence(
            known=known,
            placeholder=self.rows_in(State.PLACEHOLDER),
            not_applicable=self.rows_in(State.NOT_APPLICABLE),
            refused=bad,
        )

    @property
    def name(self) -> str:
        """The column, as the user finds it."""
        return f"{self.place.file}, column {self.letter} ({self.title})"

    @property
    def named_by_letter(self) -> bool:
        """Whether the study gives its letter, and so takes it whatever its header says."""
        return any(map(is_letter, self.place.ref.columns.get(self.role, [])))

    def where(self, row: int) -> str:
        """A cell, as the user finds it."""
        cell = f", column {self.letter} ({self.title})" if self.letter else ""
        return self.place.where(row) + cell

    def worded(self, message: Wording, row: int) -> str:
        """A message for one row."""
        return message(row) if callable(message) else message.replace("{}", quote(self.cells[row]))

    def refuse(self, rows: Mask, message: Wording) -> None:
        """A problem for each marked row."""
        self._refuse(np.flatnonzero(rows), message)

    def _refuse(self, rows: Ints, message: Wording) -> None:
        if self.excused is not None:
            rows = rows[~self.excused[rows]]

        def problems() -> Iterator[Problem]:
            for row in map(int, rows):
                yield Problem(self.where(row), self.worded(message, row))

        self.place.refuse(rows, problems())

    def note(self, kind: Kind, rows: Mask, message: str, hint: str = "") -> None:
        """One finding for all the marked rows. In the message, {} stands for their texts."""
        if self.excused is not None and rows.any():
            rows = rows & ~self.excused
        if not rows.any():
            return
        texts = sorted(set(self.cells.words(self.cells.occurring(rows))))
        said = message.replace("{}", listing(map(quote, texts), 6))
        self.place.note(
            kind,
            f"{said} See {rows_named(self.place.rows[rows])}.",
            where=self.name,
            facts=(self.role, message, texts, int(rows.sum())),
            hint=hint,
        )

    def parse(
        self, parse: Callable[[str, int], Result], todo: Mask | None = None
    ) -> tuple[dict[int, Result], Mask]:
        """Each distinct text's value by its code, and the rows that were refused.

        `parse` gets a text and its code, and raises BadValue for what it cannot read.
        """
        todo = self.todo if todo is None else todo
        values: dict[int, Result] = {}
        faults: dict[int, str] = {}
        skipping = self.place.ref.unreadable == "skip" or self.excused is not None
        for code, text in zip(np.flatnonzero(todo).tolist(), self.cells.words(todo), strict=True):
            try:
                values[code] = parse(text, code)
            except BadValue as error:
                faults[code] = str(error)
                if len(faults) >= MOST_BAD_TEXTS and not skipping:
                    self._refuse_texts(faults)
                    self.place.context.problems.check()
        return values, self._refuse_texts(faults)

    def _refuse_texts(self, faults: dict[int, str]) -> Mask:
        """Each wrong text comes once before any comes again, so a common one hides no other."""
        if not faults:
            return np.zeros(len(self), bool)
        failed = np.zeros(len(self.cells.states), bool)
        failed[list(faults)] = True
        refused = self.rows_of(failed)
        rows = np.flatnonzero(refused)
        first = np.sort(np.unique(self.cells.all_codes()[rows], return_index=True)[1])
        ordered = np.append(rows[first], np.delete(rows, first))
        self._refuse(ordered, lambda row: faults[self.cells.code(row)])
        return refused


class ValueKind(ABC, Generic[Values_co]):
    """One kind of value that a column may hold."""

    @abstractmethod
    def read(self, column: Column) -> Values_co:
        """The values of the rows that are asked for."""

    def takes(self, text: str, required: bool) -> bool:  # noqa: ARG002
        """Whether a text that looks like a placeholder or a number is a value of this kind."""
        return False

    def is_unit(self, text: str) -> bool:  # noqa: ARG002
        """Whether a text is a unit of this kind."""
        return False

    def understands(self, remark: str, column: Column) -> bool:  # noqa: ARG002
        """Whether reading the column uses or reports a remark in its header."""
        return False

    @property
    def has_unit(self) -> bool:
        """Whether values of this kind have a unit at all."""
        return False

    @property
    def is_words(self) -> bool:
        """Whether the values are the user's own words, which tell one row from another."""
        return False
