"""The annotations of an xlsx workbook, from its XML.

Nearly all cells are ordinary. A pattern passes over those in the bytes, and only the others go
through the XML parser. A sheet that is not written in the usual way goes through it whole.
"""

import posixpath
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any
from zipfile import ZipFile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from railrisk.core.sums import Ints
from railrisk.inputs.markup import xml_parser
from railrisk.inputs.tables.annotations import (
    MOST_CELLS,
    MOST_UNPACKED,
    NO_VALUE,
    Annotations,
    Cell,
    described,
)
from railrisk.inputs.tables.grid import Merge, column_number
from railrisk.inputs.tables.xlsx_parts import (
    Attributes,
    Element,
    cell_at,
    comments_of,
    elements_of,
    local_name,
    text_boxes_of,
    without_print_codes,
)

_BUILT_IN_FORMATS = {"2": "0.00", "4": "#,##0.00", "9": "0%", "10": "0.00%"}
_TRUE = ("1", "true")
_STRIKE = re.compile(rb"""<(?:\w+:)?strike(?! val=["'](?:0|false))""")
_MARGINS = {page + part for page in ("odd", "even", "first") for part in ("Header", "Footer")}
_RAISED = b"superscript"
_SHORTEST_CELL = 24  # bytes of XML, of one that holds a shared text
_MOST_STYLES_IN_A_PATTERN = 2_000
_SHOWN_ROW = (
    r'<row r="\d+"(?: hidden="(?:0|false)"| (?:spans|s|ht|customFormat|customHeight|outlineLevel'
    r'|collapsed|thickTop|thickBot|x14ac:dyDescent)="[\w:. ]*")* ?'
)
_VALUE = (
    r"<v>[^<\s][^<]*</v>"
    r'|<is><t(?: xml:space="preserve")?>[^<]*</t></is>'
    r'|<f(?: \w+="[\w:]*")*(?:/>|>[^<]*</f>)<v>(?:[^0<\s]|0[^<])[^<]*</v>'  # 0 may be no result
)
# Comments, namespaces, and rows or cells whose place follows from those before them
_UNUSUAL = re.compile(rb"<(?:[!?]|\w+:|(?:c|row)\b(?! r=))")


@dataclass
class _Book:
    """What the sheets share. A style is its number, as a cell writes it."""

    styles: int = 0
    """How many there are."""
    coloured: set[str] = field(default_factory=set)
    struck: set[str] = field(default_factory=set)
    formats: dict[str, str] = field(default_factory=dict)
    text_sizes: Ints = field(default_factory=lambda: np.zeros(0, int))
    struck_texts: set[int] = field(default_factory=set)
    raised_texts: bool = False
    uncalculated: bool = False
    """The writer asks for every formula to be worked out on opening, so a 0 is its placeholder."""


def xlsx_annotations(archive: ZipFile) -> dict[str, Annotations]:
    """Each sheet's, by its name."""
    book = _Book()
    for part in archive.namelist():
        if part.lower() == "xl/styles.xml":
            _read_styles(book, elements_of(archive.read(part)))
        elif part.lower() == "xl/sharedstrings.xml":
            _read_shared_texts(book, archive.read(part))
    relations = elements_of(archive.read("xl/_rels/workbook.xml.rels"))
    links = {link["Id"]: link["Target"] for _, link in relations if "Id" in link}
    contents = elements_of(archive.read("xl/workbook.xml"))
    book.uncalculated = any(about.get("fullCalcOnLoad") in _TRUE for _, about in contents)
    sheets = {}
    for tag, about in contents:
        if tag == "sheet":
            link = next(value for name, value in about.items() if name.endswith(":id"))
            part = posixpath.normpath(posixpath.join("xl", links[link])).lstrip("/")
            data = archive.read(part)
            found = _read_sheet(data, book)
            found.comments = comments_of(archive, part)
            found.margins = [
                *map(without_print_codes, found.margins),
                *text_boxes_of(archive, part),
            ]
            if book.raised_texts or _RAISED in data:
                found.raised.add(_RAISED.decode())
            sheets[about["name"]] = found
    return sheets


