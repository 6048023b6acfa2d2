"""The text that an OpenDocument sheet has in shapes, and in its page's head and foot."""

from collections import defaultdict

from railrisk.inputs.tables.annotations import Annotations, Cell
from railrisk.inputs.tables.grid import MOST_CELL_LENGTH

_TYPED_TEXT = ("text:p", "text:span", "text:a")
_SWITCHED_OFF = "off"


class Margins:
    """Follows the XML parser, and gives each sheet its paragraphs."""

    def __init__(self) -> None:
        self.of_page: dict[str, list[str]] = defaultdict(list)
        self.page_of_style: dict[str, str] = {}
        self.paragraphs: list[str] = []
        self.open_tags: list[str] = []
        """Of the elements that the parser is in, from the shape or the page style inwards."""

    def start(self, tag: str, attributes: dict[str, str], found: Annotations, cell: Cell) -> None:
        """An element begins, in this sheet and cell."""
        if tag == "style:style" and "style:master-page-name" in attributes:
            self.page_of_style[attributes["style:name"]] = attributes["style:master-page-name"]
        elif tag == "table:table":
            page = self.page_of_style.get(attributes.get("table:style-name", ""), "")
            found.margins += self.of_page[page]
        elif self.open_tags:
            is_off = attributes.get("style:display") == "false"
            self.open_tags.append(_SWITCHED_OFF if is_off else tag)
            if tag == "text:p":
                self.paragraphs.append("")
        elif tag == "style:master-page":
            self.open_tags = [tag]
            self.paragraphs = self.of_page[attributes.get("style:name", "")]
        elif tag.startswith("draw:"):
            self.open_tags = [tag]
            self.paragraphs = found.anchored.setdefault(cell, [])

    def end(self) -> None:
        """An element ends."""
        del self.open_tags[-1:]

    def text(self, text: str) -> None:
        """Fields, such as the page's number, are elements of their own."""
        is_typed = "text:p" in self.open_tags and self.open_tags[-1] in _TYPED_TEXT
        if is_typed and _SWITCHED_OFF not in self.open_tags:
            self.paragraphs[-1] = (self.paragraphs[-1] + text)[:MOST_CELL_LENGTH]
