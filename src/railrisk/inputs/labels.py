"""Reads a cell as one of a fixed set of labels."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from railrisk.core.errors import BadValue, listing, quote, suggest
from railrisk.inputs.text import fold, key

_BETWEEN = re.compile(r"\s*[-\u2013\u2014:;=(),/\[\]\n]\s*|\.\s+")
_CODE = re.compile(r"[A-Za-z]?\d{0,2}|[IVX]+")
_MOST_WORDS = 4  # in one label


def _label_key(text: str) -> str:
    """Like a header's key, but 3.0 is 3, and a sign or a range of numbers keeps its meaning."""
    text = re.sub(r"^(\d+)[.,]0+$", r"\1", text.strip())
    return fold(text) if re.search(r"(^|\d\s*)[-\u2013]\s*\d", text) else key(text)


def is_code(text: str) -> bool:
    """Whether a text is a letter or a numeral, which says nothing without its scale."""
    return bool(text) and _CODE.fullmatch(text) is not None


class Interpretation(NamedTuple):
    """What a cell says on a scale."""

    label: int
    conflict: bool = False
    """The cell names other labels too. This one is the worst."""
    remark: str = ""
    """The words of the cell that name no label."""


class Vocabulary:
    """Labels from best to worst, each with its other names.

    `own` maps the study's words to labels, and beats all other names. Where the labels are not
    `ordered`, none is worse than another, and a cell that names two is refused.
    """

    def __init__(
        self,
        what: str,
        labels: Mapping[str, Sequence[str]],
        own: Mapping[str, Sequence[str]],
        ordered: bool = True,
    ) -> None:
        self.what = what
        self.labels = list(labels)
        self.ordered = ordered
        self.advice = ""  # added where a refused cell looks like a number
        self._names = [name for label, names in labels.items() for name in (label, *names)]
        self._index: dict[str, int] = {}
        for number, names in enumerate(labels.values()):
            self._index |= dict.fromkeys(map(_label_key, names), number)
        self._index |= {_label_key(label): number for number, label in enumerate(labels)}
        own_words = self._own_words(own)
        self._stray = {
            _label_key(word): meanings
            for word, meanings in own.items()
            if _label_key(word) in self._index and _label_key(word) not in own_words
        }
        self._index |= own_words

    @property
    def has_stray_words(self) -> bool:
        """Whether the study gives a word of this scale only meanings that the scale lacks."""
        return bool(self._stray)

    def stray_meanings(self, text: str) -> Sequence[str]:
        """Those meanings, if the text is such a word."""
        return self._stray.get(_label_key(text), ())

    def _own_words(self, own: Mapping[str, Sequence[str]]) -> dict[str, int]:
        words = {}
        for word, meanings in own.items():
            found = [number for text in meanings if (number := self.find(text)) is not None]
            if found:
                words[_label_key(word)] = found[0]
        return words

    def find(self, text: str) -> int | None:
        """The label that the whole text names."""
        return self._index.get(_label_key(text))

    def exactly(self, text: str) -> int:
        """The label that the whole text names, which it must."""
        if (label := self.find(text)) is None:
            raise self._unknown(text)
        return label

    def read(self, text: str) -> int:
        """The label that a text names, or the worst of several."""
        return self.interpret(text).label

    def interpret(self, text: str) -> Interpretation:
        """What a cell says that starts with a label or a code, as `B - Remote` does."""
        if (label := self.find(text)) is not None:
            return Interpretation(label)
        parts = self._parts(text)
        found = [label for part in parts if (label := self.find(part)) is not None]
        if not found or not self._starts_with_label(text, parts[0]):
            raise self._unknown(text)
        others = [part for part in parts if self.find(part) is None]
        for part in others:
            found += self._named_within(part)
        conflict = len(set(found)) > 1
        if conflict and not self.ordered:
            raise BadValue(f"{quote(text)} names more than one {self.what}. Keep one.")
        if others and parts[0] == others[0]:  # the code before a label
            others = others[1:]
        return Interpretation(max(found), conflict, ", ".join(others))

    def _parts(self, text: str) -> list[str]:
        parts = [part for part in _BETWEEN.split(text[:2000]) if part]
        words = text.split(maxsplit=1)
        if len(parts) == 1 and all(self.find(word) is not None for word in words):
            return words
        return parts

    def _starts_with_label(self, text: str, first: str) -> bool:
        if not text.lstrip("([").startswith(first) or re.match(r"\d+\s*[-,/]\s*\d", text):
            return False
        return self.find(first) is not None or _CODE.fullmatch(first) is not None

    def _named_within(self, remark: str) -> list[int]:
        """The labels that a remark names. The longest name counts: very high is not high."""
        words = re.findall(r"[^\W_]+", remark)
        found = []
        while words:
            taken = 1
            for count in range(min(_MOST_WORDS, len(words)), 0, -1):
                name = " ".join(words[:count])
                label = self.find(name)
                if label is not None and len(name) > 1 and not name.isdecimal():
                    found.append(label)
                    taken = count
                    break
            words = words[taken:]
        return found

    def _unknown(self, text: str) -> BadValue:
        # A slip of the pen: not minor for major, nor insignificant for significant.
        alike = [name for name in self._names if abs(len(name) - len(text)) < 2]
        meant = suggest(text, alike, cutoff=0.7)
        message = (
            f"{quote(text)} is not a known {self.what}.{meant} "
            f"Use one of {listing(self.labels)}, or declare the word under [labels] in the study."
        )
        if self.advice and text[:1].isdigit():
            message += f" {self.advice}"
        return BadValue(message)
