"""A sheet or a delimited file as columns of text, and the limits on its size."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from railrisk.core.errors import BadValue
from railrisk.core.sums import Ints

MOST_ROWS = 20_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 300_000_000
MOST_CELL_LENGTH = 32_767
HEAD = 200  # the header is looked for in this many rows

# No file may hold these characters itself.
STORED = "\ufdd0"  # starts a workbook's number
BROKEN = "\ufdd1"  # starts a workbook's error, or a formula with no stored value
FORMATTED = "\ufdd2"  # between a workbook's number and what its format writes beside it
PER_CENT_FORMAT = "shown as %"  # after FORMATTED: the cell holds 0.15, and shows 15 %
DIGITS = "\x1f"  # in what follows FORMATTED: the rest says how the digits are shown, like 00.0
IN_THOUSANDS = ","  # after DIGITS: the cell holds 500000, and shows 500


class Merge(NamedTuple):
    """A range of merged cells, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """Row 0 is the spreadsheet's row 1. Rows and columns in the other fields count from 0 too."""

    columns: list[Any]
    """Arrow arrays of one length: strings, plain or dictionary-encoded."""
    sheet: str = ""
    visible: bool = True
    widths: Ints | None = None
    """Of a delimited file's rows, at least as far as its header."""
    hidden: list[int] = field(default_factory=list)
    merged: list[Merge] = field(default_factory=list)
    filled: dict[int, int] = field(default_factory=dict)
    """Column: the last of its empty, coloured cells."""
    struck: dict[int, list[int]] = field(default_factory=dict)
    """Column: its rows with struck-out text."""
    comments: dict[int, dict[int, str]] = field(default_factory=dict)
    """Column, then row: the comment on a cell."""
    margins: list[str] = field(default_factory=list)
    """What stands in text boxes, and in the head and foot of the printed page."""

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def rows(self, start: int, stop: int) -> list[list[str]]:
        """Some rows, as a person reads them."""
        columns = [list(map(shown, column[start:stop].to_pylist())) for column in self.columns]
        return [list(row) for row in zip(*columns, strict=True)]

    def head(self) -> list[list[str]]:
        """The rows in which the header is looked for."""
        return self.rows(0, HEAD)


def shown(text: str) -> str:
    """A cell's text without our marks."""
    return text.lstrip(STORED + BROKEN).partition(FORMATTED)[0].strip()


def has_marks(data: bytes) -> bool:
    """Whether UTF-8 text holds any of our marks."""
    first_byte = b"\xef"  # of them all, and much the quickest to look for
    return first_byte in data and any(mark.encode() in data for mark in (STORED, BROKEN, FORMATTED))


def letter(column: int) -> str:
    """A column as a spreadsheet names it: A for 0, AA for 26."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(letters: str) -> int:
    """The reverse of `letter`."""
    number = 0
    for character in letters.upper():
        number = number * 26 + ord(character) - ord("A") + 1
    return number - 1


def check_size(rows: int, columns: int, most_cells: int = MOST_CELLS) -> None:
    """Refuse a table that would not fit in memory."""
    limits = (
        ("rows", rows, MOST_ROWS),
        ("columns", columns, MOST_COLUMNS),
        ("cells", rows * columns, most_cells),
    )
    for what, count, most in limits:
        if count > most:
            raise BadValue(
                f"it spans {count:,} {what}, and the limit is {most:,}. "
                "Delete stray cells, or split it."
            )


def from_rows(rows: Iterable[Sequence[str]]) -> Grid:
    """A grid from rows of any widths, taken in batches so that few Python strings live at once."""
    rows = iter(rows)
    widths: list[int] = []
    batches: list[list[Any]] = []
    width = 0
    while batch := list(islice(rows, 20_000)):
        widths += map(len, batch)
        width = max(width, 1, *map(len, batch))
        check_size(len(widths), width)
        cells = list(zip_longest(*batch, fillvalue="")) or [("",) * len(batch)]
        batches.append([pa.array(column, pa.string()) for column in cells])
    for arrays in batches:
        arrays += [pa.repeat("", len(arrays[0])) for _ in range(width - len(arrays))]
    columns = [pa.chunked_array(arrays) for arrays in zip(*batches, strict=True)]
    return Grid(columns, widths=np.array(widths, dtype=np.int32))
