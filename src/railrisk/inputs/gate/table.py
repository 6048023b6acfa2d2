"""A table whose rows and columns are settled. It gives each role's values."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pyarrow.compute as pc

from railrisk.core.errors import quote
from railrisk.core.findings import Kind, Said
from railrisk.core.sums import Ints, Mask
from railrisk.inputs.finding_kinds import PLACEHOLDER, UNIT_UNCLEAR
from railrisk.inputs.gate.body import Body
from railrisk.inputs.gate.column import Column, UnitTexts, Wording
from railrisk.inputs.gate.header_remarks import check_remarks
from railrisk.inputs.gate.place import toml
from railrisk.inputs.gate.repeats import repeated_rows
from railrisk.inputs.gate.roles import Role
from railrisk.inputs.gate.shown_digits import note_padded_names
from railrisk.inputs.gate.spare_columns import listed_columns
from railrisk.inputs.gate.surroundings import notes_among_rows, notes_over
from railrisk.inputs.gate.titles import remark, without_remark
from railrisk.inputs.gate.unit_rules import units_line
from railrisk.inputs.gate.values import Texts, Values
from railrisk.inputs.gate.word_kinds import NameList, Prose, as_written
from railrisk.inputs.tables.cells import Cells, State, flags
from railrisk.inputs.tables.grid import MOST_CELL_LENGTH, letter

SomeValues = TypeVar("SomeValues", bound=Values)
_STANDS_IN = (State.DASH, State.NOT_APPLICABLE, State.PLACEHOLDER, State.DITTO)


@dataclass(frozen=True)
class Places:
    """Where each row is, worded only when it is asked for."""

    file: str
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, row: int, /) -> str:
        return f"{self.file}, row {self.rows[row]}"

    def __iter__(self) -> Iterator[str]:
        return (self[row] for row in range(len(self)))


class Table:
    """Rows count from 0, and only those that are data count."""

    def __init__(
        self, body: Body, roles: Mapping[str, Role[Any]], unit_columns: Mapping[str, int]
    ) -> None:
        self._body = body
        self._place = body.place
        self._columns = body.header.roles
        self._unit_columns = unit_columns
        self._joined: dict[str, Cells] = {}
        self.reading = body.reading
        self.file = body.place.file
        self.rows = body.place.rows
        self.places = Places(self.file, self.rows)
        self.roles = [roles[name] for name in sorted(self._columns, key=self._columns.__getitem__)]

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, role: Role[Any]) -> bool:
        return role.name in self._columns

    @property
    def skipped(self) -> Mask:
        """The rows that were left out as unreadable, by all that has been read so far."""
        return self._place.skipped

    @cached_property
    def carried(self) -> dict[str, Texts]:
        """The columns that do not count but are passed on, by their headers."""
        carried = {}
        for number in listed_columns(self._body, self._place.ref.carry):
            title = self._body.header.title(number) or f"column {letter(number)}"
            name = f"{title} ({letter(number)})" if title in carried else title
            carried[name] = as_written(self._body.column(number))
        return carried

    def read(
        self,
        role: Role[SomeValues],
        rows: Mask | None = None,
        required: bool | None = None,
        excused: Mask | None = None,
    ) -> SomeValues:
        """A role's values. Outside `rows` they are blank, and nothing is refused or reported.

        An `excused` row is read if it can be, and otherwise just has no value.
        """
        required = role.required if required is None else required
        column = replace(self._column(role), required=required, units=self._unit_texts(role))
        if excused is not None and excused.any():
            column = replace(column, excused=excused)
        if rows is not None:
            column = column.only(rows)
        if role.dispensable:
            states = column.cells.states
            states = np.where(states == State.BROKEN, np.int8(State.EMPTY), states)
            column = replace(column, cells=replace(column.cells, states=states))
        if role in self or required:
            column = self._with_stand_ins(column, role)
            self._refuse_unreadable(column, role)
        if not (role.descriptive and isinstance(role.kind, Prose)):
            check_remarks(column, role.kind)
            if role.kind.is_words or isinstance(role.kind, NameList):
                note_padded_names(column)
        values = role.kind.read(column)
        if required:
            missing = column.rows_in(State.EMPTY, *_STANDS_IN[:-1])
            presence = replace(values.presence, refused=values.refused | missing)
            values = replace(values, presence=presence)
        if self.skipped.any():
            self._body.record(self.rows[self.skipped], "unreadable")
        return values

    def _column(self, role: Role[Any]) -> Column:
        numbers = self._columns.get(role.name, [])
        return Column(
            cells=self._cells(role),
            place=self._place,
            role=role.name,
            letter="+".join(map(letter, numbers)),
            title=self.title(role),
            mark=self._body.mark,
            joined=len(numbers) > 1,
            found_units=self.reading.units,
        )

    def _cells(self, role: Role[Any]) -> Cells:
        numbers = self._columns.get(role.name, [])
        if not numbers:
            return Cells.empty(len(self))
        if len(numbers) == 1:
            return self._body.cells(numbers[0])
        if role.name not in self._joined:
            parts = [self._body.cells(number) for number in numbers]
            units = [self._own_unit(number, role) for number in numbers]
            self._joined[role.name] = Cells.joined(parts, units)
        return self._joined[role.name]

    def _own_unit(self, number: int, role: Role[Any]) -> str:
        """What follows each value of a joined column: Miles and Yards give 12 Miles 880 Yards."""
        title = self._body.header.title(number)
        last_word = re.split(r"[\s_]", without_remark(title))[-1]
        for text in (self._body.units_row.get(number, "").strip("()[]"), remark(title), last_word):
            if role.kind.is_unit(text):
                return f" {text}"
        return ""

    def _unit_texts(self, role: Role[Any]) -> UnitTexts:
        numbers = self._columns.get(role.name, [])
        unit_column = self._columns.get(role.unit_from, [self._unit_columns.get(role.name)])[0]
        texts = UnitTexts(
            study=self._place.ref.units.get(role.name),
            column=None if unit_column is None else self._body.cells(unit_column),
        )
        if role.name in self._body.units_in_doubt and unit_column is None:
            texts = replace(texts, doubted=self._body.named(self._body.units_in_doubt[role.name]))
        if len(numbers) != 1:
            return texts
        return replace(
            texts,
            header=self._body.header.title(numbers[0]),
            own_name=self._body.header.own_names.get(role.name, ""),
            row=self._body.units_row.get(numbers[0], ""),
            above=notes_over(self._body, numbers[0]),
            elsewhere=self._notes,
        )

    @cached_property
    def _notes(self) -> tuple[str, ...]:
        body = self._body
        return (body.grid.sheet, *body.grid.margins, *body.remarks, *notes_among_rows(body))

    def _with_stand_ins(self, column: Column, role: Role[Any]) -> Column:
        """A word of the role's own scale is a value, even if it looks like a placeholder."""
        states = column.cells.states
        standing = (states >= min(_STANDS_IN)) & (states <= max(_STANDS_IN))
        if not standing.any():
            return column
        taken = np.zeros(len(states), bool)
        own = np.zeros(len(states), bool)
        for code, text in zip(np.flatnonzero(standing), column.cells.words(standing), strict=True):
            taken[code] = role.kind.takes(text, column.required)
            own[code] = role.kind.takes(text, False)
        message = "{} stands in place of a name, and was taken as one."
        column.note(PLACEHOLDER, column.rows_of(taken & ~own), message)
        return column.with_values(taken)

    def _refuse_unreadable(self, column: Column, role: Role[Any]) -> None:
        advice = "Mend the formula, or open the file in a spreadsheet and save it again."
        column.refuse(column.rows_in(State.BROKEN), f"the cell holds {{}}. {advice}")
        message = "{} repeats the cell above, and there is none. Write the value out."
        column.refuse(column.rows_in(State.DITTO), message)
        texts = column.cells.texts
        if (
            column.cells.plain is None
            and pc.max(pc.binary_length(texts)).as_py() > MOST_CELL_LENGTH
        ):
            long = flags(pc.greater(pc.utf8_length(texts), MOST_CELL_LENGTH))
            message = f"the cell has over {MOST_CELL_LENGTH:,} characters. Shorten it."
            column.refuse(column.rows_of(long), message)
        what = role.name.replace("_", " ")
        if column.required:
            blank = column.rows_in(State.EMPTY)
            if blank.any():
                verb = "are" if re.search("[^s]s$", what) else "is"
                message = f"the {what} {verb} blank. Fill it in."
                if not role.kind.has_unit:
                    repeat = self.advice(f"fill_down = {toml([role.name])}")
                    message += f" Does it repeat the cell above? {repeat}"
                column.refuse(blank, message)
            column.refuse(column.rows_in(*_STANDS_IN[:-1]), f"{{}} is no {what}. Fill it in.")
        elif role.reports_placeholders and not isinstance(role.kind, Prose):
            message = f"{{}} stands in place of the {what}, and counts as a blank."
            column.note(PLACEHOLDER, column.rows_in(State.PLACEHOLDER), message)

    def filled(self, role: Role[Any]) -> Mask:
        """The rows in which something other than a blank, a dash or a placeholder stands."""
        return self._cells(role).rows_in(State.VALUE, State.BROKEN, State.DITTO)

    def continued(self, role: Role[Any]) -> Mask:
        """The rows in which the role's cell is merged with the one above."""
        if role not in self:
            return np.zeros(len(self), bool)
        return self._body.continued(self._columns[role.name][0])

    def repeated(self) -> Mask:
        """The rows that equal an earlier one in every column."""
        return repeated_rows(self._body, self._body.header.used)

    def title(self, role: Role[Any]) -> str:
        """The header of a role's column."""
        return " ".join(map(self._body.header.title, self._columns.get(role.name, [])))

    def shown(self, role: Role[Any], row: int) -> str:
        """A cell's text, to quote it."""
        return self._cells(role)[row]

    def digits(self, role: Role[Any], row: int) -> int:
        """How many significant digits a cell's number is typed with: 3 for 0.670e-9."""
        number = re.search(r"[\d.,]*\d", self.shown(role, row))
        return len(re.sub(r"\D", "", number[0]).lstrip("0")) if number else 0

    def where(self, row: int, role: Role[Any] | None = None) -> str:
        """A row, or a role's cell in it, as the user finds it."""
        return self._place.where(row) if role is None else self._column(role).where(row)

    def advice(self, line: str) -> str:
        """A sentence that says where to write a line of keys for this table."""
        return self._place.advice(line)

    def per_cent_advice(self, role: Role[Any]) -> str:
        """What to say of a share that is above 1."""
        if said := remark(self.title(role)):
            return f"The header says {quote(said)}. Write each cell like 0.05, 5 % or 1 in 20."
        return "If the whole column is in per cent: " + units_line(self._column(role), "%")

    def note_bare_numbers(self, role: Role[Any], rows: Mask, message: str, unit: str) -> None:
        """One doubt for the cells of these rows that have no unit, and were read in `unit`."""
        column = self._column(role)
        bare = rows & column.rows_of(column.cells.matching(r"^[-+]?[\d.,]+$"))
        column.note(UNIT_UNCLEAR, bare, message, f"If that is right: {units_line(column, unit)}")

    def refuse(self, role: Role[Any], rows: Mask, message: Wording) -> None:
        """A problem for each marked row. In a plain message, {} stands for the cell."""
        if rows.any():
            self._column(role).refuse(rows, message)

    def note(
        self,
        kind: Kind,
        role: Role[Any],
        rows: Mask,
        message: Wording,
        subject: Callable[[int], str] | None = None,
        facts: Callable[[int], object] | None = None,
    ) -> None:
        """A finding for each marked row. In a plain message, {} stands for the cell."""
        marked = np.flatnonzero(rows)
        if not len(marked):
            return
        column = self._column(role)

        def said(row: int) -> Said:
            return Said(
                where=column.where(row),
                message=column.worded(message, row),
                subject=subject(row) if subject else "",
                facts=facts(row) if facts else None,
            )

        self._place.context.findings.extend(kind, map(said, map(int, marked)), len(marked))
