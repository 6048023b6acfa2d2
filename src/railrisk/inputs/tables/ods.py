"""The annotations of an OpenDocument spreadsheet, from its XML in one streaming pass."""

import re
from collections import defaultdict
from zipfile import ZipFile

from railrisk.inputs.markup import xml_parser
from railrisk.inputs.tables.annotations import NO_VALUE, Annotations, Cell, padded
from railrisk.inputs.tables.grid import (
    DIGITS,
    IN_THOUSANDS,
    MOST_CELL_LENGTH,
    MOST_COLUMNS,
    MOST_ROWS,
    PER_CENT_FORMAT,
    Merge,
)
from railrisk.inputs.tables.ods_margins import Margins

Attributes = dict[str, str]
_NUMBER_STYLES = ("number:number-style", "number:currency-style", "number:text-style")
_MOST_HIDDEN = 10_000  # of one repeated row


def ods_annotations(archive: ZipFile) -> dict[str, Annotations]:
    """Each sheet's, by its name."""
    scan = _Scan()
    for part in ("styles.xml", "content.xml"):
        if part not in archive.namelist():
            continue
        parser = xml_parser()
        parser.StartElementHandler = scan.start
        parser.EndElementHandler = scan.end
        parser.CharacterDataHandler = scan.text
        with archive.open(part) as stream:
            parser.ParseFile(stream)
    for found in scan.sheets.values():
        found.margins += [text for paragraphs in found.anchored.values() for text in paragraphs]
    return scan.sheets


class _Styles:
    """What each style does, by its name."""

    def __init__(self) -> None:
        self.coloured: set[str] = set()
        self.struck: set[str] = set()
        self.number_style: dict[str, str] = {}
        self.written: dict[str, str] = defaultdict(str)
        self.digits: dict[str, str] = {}
        self.raised: set[str] = set()
        self.first_section: dict[str, str] = {}
        """Of a format like 0 "k";-0 "k", each section is a style of its own."""
        self.current = ""
        self.in_number_style = False
        self.in_currency_sign = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "style:style" or tag in _NUMBER_STYLES:
            self.current = attributes.get("style:name", "")
            self.in_number_style = tag in _NUMBER_STYLES
            self.number_style[self.current] = attributes.get("style:data-style-name", "")
            if attributes.get("style:parent-style-name") in self.struck:
                self.struck.add(self.current)
        elif tag == "style:map" and self.in_number_style:
            self.first_section.setdefault(self.current, attributes["style:apply-style-name"])
        elif tag == "number:currency-symbol":
            self.in_currency_sign = True
        elif attributes.get("number:display-factor"):  # shown in thousands, and kept in full
            self.in_number_style = False
            self.written.pop(self.current, None)
            self.digits[self.current] = DIGITS + IN_THOUSANDS
        elif tag == "number:number" and self.in_number_style:
            whole = attributes.get("number:min-integer-digits", "1")
            decimals = attributes.get("number:decimal-places", "0")
            decimals = attributes.get("number:min-decimal-places", decimals)
            self.digits[self.current] = padded(min(int(whole), 30), min(int(decimals), 30))
        if re.match("super|[1-9]", attributes.get("style:text-position", "")):
            self.raised.add(self.current)
        if attributes.get("fo:background-color", "").startswith("#"):
            self.coloured.add(self.current)
        if attributes.get("style:text-line-through-style", "none") != "none":
            self.struck.add(self.current)

    def end(self, tag: str) -> None:
        self.in_currency_sign = False
        if tag in _NUMBER_STYLES:
            self.in_number_style = False

    def described(self, style: str, currency: str) -> str:
        """What a cell of this style writes beside its number, and how it shows the digits."""
        name = self.number_style.get(style, "")
        name = self.first_section.get(name, name)
        written = self.written.get(name, "").strip(" \xa0\n()-")
        return f"{currency} {written}".strip() + self.digits.get(name, "")


