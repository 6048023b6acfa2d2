"""The small parts of an xlsx workbook, and the text that a sheet has outside its cells."""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from zipfile import ZipFile

from railrisk.inputs.markup import xml_parser
from railrisk.inputs.tables.annotations import Cell
from railrisk.inputs.tables.grid import column_number

Attributes = dict[str, str]
_PRINT_CODE = re.compile(r'&(?:"[^"]*"|K\w\w[-+\w]\w{3}|\d+|(.))')  # a font, a colour or a field


class Element(NamedTuple):
    """An XML element's name, without its namespace, and its attributes."""

    tag: str
    attributes: Attributes


def elements_of(data: bytes) -> list[Element]:
    """All that a part has, in their order."""
    found: list[Element] = []
    parser = xml_parser()
    parser.StartElementHandler = lambda tag, about: found.append(Element(local_name(tag), about))
    parser.Parse(data, True)
    return found


def local_name(tag: str) -> str:
    """A tag without its namespace."""
    return tag.rpartition(":")[2]


def cell_at(reference: str) -> Cell:
    """The place of a cell like B7."""
    letters = reference.rstrip("0123456789")
    return Cell(int(reference[len(letters) :]) - 1, column_number(letters))


def comments_of(archive: ZipFile, sheet: str) -> dict[Cell, str]:
    """The comments on a sheet's cells."""
    return {
        cell_at(about["ref"].partition(":")[0]): text
        for data in _linked_parts(archive, sheet, "comments")
        for about, text in _texts_in(data, "comment")
    }


def text_boxes_of(archive: ZipFile, sheet: str) -> list[str]:
    """The paragraphs in a sheet's shapes."""
    drawings = _linked_parts(archive, sheet, "drawing")
    return [text for data in drawings for _, text in _texts_in(data, "p")]


def without_print_codes(text: str) -> str:
    """The words in a printed page's head or foot.

    >>> without_print_codes('&L&"Arial,Bold"&12R&&D costs&RPage &P').split()
    ['R&D', 'costs', 'Page']
    """
    return _PRINT_CODE.sub(lambda code: "&" if code[1] == "&" else " ", text)


def _linked_parts(archive: ZipFile, sheet: str, kind: str) -> Iterator[bytes]:
    folder, name = posixpath.split(sheet)
    links = f"{folder}/_rels/{name}.rels"
    if links not in archive.namelist():
        return
    for _, link in elements_of(archive.read(links)):
        part = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if link.get("Type", "").endswith(f"/{kind}") and part in archive.namelist():
            yield archive.read(part)


def _texts_in(data: bytes, wanted: str) -> list[tuple[Attributes, str]]:
    """The attributes of each such element, and all the text within it."""
    found: list[tuple[Attributes, list[str]]] = []
    pieces: list[str] = []

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal pieces
        if local_name(tag) == wanted:
            pieces = []
            found.append((attributes, pieces))

    def end(tag: str) -> None:
        nonlocal pieces
        if local_name(tag) == wanted:
            pieces = []

    parser = xml_parser()
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda text: pieces.append(text)
    parser.Parse(data, True)
    return [(attributes, "".join(texts)) for attributes, texts in found]