def _read_styles(book: _Book, elements: Iterable[Element]) -> None:
    codes = dict(_BUILT_IN_FORMATS)
    fonts_struck: list[bool] = []
    styles: list[Attributes] = []
    part = ""
    for tag, about in elements:
        if tag in ("numFmts", "fonts", "fills", "cellStyleXfs", "cellXfs", "dxfs", "extLst"):
            part = tag
        elif (part, tag) == ("numFmts", "numFmt"):
            codes[about["numFmtId"]] = about.get("formatCode", "")
        elif (part, tag) == ("fonts", "font"):
            fonts_struck.append(False)
        elif (part, tag) == ("fonts", "strike"):
            fonts_struck[-1] = about.get("val", "1") in _TRUE
        elif (part, tag) == ("cellXfs", "xf"):
            styles.append(about)
    book.styles = len(styles)
    struck_fonts = {str(font) for font, struck in enumerate(fonts_struck) if struck}
    for number, style in enumerate(styles):
        if int(style.get("fillId", 0)) > 1:
            book.coloured.add(str(number))
        if style.get("fontId") in struck_fonts:
            book.struck.add(str(number))
        if beside := described(codes.get(style.get("numFmtId", ""), "")):
            book.formats[str(number)] = beside


def _read_shared_texts(book: _Book, data: bytes) -> None:
    starts = [match.start() for match in re.finditer(rb"<(?:\w+:)?si[ >/]", data)]
    xml_parser().Parse(data[: starts[0]] if starts else data)  # refuses entities
    book.text_sizes = np.diff([*starts, len(data)])
    book.raised_texts = _RAISED in data
    if b"strike" in data:
        places = [match.start() for match in _STRIKE.finditer(data)]
        book.struck_texts = set((np.searchsorted(starts, places) - 1).tolist())


def _read_sheet(data: bytes, book: _Book) -> Annotations:
    scan = _Scan(book)
    parser = xml_parser()
    parser.StartElementHandler = scan.start
    parser.EndElementHandler = scan.end
    parser.CharacterDataHandler = scan.text
    shortened = _without_ordinary_cells(data, book)
    parser.Parse(shortened or data, True)
    if shortened and book.formats:
        _find_formats(data, book, scan.found)
    return scan.found


def _find_formats(data: bytes, book: _Book, found: Annotations) -> None:
    """Those of the ordinary cells. A whole column of numbers may have a unit in its format."""
    besides = {style.encode(): beside for style, beside in book.formats.items()}
    column_of = cache(lambda letters: column_number(letters.decode()))
    cells = re.finditer(rb'<c r="([A-Z]+)(\d+)" s="(%s)"' % b"|".join(besides), data)
    for letters, row, style in map(re.Match.groups, cells):
        found.formats[column_of(letters)][int(row) - 1] = besides[style]


def _without_ordinary_cells(data: bytes, book: _Book) -> bytes | None:
    """The sheet's XML without its ordinary rows and cells; None if that cannot be told."""
    start = data.find(b"<sheetData>")
    end = data.rfind(b"</sheetData>")
    extent = re.search(rb'<dimension ref="(?:\w+:)?([A-Z]{1,2})(\d{1,7})"', data[: max(start, 0)])
    if extent is None or end < start or book.struck_texts or _may_unpack_too_far(data, book):
        return None
    cell = _ordinary_cell(extent[1].decode(), extent[2].decode(), book)
    if cell is None:
        return None
    rows = _rows(data, start, end)
    ordinary = pc.match_substring_regex(rows, rf"^{_SHOWN_ROW}(?:/>|>(?:{cell})*</row>)\s*$")
    others = pc.replace_substring_regex(rows.filter(pc.invert(ordinary)), f"(?:{cell})+", "")
    kept = b"".join(others.to_pylist())
    if _UNUSUAL.search(kept):
        return None
    return data[:start] + kept + data[end:]


def _rows(data: bytes, start: int, end: int) -> Any:
    """A part of the XML as an Arrow array, cut before each row. Nothing is copied."""
    cuts = [row.start() for row in re.compile(b"<row ").finditer(data, start, end)]
    offsets = np.array([start, *cuts, end], np.int32)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(pa.binary(), len(offsets) - 1, buffers)


def _may_unpack_too_far(data: bytes, book: _Book) -> bool:
    longest = int(book.text_sizes.max(initial=0))
    if longest * len(data) // _SHORTEST_CELL < MOST_UNPACKED // 8:
        return False
    used = np.array(re.findall(rb't="s"><v>(\d{1,9})<', data), dtype="S9").astype(int)
    return int(np.take(book.text_sizes, used, mode="clip").sum()) > MOST_UNPACKED // 8


