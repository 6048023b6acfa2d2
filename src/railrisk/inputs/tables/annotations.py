"""What a sheet says of its cells beyond their values: errors, formats, merges, what is hidden.

calamine tells none of this. It gives an error cell, and a formula with no stored value, as a blank.
It also allocates a sheet's whole extent at once, so that has to be known first.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from railrisk.inputs.tables.grid import DIGITS, IN_THOUSANDS, PER_CENT_FORMAT, Merge, check_size

MOST_CELLS = 30_000_000
MOST_UNPACKED = 512 << 20  # bytes; also characters, once shared and repeated texts are written out
NO_VALUE = "a formula with no stored value"

_SCALED = r"[0#],+(?![0#,])"
_FORMAT_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(.)', re.DOTALL)


class Cell(NamedTuple):
    """A place in a sheet, counted from 0."""

    row: int
    column: int


@dataclass
class Annotations:
    """Of one sheet."""

    broken: dict[Cell, str] = field(default_factory=dict)
    """The error that each shows."""
    formats: defaultdict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """Column, then row: what the cell's number format writes beside the number."""
    struck: dict[int, list[int]] = field(default_factory=dict)
    """Column: its rows with struck-out text."""
    filled: dict[int, int] = field(default_factory=dict)
    """Column: the last of its empty, coloured cells."""
    hidden: list[int] = field(default_factory=list)
    merged: list[Merge] = field(default_factory=list)
    comments: dict[Cell, str] = field(default_factory=dict)
    margins: list[str] = field(default_factory=list)
    """What stands in text boxes, and in the head and foot of the printed page."""
    anchored: dict[Cell, list[str]] = field(default_factory=dict)
    """Of an ods sheet: the paragraphs in each cell's shapes. calamine adds them to its text."""
    raised: set[str] = field(default_factory=set)
    """The styles that may raise a part of a cell's text."""
    rows: int = 0
    columns: int = 0
    characters: int = 0

    def reach(self, cell: Cell) -> None:
        """The sheet extends at least to this cell."""
        if cell.row >= self.rows or cell.column >= self.columns:
            self.rows = max(self.rows, cell.row + 1)
            self.columns = max(self.columns, cell.column + 1)
            check_size(self.rows, self.columns, MOST_CELLS)

    def strike(self, cell: Cell) -> None:
        """This cell's text is struck out, in whole or in part."""
        self.struck.setdefault(cell.column, []).append(cell.row)


def described(number_format: str) -> str:
    """What a number format writes beside a number, and how it shows the digits."""
    beside = shown_beside(number_format)
    pieces = _FORMAT_PIECE.findall(number_format[:300])
    pattern = "".join(sign for *_, sign in pieces).partition(";")[0]
    if re.search(_SCALED, pattern):
        return beside + DIGITS + IN_THOUSANDS
    zeros = re.fullmatch(r"[#,]*(0*)(?:\.(0*)#*)?", pattern)
    return beside + padded(len(zeros[1]), len(zeros[2] or "")) if zeros else beside


def padded(digits: int, decimals: int) -> str:
    """The description of a format that shows at least so many digits, and so many decimals."""
    return f"{DIGITS}{'0' * digits}.{'0' * decimals}" if digits > 1 or decimals else ""


def shown_beside(number_format: str) -> str:
    """What a number format writes beside a number, which may be its unit.

    >>> [shown_beside(code) for code in ('0.0 "km"', "[$€-407]#,##0.00", '#,##0,"k"', "0.00E+00")]
    ['km', '€', '', '']
    """
    written = ""
    pattern = ""
    for quoted, escaped, currency, sign in _FORMAT_PIECE.findall(number_format[:300]):
        if sign == ";":
            break
        pattern += sign
        written += quoted + escaped + currency + (sign if sign and sign in "$€£¥+" else "")
    if re.search("[eE][+]", pattern):
        written = written.replace("+", "", 1)
    written = written.strip(" \xa0()-")
    if written == "+":  # 12+345 is kept as 12345, and +5 as 5
        return "m" if re.search(r"[0#]\+?000(?!0)", pattern.partition(".")[0]) else ""
    if re.search(_SCALED, pattern):  # shown in thousands, and kept in full
        return "".join(re.findall(r"[$€£¥]|[A-Z]{3}$", written))
    return written or (PER_CENT_FORMAT if "%" in pattern else "")
