"""What the codes in the records mean: one of the study's factors, or something to ignore.

A code that the study names in full beats any pattern, and a factor's pattern beats one to ignore.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from railrisk.core.errors import listing, nearest, quote, refuse, suggest
from railrisk.inputs import gate
from railrisk.inputs.study import Context
from railrisk.inputs.text import fold, key
from railrisk.ranking.model.study import Factor
from railrisk.ranking.read import finding_kinds as kinds
from railrisk.ranking.read.keys import RankingStudy

ANY_TEXT = "*"
_SEPARATOR = re.compile(r"[\s/;,+&|]+")
_COUNT = re.compile(r"(?i)(?<![^\s(])(?:[x×] ?\d+|\d+ ?(?:[x×]|off|nos?|pcs)|\(\d+\))(?![^\s).])")


@dataclass(frozen=True)
class Code:
    """One of the different texts in the records' column for the factor."""

    text: str
    factor: int | None = None
    """An index into the study's factors."""
    ignored: bool = False
    by_pattern: bool = False
    fault: str = ""
    """Why it can be neither counted nor ignored."""


class Codes:
    """The study's words for the factors that it counts, and for what it ignores."""

    def __init__(self, context: Context, keys: RankingStudy, factors: Sequence[Factor]) -> None:
        self._context = context
        self._numbers = {one.name: number for number, one in enumerate(factors) if one.counted}
        self._words: dict[str, list[str]] = {}
        self._patterns: dict[str, list[str]] = {}
        for name in self._numbers:
            stated = keys.factors[name]
            words = [code for code in stated.codes if ANY_TEXT not in code]
            self._words[name] = [name, *filter(None, [stated.column]), *words]
            self._patterns[name] = [code for code in stated.codes if ANY_TEXT in code]
        self._from_columns = {one.name: [one.name, one.title] for one in factors if not one.counted}
        self._refuse_shared_words(keys)
        self._vocabulary = context.vocabulary("factor", self._words, ordered=False)
        self._ignored = {key(word) for word in keys.ignore}
        self._ignored_patterns = [word for word in keys.ignore if ANY_TEXT in word]

    def _refuse_shared_words(self, keys: RankingStudy) -> None:
        for name in self._words:
            own = {key(code): code for code in keys.factors[name].codes}
            for other, words in self._words.items():
                shared = [own[key(word)] for word in words if key(word) in own]
                if other != name and shared:
                    raise refuse(
                        f"{self._context.name}, key factors.{name}.codes",
                        f"{quote(shared[0])} is a word of the factor {quote(other)} too. "
                        "Give it to one.",
                    )

    def names(self, text: str) -> bool:
        """Whether the study names a text in full, so that it is a code and no placeholder."""
        return self._vocabulary.find(text) is not None or key(text) in self._ignored

    def meaning(self, text: str) -> Code:
        """Never refuses a text: whether its fault matters depends on the record's date."""
        if (label := self._vocabulary.find(text)) is not None:
            return Code(text, factor=self._numbers[self._vocabulary.labels[label]])
        if key(text) in self._ignored:
            return Code(text, ignored=True)
        fitting = [name for name, patterns in self._patterns.items() if _fits(text, patterns)]
        if len(fitting) == 1:
            return Code(text, factor=self._numbers[fitting[0]])
        if fitting:
            fault = (
                f"{quote(text)} fits the codes of {listing(map(quote, fitting))}. "
                "Name it in full under the `codes` of one of them."
            )
            return Code(text, fault=fault)
        if _fits(text, self._ignored_patterns):
            return Code(text, ignored=True, by_pattern=True)
        for name in self._from_columns:
            if key(name) == key(text):
                fault = (
                    f"the factor {quote(name)} is read from its column, so its records cannot "
                    "count. List that column under `unused`, or this code under `ignore`."
                )
                return Code(text, fault=fault)
        fault = (
            f"{quote(text)} is no factor that the study counts from records."
            f"{suggest(text, self._numbers)} Give it limits under [factors], add it to a factor's "
            '`codes`, or list it under `ignore`; ignore = ["*"] sets aside every other code.'
        )
        return Code(text, fault=fault)

    def state_ignored(self, ignored: Mapping[Code, int], seen: Sequence[Code], file: str) -> None:
        """Name the codes that nobody is known to have looked at, with their numbers of records.

        `seen` are all the codes in the records.
        """
        findings = self._context.findings
        provisional = self._context.is_provisional("ignore")
        unseen = [code for code in ignored if code.by_pattern or provisional]
        unseen.sort(key=lambda code: (-ignored[code], code.text))
        if unseen:
            counts = listing((f"{quote(code.text)} ({ignored[code]:,})" for code in unseen), 40)
            message = f"The records of these kinds are set aside: {counts}."
            findings.add(kinds.CODES_IGNORED, file, message, facts={code.text for code in unseen})
        present = {key(code.text) for code in seen}
        for code in unseen[:1000]:
            if factor := self._resembled(code.text, present):
                message = (
                    f"The records of {quote(code.text)} are set aside, though that resembles the "
                    f"factor {quote(factor)}."
                )
                findings.add(kinds.CODE_RESEMBLES_FACTOR, file, message, facts=(code.text, factor))

    def state_several(self, seen: Sequence[Code], file: str) -> None:
        """A pattern takes all of "TW1/GA2", though its second part is another factor's code."""
        names = {number: name for name, number in self._numbers.items()}
        for code in seen:
            parts = _SEPARATOR.split(code.text)
            if len(parts) < 2 or self.names(code.text) or code.fault:
                continue
            meant = {self.meaning(part).factor for part in parts if part}
            others = sorted(names[one] for one in meant if one is not None and one != code.factor)
            if others:
                message = f"{quote(code.text)} does not count for {listing(map(quote, others))}."
                self._context.findings.add(kinds.SEVERAL_CODES, file, message, facts=code.text)

    def state_counts(self, seen: Sequence[Code], file: str) -> None:
        """A pattern takes "twist x6" as one defect."""
        for code in seen:
            if code.factor is not None and _COUNT.search(code.text) and not self.names(code.text):
                message = f"{quote(code.text)} counts like any other record of its factor."
                self._context.findings.add(kinds.COUNT_IN_CODE, file, message, facts=code.text)

    def _resembled(self, text: str, present: set[str]) -> str | None:
        """The factor that a text may misspell, or name at more length.

        T12 is not like T13. TW2 is like TW22, if that is not `present` in any record.
        """
        for name, words in (self._words | self._from_columns).items():
            spelt = [word for word in words if len(word) > 2 and not any(map(str.isdigit, word))]
            if nearest(text, spelt, 0.75) or any(fold(word) in fold(text) for word in spelt):
                return name
            if nearest(text, [word for word in words if key(word) not in present], 0.85):
                return name
        return None


def _fits(text: str, patterns: Sequence[str]) -> bool:
    return any(gate.fits(text, pattern) for pattern in patterns)