def _ordinary_cell(letters: str, digits: str, book: _Book) -> str | None:
    """A pattern for a cell with at most a format to tell, not far beyond the declared extent."""
    last_letters = f"{letters[:-1]}Z"
    last_row = int(digits[0] + "9" * (len(digits) - 1))
    if (column_number(last_letters) + 1) * last_row > MOST_CELLS:
        return None
    column = "[A-Z]" if len(letters) == 1 else f"[A-{letters[0]}]?[A-Z]"
    row = rf"(?:\d{{0,{len(digits) - 1}}}|[0-{digits[0]}]\d{{{len(digits) - 1}}})"
    if "0" in book.struck or "0" in book.formats:  # the style of a cell that names none
        return None
    style = _style_other_than(book.struck, book)
    filled = rf'{column}{row}"{style}(?: t="(?:s|n|b|str|inlineStr)")?>(?:{_VALUE})</c>'
    empty = rf'\w+"{_style_other_than(book.coloured, book)} ?/>'
    return rf'<c r="(?:{filled}|{empty})'


def _style_other_than(styles: Collection[str], book: _Book) -> str:
    """A pattern for a cell's style, which it need not name."""
    numbers = map(str, range(min(book.styles, _MOST_STYLES_IN_A_PATTERN)))
    return '(?: s="(?:{})")?'.format("|".join(one for one in numbers if one not in styles))


class _Scan:
    """Follows the XML parser through one sheet."""

    def __init__(self, book: _Book) -> None:
        self.book = book
        self.found = Annotations()
        self.place = Cell(-1, -1)
        self.in_margin = False
        self._start_cell({})

    def _start_cell(self, attributes: Attributes) -> None:
        self.kind = attributes.get("t")
        self.style = attributes.get("s", "0")
        self.value = ""
        self.has_formula = False
        self.has_slot = False  # for a value, which may be empty
        self.in_value = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        if tag == "c":
            following = Cell(self.place.row, self.place.column + 1)
            self.place = cell_at(attributes["r"]) if "r" in attributes else following
            self._start_cell(attributes)
        elif tag in ("v", "is"):
            self.has_slot = True
            self.in_value = True
        elif tag == "f":
            self.has_formula = True
            self.in_value = False
        elif tag == "strike" and attributes.get("val", "1") in _TRUE:
            self.found.strike(self.place)
        elif tag == "row":
            self.place = Cell(int(attributes.get("r", self.place.row + 2)) - 1, -1)
            if attributes.get("hidden") in _TRUE:
                self.found.hidden.append(self.place.row)
        elif tag == "mergeCell":
            corners = attributes["ref"].split(":")
            self.found.merged.append(Merge(*cell_at(corners[0]), *cell_at(corners[-1])))
        elif tag in _MARGINS:
            self.in_margin = True
            self.found.margins.append("")

    def text(self, text: str) -> None:
        if self.in_value:
            self.value = self.value or text.strip()
        elif self.in_margin:
            self.found.margins[-1] += text

    def end(self, tag: str) -> None:
        self.in_margin = False
        if local_name(tag) != "c":
            return
        self.in_value = False
        if self.has_slot or self.has_formula or self.kind == "e":
            self.found.reach(self.place)
            self._end_filled_cell()
        elif self.style in self.book.coloured:
            self.found.filled[self.place.column] = self.place.row

    def _end_filled_cell(self) -> None:
        book = self.book
        struck = self.style in book.struck
        if self.kind == "s" and self.value:
            self.found.characters += int(book.text_sizes[int(self.value)])
            struck = struck or int(self.value) in book.struck_texts
        if struck and self.value:
            self.found.strike(self.place)
        if self.kind == "e":
            self.found.broken[self.place] = self.value or NO_VALUE
        elif self.has_formula and self._lacks_value():
            self.found.broken[self.place] = NO_VALUE
        elif self.style in book.formats:
            self.found.formats[self.place.column][self.place.row] = book.formats[self.style]

    def _lacks_value(self) -> bool:
        if self.value:
            return self.book.uncalculated and self.value == "0" and self.kind in (None, "n")
        return not (self.kind in ("str", "inlineStr") and self.has_slot)
