"""The rows under a header: which are data, which are left out and why."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from railrisk.core.errors import Problems, counted, quote
from railrisk.core.findings import Findings
from railrisk.core.sums import Ints, Mask
from railrisk.inputs.quantities import Mark
from railrisk.inputs.tables.column import Column, Place, encode, flags, trim
from railrisk.inputs.tables.grid import MOST_CELL_LENGTH, Grid, letter
from railrisk.inputs.tables.header import Header, Layout

_TOTAL = r"^(grand |sub-? ?)?(totals?|sum|summe|gesamt|summa|totalt|összesen|итого|всего)( risk| sum)? ?:?$"
_NUMERIC = r"^[$€£]? ?[-+]?[\d.,' \x{a0}]+(e[-+]?\d+)? ?[$€£%]?$"
_HINT = r"^[(\[].*[)\]]$"
_REPORTED = ("a heading or note", "a total", "nothing in the columns used")


@dataclass
class Reading:
    """How a table was read, for the report."""

    table: str
    file: str
    form: str
    header: str
    rows: int = 0
    columns: dict[str, str] = field(default_factory=dict)  # role: column
    unused: list[str] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)  # why: rows


def spans(rows: Ints, most: int = 12) -> str:
    """Row numbers as ranges: 3, 7-9."""
    starts = np.flatnonzero(np.diff(rows, prepend=-9) != 1)
    ends = np.append(starts[1:], len(rows)) - 1
    shown = [f"{a}" if a == b else f"{a}-{b}" for a, b in zip(rows[starts[:most]], rows[ends[:most]], strict=True)]
    return ", ".join(shown) + (f", ... ({len(rows):,} in all)" if len(starts) > most else "")


class Table:
    """`table[role]` is that role's column, all blank if the file has none."""

    def __init__(
        self, grid: Grid, header: Header, reading: Reading, mark: Mark, problems: Problems, findings: Findings
    ) -> None:
        self.grid, self.header, self.reading, self.mark = grid, header, reading, mark
        self.file = f"{reading.file}, sheet {quote(grid.sheet)}" if grid.sheet else reading.file
        self.place = Place(self.file, np.arange(header.last + 2, len(grid) + 1, dtype=np.int32), problems, findings)
        self._columns: dict[int, Column] = {}
        self._blank = Column.of(pa.array([""]), self.place)

    def __len__(self) -> int:
        return len(self.place.rows)

    def __contains__(self, role: str) -> bool:
        return role in self.header.roles

    def __getitem__(self, role: str) -> Column:
        if role in self:
            return self.column(self.header.roles[role])
        return replace(self._blank, codes=np.zeros(len(self), np.int8), place=self.place)

    def where(self, row: int) -> str:
        return f"{self.file}, row {self.place.rows[row]}"

    def others(self) -> list[int]:
        """The columns that serve no role."""
        return [n for n in range(len(self.header.names)) if n not in self.header.roles.values()]

    def column(self, number: int) -> Column:
        if number not in self._columns:
            body = self.grid.columns[number][self.header.last + 1 :]
            column = Column.of(body, self.place, self.title(number), letter(number), self.mark)
            kept = column.codes if len(body) == len(self) else column.codes[self.place.rows - self.header.last - 2]
            self._columns[number] = replace(column, codes=kept)
        return self._columns[number]

    def title(self, number: int) -> str:
        return " ".join(self.header.names[number].split())

    def settle(self, layout: Layout, fill_down: list[str]) -> None:
        """Drop the rows that are no data, and check the cells that remain."""
        self._refuse_overflow()
        reasons, drop = self._odd_rows(layout), np.zeros(len(self), bool)
        left_out = self.reading.left_out
        if self.header.first:
            left_out["above the header"] = spans(np.arange(self.header.first) + 1)
        for reason, mask in reasons.items():
            if len(rows := self.place.rows[mask & ~drop]):
                left_out[reason] = spans(rows)
                if reason in _REPORTED:
                    first = quote(self._first_text(int(rows[0]) - 1))
                    message = f"Left out as {reason}: row {spans(rows)}, starting with {first}."
                    self.place.findings.add("rows-left-out", self.file, message)
            drop |= mask
        if drop.any():
            self.place = replace(self.place, rows=self.place.rows[~drop])
            self._columns = {n: replace(c, codes=c.codes[~drop], place=self.place) for n, c in self._columns.items()}
        for role, number in self.header.roles.items():
            column = self.column(number)
            self._check_cells(column)
            if role in fill_down:
                above = np.maximum.accumulate(np.where(column.blank, 0, np.arange(len(self))))
                self._columns[number] = replace(column, codes=column.codes[above])
            self.reading.columns[role] = f"{letter(number)} {quote(column.name)}"
        self.reading.rows = len(self)
        self.reading.unused = [f"{letter(n)} {quote(self.title(n))}" for n in self.others() if self.title(n)]
        if len(
            hidden := np.intersect1d(
                np.array(self.grid.hidden, int) + 1, self.place.rows[: len(self) * bool(self.grid.hidden)]
            )
        ):
            message = f"{counted(len(hidden), 'hidden row')} counted: {spans(hidden)}."
            self.place.findings.add("hidden-rows", self.file, message)

    def _first_text(self, row: int) -> str:
        return next((text for cells in self.grid.columns if (text := trim(cells[row : row + 1])[0].as_py())), "")

    def _refuse_overflow(self) -> None:
        """A row with more cells than the header has its cells in the wrong columns."""
        if self.grid.widths is None:
            return
        width = self.grid.widths[self.header.first : self.header.last + 1].max()
        for number in range(width, len(self.grid.columns)):
            self._columns.pop(number, None)
            beyond = replace(self.column(number), name="no header")
            beyond.refuse(
                ~beyond.blank,
                "{} lies beyond the last column, so this row's cells may have slipped. "
                "Put quotes around a cell that holds the delimiter, such as a decimal comma.",
            )
        self.place.problems.check()

    def _odd_rows(self, layout: Layout) -> dict[str, Mask]:
        used = {n: self.column(n) for n in sorted(set(self.header.roles.values()))}
        filled, repeats = np.zeros(len(self), np.int16), np.zeros(len(self), np.int16)
        broken, first = np.zeros(len(self), bool), next(iter(used.values()))
        for number, column in used.items():
            filled += ~column.blank
            names = {row[number].lower() for row in self._header_rows()} - {""}
            repeats += flags(pc.is_in(pc.utf8_lower(column.distinct), pa.array(names, pa.string())))[column.codes]
            broken |= column.broken[column.codes]
        # Only a few rows can be odd; look at those in every column, used or not.
        total = np.zeros(len(self), bool)
        for column in list(used.values())[:3]:
            total |= column.matches(_TOTAL)
        suspects = np.flatnonzero((filled <= 1) | total | (repeats > 0) | (np.arange(len(self)) < 2))
        texts, numbers, hints, totals = (np.zeros(len(self), np.int16) for _ in range(4))
        for number, cells in enumerate(self.grid.columns):
            raw = cells.take(suspects + self.header.last + 1)
            column = Column.of(raw, self.place)
            texts[suspects] += ~column.blank
            totals[suspects] += column.matches(_TOTAL)
            if number in used:
                numbers[suspects] += column.matches(_NUMERIC)
                hints[suspects] += column.matches(_HINT)
        across = np.zeros(len(self), bool)  # one merged cell across the table
        for top, left, bottom, right in self.grid.merged:
            inside = [n for n in used if left <= n <= right]
            if top == bottom and self.header.last < top < len(self.grid) and len(inside) > 1 and min(used) in inside:
                across[top - self.header.last - 1] = filled[top - self.header.last - 1] == len(inside)
        if not layout.headings and across.any():
            self._columns |= {n: column.only(~across) for n, column in used.items() if column is not first}
        lone = (texts == 1) & ~first.blank & (numbers == 0) if len(used) > 1 else False
        return {
            "blank": (filled == 0) & (texts == 0) & ~broken,
            "the header again": (repeats == filled) & (filled >= min(2, len(used))),
            "hints under the header": (hints == filled) & (filled > 1) & (np.arange(len(self)) < 2),
            "a total": (totals > 0) & (numbers + total == filled),
            "nothing in the columns used": (filled == 0) & ~broken,
            "a heading or note": (lone | across) & ~broken & layout.headings,
        }

    def _header_rows(self) -> list[list[str]]:
        rows = range(self.header.first, self.header.last + 1)
        return [[trim(cells[row : row + 1])[0].as_py() for cells in self.grid.columns] for row in rows]

    def _check_cells(self, column: Column) -> None:
        errors = r"^#(VALUE!|REF!|DIV/0!|NAME\?|NUM!|NULL!|N/A|SPILL!|CALC!)$"  # as a spreadsheet saves them in CSV
        saved = column.matches(errors)
        advice = "Mend the formula, or open the file in a spreadsheet and save it again."
        column.refuse(column.broken[column.codes] | saved, f"the cell holds {{}}. {advice}")
        long = flags(pc.greater(pc.utf8_length(column.distinct), MOST_CELL_LENGTH))
        column.refuse(long[column.codes], f"the cell has over {MOST_CELL_LENGTH:,} characters. Shorten it.")

    def repeated(self) -> Mask:
        """The rows that equal an earlier one in every column."""
        digest = np.zeros(len(self), np.uint64)
        for number in set(self.header.roles.values()):
            digest = digest * np.uint64(0x9E3779B97F4A7C15) + self.column(number).codes.astype(np.uint64)
        rows = np.flatnonzero(pd.Series(digest).duplicated(keep=False))
        same = np.zeros(len(rows), np.int64)
        for number in [*self.others(), *self.header.roles.values()]:
            if not len(rows):
                break
            codes, distinct = encode(self.grid.columns[number].take(self.place.rows[rows] - 1))
            same = pd.factorize(same * len(distinct) + codes)[0]
            alike = np.bincount(same)[same] > 1
            rows, same = rows[alike], same[alike]
        mask = np.zeros(len(self), bool)
        mask[rows[pd.Series(same).duplicated().to_numpy()]] = True
        return mask
