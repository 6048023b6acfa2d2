"""xlsx, xlsm and ods through calamine; xls through xlrd, which unlike calamine shows its errors."""

import datetime
import gc
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from zipfile import ZipFile

import pyarrow as pa

from railrisk.core.errors import BadValue
from railrisk.inputs.tables.annotations import (
    MOST_CELLS,
    MOST_UNPACKED,
    Annotations,
    Cell,
    described,
)
from railrisk.inputs.tables.grid import (
    BROKEN,
    FORMATTED,
    STORED,
    Grid,
    Merge,
    check_size,
    has_marks,
)
from railrisk.inputs.tables.ods import ods_annotations
from railrisk.inputs.tables.raised import raise_digits, with_raised_digits
from railrisk.inputs.tables.xlsx import xlsx_annotations

ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"
_OUR_MARKS = str.maketrans("", "", STORED + BROKEN + FORMATTED)
_XLS_SUPERSCRIPT = 1
_BYTES_OF_A_CELL = 16  # beyond its text


def is_workbook(data: bytes) -> bool:
    """Whether a file starts as a workbook does."""
    return data.startswith((ZIP, OLE))


def read(data: bytes) -> list[Grid]:
    """Every worksheet of a workbook."""
    try:
        with _no_collection():
            return _read_zipped(data) if data.startswith(ZIP) else _read_xls(data)
    except (BadValue, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # noqa: BLE001 - calamine's panics are no Exception
        reason = str(error)[:100] or type(error).__name__
        raise BadValue(
            f"it cannot be read as a workbook ({reason}). It may be damaged or have a password. "
            "Open it in a spreadsheet, and save it as xlsx or CSV."
        ) from None


@contextmanager
def _no_collection() -> Iterator[None]:
    """Python would search a sheet's rows for cycles again and again while they are made."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _text(value: Any) -> str:
    if type(value) in (float, int):
        return STORED + repr(value).removesuffix(".0")
    if isinstance(value, str):
        return value if value.isascii() else value.translate(_OUR_MARKS)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        return f"{STORED}{value.total_seconds():.0f} s"
    return str(value).removesuffix(" 00:00:00")


def _as_texts(values: Sequence[Any]) -> Any:
    """A column in Arrow. Most hold nothing but typed text, and need no step for each cell."""
    try:
        texts = pa.array(values, pa.string())
        if not has_marks(texts.buffers()[2].to_pybytes()):
            return texts
    except pa.ArrowTypeError:
        pass
    return pa.array(list(map(_text, values)), pa.string())


def _grid(name: str, visible: bool, rows: Sequence[Sequence[Any]], found: Annotations) -> Grid:
    height = max([len(rows), *(cell.row + 1 for cell in found.broken)])
    width = max([len(rows[0]) if rows else 0, *(cell.column + 1 for cell in found.broken)])
    check_size(height, width, MOST_CELLS)
    values: list[tuple[Any, ...]] = list(zip(*rows, strict=True))
    values += [()] * (width - len(values))
    values = [column + ("",) * (height - len(column)) for column in values]
    changed = {cell.column for cell in found.broken}
    changed.update(column for column in found.formats if column < width)
    for merge in found.merged:
        changed.update(range(merge.left, min(merge.right + 1, width)))
    texts = {number: list(map(_text, values[number])) for number in changed}
    _annotate(texts, found, height)
    columns = [
        pa.array(texts[number], pa.string()) if number in texts else _as_texts(values[number])
        for number in range(width)
    ]
    return Grid(
        [pa.chunked_array([column]) for column in columns],
        sheet=name,
        visible=visible,
        hidden=found.hidden,
        merged=found.merged,
        filled=found.filled,
        struck=found.struck,
        comments=_by_column(found.comments),
        margins=[" ".join(text.split()) for text in found.margins if _says_something(text)],
    )


def _says_something(margin: str) -> bool:
    """Not what is left of "Page 1 of 2" without its fields."""
    return any(word not in ("page", "of") for word in re.findall(r"\w+", margin.casefold()))


def _by_column(comments: dict[Cell, str]) -> dict[int, dict[int, str]]:
    columns: dict[int, dict[int, str]] = {}
    for (row, column), comment in comments.items():
        if text := " ".join(comment.split()):
            columns.setdefault(column, {})[row] = text
    return columns


def _annotate(texts: dict[int, list[str]], found: Annotations, height: int) -> None:
    """Write errors and formats into the cells. Each cell of a merged range takes its value."""
    for column in found.formats.keys() & texts.keys():
        _add_formats(texts[column], found.formats[column])
    for (row, column), error in found.broken.items():
        texts[column][row] = BROKEN + error
    budget = MOST_UNPACKED
    for merge in found.merged:
        if merge.top >= height or merge.left not in texts:
            continue
        text = texts[merge.left][merge.top]
        rows = min(merge.bottom + 1, height) - merge.top
        for column in range(merge.left, min(merge.right, max(texts)) + 1):
            texts[column][merge.top : merge.top + rows] = [text] * rows
            budget -= rows * (len(text) + _BYTES_OF_A_CELL)
            if budget < 0:
                raise BadValue("its merged cells repeat too much text. Unmerge them.")


def _add_formats(texts: list[str], formats: dict[int, str]) -> None:
    """Each number of a column is followed by what its format writes beside it."""
    endings = {beside: FORMATTED + beside.translate(_OUR_MARKS) for beside in set(formats.values())}
    for row, beside in formats.items():
        text = texts[row] if 0 <= row < len(texts) else ""
        if text.startswith(STORED) and text[-1].isdigit():
            texts[row] = text + endings[beside]


def _annotations(data: bytes) -> dict[str, Annotations]:
    """Of an xlsx or ods file, which is refused if it would not fit in memory."""
    limit = f"{MOST_UNPACKED >> 20} MiB"
    with ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        if size > MOST_UNPACKED:
            raise BadValue(
                f"it unpacks to {size >> 20:,} MiB, and the limit is {limit}. Save it as CSV."
            )
        if "word/document.xml" in archive.namelist():
            raise BadValue("this is a text document. Copy its table into a spreadsheet.")
        # Reading a part checks it against its declared size. These are all that calamine reads.
        if "content.xml" in archive.namelist():
            archive.testzip()
            sheets = ods_annotations(archive)
        else:
            sheets = xlsx_annotations(archive)
    _check_cells(sum(sheet.rows * sheet.columns for sheet in sheets.values()))
    if sum(sheet.characters for sheet in sheets.values()) > MOST_UNPACKED:
        raise BadValue(
            f"its texts unpack to more than the limit of {limit}. Save the one sheet as CSV."
        )
    return sheets


def _check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise BadValue(
            f"its sheets span more than the limit of {MOST_CELLS:,} cells. "
            "Save the one sheet as CSV."
        )


def _read_zipped(data: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    annotations = _annotations(data)
    if raised := {style for sheet in annotations.values() for style in sheet.raised}:
        data = with_raised_digits(data, raised)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = []
    cells = 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        _check_cells(cells)
        rows = sheet.to_python(skip_empty_area=False)
        _remove_shapes(rows, annotations[about.name].anchored)
        visible = about.visible == SheetVisibleEnum.Visible
        grids.append(_grid(about.name, visible, rows, annotations[about.name]))
    return grids


def _remove_shapes(rows: list[list[Any]], anchored: dict[Cell, list[str]]) -> None:
    """A cell's text is the lines that are left without those of its shapes."""
    for (row, column), paragraphs in anchored.items():
        text = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
        if isinstance(text, str):
            lines = text.split("\n")
            for paragraph in paragraphs:
                if paragraph in lines and len(lines) > 1:
                    lines.remove(paragraph)
            rows[row][column] = "\n".join(lines)


def _read_xls(data: bytes) -> list[Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    grids = []
    for sheet in book.sheets():
        found = Annotations(hidden=[row for row, info in sheet.rowinfo_map.items() if info.hidden])
        for top, below, left, beyond in sheet.merged_cells:
            found.merged.append(Merge(top, left, below - 1, beyond - 1))
        rows = [
            [_xls_value(book, cell, Cell(row, column), found) for column, cell in enumerate(cells)]
            for row, cells in enumerate(sheet.get_rows())
        ]
        for (row, column), runs in sheet.rich_text_runlist_map.items():
            rows[row][column] = _xls_rich_text(book, rows[row][column], runs)
        found.comments = {Cell(*place): note.text for place, note in sheet.cell_note_map.items()}
        grids.append(_grid(sheet.name, not sheet.visibility, rows, found))
    return grids


def _xls_rich_text(book: Any, text: str, runs: Sequence[tuple[int, int]]) -> str:
    """Each run is where a font starts, and that font's number."""
    ends = [*(start for start, _ in runs[1:]), len(text)]
    for (start, font), end in zip(runs, ends, strict=False):
        if book.font_list[font].escapement == _XLS_SUPERSCRIPT:
            text = text[:start] + raise_digits(text[start:end]) + text[end:]
    return text


def _xls_value(book: Any, cell: Any, place: Cell, found: Annotations) -> Any:
    """A cell's value. What else there is to say of it goes to `found`."""
    import xlrd

    if cell.ctype == xlrd.XL_CELL_EMPTY:
        return ""
    style = book.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_BLANK:
        if style.background.fill_pattern:
            found.filled[place.column] = place.row
        return ""
    if book.font_list[style.font_index].struck_out:
        found.strike(place)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        found.broken[place] = xlrd.error_text_from_code.get(cell.value, "#ERROR")
    elif cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return moment if cell.value >= 1 else moment.time()
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    elif cell.ctype == xlrd.XL_CELL_NUMBER and style.format_key in book.format_map:
        beside = described(book.format_map[style.format_key].format_str or "")
        if beside:
            found.formats[place.column][place.row] = beside
    return cell.value