class _Scan:
    """Follows the XML parser through all the sheets."""

    def __init__(self) -> None:
        self.sheets: dict[str, Annotations] = {}
        self.styles = _Styles()
        self.margins = Margins()
        self._start_sheet(Annotations())

    def _start_sheet(self, found: Annotations) -> None:
        self.found = found
        found.raised = self.styles.raised
        self.in_comment = False
        self.in_comment_text = False  # and past its author and date
        self.column_styles: list[str] = []
        self.rows = range(0)
        self.columns = range(0)
        self.lacking: list[Cell] = []  # the copies of the current cell, if it has no value
        self.is_error = False

    @property
    def copies(self) -> int:
        return len(self.rows) * len(self.columns)

    def _cells(self) -> list[Cell]:
        return [Cell(row, column) for row in self.rows for column in self.columns]

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._start_cell(attributes)
        elif tag == "office:annotation":
            self.in_comment = True
        elif self.in_comment:
            self.in_comment_text = self.in_comment_text or tag == "text:p"
        elif tag == "text:p":
            if not self.is_error:  # a formula that gives empty text has a paragraph, but no type
                for cell in self.lacking:
                    self.found.broken.pop(cell, None)
        elif tag == "text:s":
            self.found.characters += int(attributes.get("text:c", 1)) * self.copies
        elif tag == "text:span":
            if attributes.get("text:style-name") in self.styles.struck:
                self.found.strike(Cell(self.rows.start, self.columns.start))
        elif tag == "table:table-row":
            self._start_row(attributes)
        elif tag == "table:table-column":
            count = int(attributes.get("table:number-columns-repeated", 1))
            count = min(count, MOST_COLUMNS - len(self.column_styles))
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        elif tag == "table:table":
            self._start_sheet(Annotations())
            self.sheets[attributes.get("table:name", "")] = self.found
        else:
            self.styles.start(tag, attributes)
        self.margins.start(tag, attributes, self.found, Cell(self.rows.start, self.columns.start))

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self.in_comment = False
            self.in_comment_text = False
        self.styles.end(tag)
        self.margins.end()

    def _start_row(self, attributes: Attributes) -> None:
        count = min(int(attributes.get("table:number-rows-repeated", 1)), 2 * MOST_ROWS)
        self.rows = range(self.rows.stop, self.rows.stop + count)
        self.columns = range(0)
        if attributes.get("table:visibility", "visible") != "visible":
            self.found.hidden += self.rows[:_MOST_HIDDEN]

    def _start_cell(self, attributes: Attributes) -> None:
        count = int(attributes.get("table:number-columns-repeated", 1))
        self.columns = range(self.columns.stop, self.columns.stop + count)
        self.lacking = []
        self.is_error = attributes.get("calcext:value-type") == "error"
        self.found.characters += len(attributes.get("office:string-value", "")) * self.copies
        has_formula = "table:formula" in attributes
        has_value = "office:value-type" in attributes
        if self.is_error or has_formula or has_value:
            self.found.reach(Cell(self.rows.stop - 1, self.columns.stop - 1))
        elif attributes.get("table:style-name") in self.styles.coloured:
            self.found.filled |= dict.fromkeys(self.columns[:MOST_COLUMNS], self.rows.stop - 1)
        if self.is_error or (has_formula and not has_value):
            self.lacking = self._cells()
            self.found.broken |= dict.fromkeys(self.lacking, NO_VALUE)
        elif has_value:
            self._note_style(attributes)
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down * across > 1:
            top = self.rows.start
            left = self.columns.start
            self.found.merged.append(Merge(top, left, top + down - 1, left + across - 1))

    def _note_style(self, attributes: Attributes) -> None:
        for column in self.columns:
            default = self.column_styles[column] if column < len(self.column_styles) else ""
            style = attributes.get("table:style-name", default)
            currency = attributes.get("office:currency", "")
            beside = self.styles.described(style, currency)
            if attributes["office:value-type"] == "percentage":
                beside = PER_CENT_FORMAT
            if beside:
                self.found.formats[column] |= dict.fromkeys(self.rows, beside)
            if style in self.styles.struck:
                self.found.struck.setdefault(column, []).extend(self.rows)

    def text(self, text: str) -> None:
        self.margins.text(text)
        if self.in_comment_text:
            cell = Cell(self.rows.start, self.columns.start)
            said = self.found.comments.get(cell, "")
            self.found.comments[cell] = f"{said} {text}"[:MOST_CELL_LENGTH]
            return
        if self.styles.in_number_style and not self.styles.in_currency_sign:
            self.styles.written[self.styles.current] += text
        self.found.characters += len(text.strip()) * self.copies
        if re.match("#|Err:", text):
            self.found.broken |= dict.fromkeys(self.lacking, text)
