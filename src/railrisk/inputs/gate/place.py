"""Where a table's rows are, and how to say what is wrong with them."""

import json
import posixpath
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from railrisk.core.errors import InputError, Problem, counted, refuse
from railrisk.core.findings import Kind
from railrisk.core.sums import Ints, Mask
from railrisk.inputs.finding_kinds import ROWS_SKIPPED
from railrisk.inputs.study import Context, TableRef, is_study


def spans(rows: Ints, most: int = 12) -> str:
    """Row numbers as ranges: 3, 7-9."""
    starts = np.flatnonzero(np.append(True, np.diff(rows) != 1))
    ends = np.append(starts[1:], len(rows)) - 1
    shown = []
    for first, last in zip(rows[starts[:most]], rows[ends[:most]], strict=True):
        shown.append(f"{first}" if first == last else f"{first}-{last}")
    if len(starts) > most:
        shown.append(f"... ({len(rows):,} in all)")
    return ", ".join(shown)


def rows_named(rows: Ints) -> str:
    """Like "row 3" or "rows 3, 7-9"."""
    return f"{'row' if len(rows) == 1 else 'rows'} {spans(rows)}"


def toml(value: str | Iterable[str]) -> str:
    """A text or a list of texts, as a study writes it."""
    return json.dumps(value if isinstance(value, str) else list(value), ensure_ascii=False)


def toml_key(name: str) -> str:
    """A key as a study writes it: in quotes, unless it needs none."""
    return name if re.fullmatch(r"[\w-]+", name, re.ASCII) else toml(name)


@dataclass
class Place:
    """One table of one study."""

    context: Context
    ref: TableRef
    table: str
    """The table's name in the study."""
    file: str
    """With its sheet, once that is known."""
    skippable: bool = False
    rows: Ints = field(default_factory=lambda: np.zeros(0, np.int32))
    """The rows of data, as the spreadsheet numbers them."""
    skipped: Mask = field(default_factory=lambda: np.zeros(0, bool))
    last_before_gap: int | None = None
    """The last row of data above a blank row, if there is more below it."""
    _starter_named: bool = False
    _starter_shown: bool = False

    def where(self, row: int) -> str:
        """A row of data, as the user finds it."""
        return f"{self.file}, row {self.rows[row]}"

    def advice(self, line: str) -> str:
        """A sentence that says where to write a line of keys."""
        if not is_study(self.context.name):
            self._starter_named = True
            return f"Set {line} under [tables.{self.table}] in a study.{self._starter()}"
        if self.ref.model_fields_set == {"file"}:
            beside = f"file = {toml(self.ref.file)}"
            return f"Set {line} under [tables.{self.table}] in the study, beside {beside}."
        return f"Set {line} under [tables.{self.table}] in the study."

    def columns_advice(self, role: str, references: str | Iterable[str]) -> str:
        """The advice to name a role's column, or those that are joined for it."""
        return self.advice(f"columns = {{ {toml_key(role)} = {toml(references)} }}")

    def _starter(self) -> str:
        if self.context.bare_advice or not self.context.kind:
            return f" {self.context.bare_advice}".rstrip()
        name = self.context.name
        file = toml(name) if " " in name else name
        return f" `railrisk init {self.context.kind} DIR --from {file}` writes one for this file."

    def stop(self, message: str, where: str = "") -> InputError:
        """The error for a table that cannot be read at all."""
        return refuse(where or self.file, message)

    def refuse(self, rows: Ints, problems: Iterable[Problem]) -> None:
        """Refuse some rows of data, or skip them if the study says so. One problem for each."""
        if not len(rows):
            return
        if self.ref.unreadable == "skip":
            self._skip(rows, problems)
            return
        self.context.problems.extend(self._advised(rows, problems), len(rows))

    def _advised(self, rows: Ints, problems: Iterable[Problem]) -> Iterable[Problem]:
        """The first problem also says how the study can get past rows like these."""
        for number, problem in enumerate(problems):
            if number == 0:
                problem = replace(problem, message=problem.message + self._way_round(rows))
            starter = self._starter()
            if starter and starter in problem.message:
                if self._starter_shown:
                    problem = replace(problem, message=problem.message.replace(starter, ""))
                self._starter_shown = True
            yield problem

    def _way_round(self, rows: Ints) -> str:
        last = self.last_before_gap
        if last is not None and self.rows[rows].min() > last:
            return f" Does the table end above this? {self.advice(f'last_row = {last}')}"
        if self.skippable:
            line = 'unreadable = "skip"'
            return f" Should such rows be left out? {self.advice(line)}"
        if not is_study(self.context.name) and not self._starter_named:
            self._starter_named = True
            starter = self._starter()
            return f" A study can say how to read a table.{starter}" if starter else ""
        return ""

    def _skip(self, rows: Ints, problems: Iterable[Problem]) -> None:
        self.skipped[rows] = True
        (first,) = islice(problems, 1)
        numbers = np.sort(self.rows[rows])
        reason = first.message.split(". ")[0].removesuffix(".")
        message = (
            f"{counted(len(rows), 'row')} could not be read, and did not count: {spans(numbers)}. "
            f"In the first, {reason}."
        )
        self.note(ROWS_SKIPPED, message, where=first.where, facts=(len(rows), reason))

    def note(
        self, kind: Kind, message: str, *, facts: object, where: str = "", hint: str = ""
    ) -> None:
        """A finding on the table. Its id rests on the facts, and not on any row's number."""
        name = posixpath.basename(self.ref.file.replace("\\", "/"))
        self.context.findings.add(
            kind, where or self.file, message, facts=(self.table, name, facts), hint=hint
        )
