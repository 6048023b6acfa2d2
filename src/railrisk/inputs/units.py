"""Units as people write them: kEUR, per 10^6 h, 1/min, mi.yd, %.

A unit has up to three parts: a multiple, a noun, and what it is per. Which nouns there are depends
on the kind of quantity, since m is a metre in a length and a million in a cost.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from railrisk.inputs.quantities import HOURS, METRES, MOST_CHARACTERS, plain, unit_name


@dataclass(frozen=True)
class Noun:
    """So many of a base: a km is 1000 of the base m."""

    base: str
    size: Fraction = Fraction(1)


@dataclass(frozen=True)
class Unit:
    """Each part is None where the text does not give it."""

    multiple: Fraction | None = None
    noun: Noun | None = None
    per: Noun | None = None
    share: bool = False
    """The multiple is a per cent or the like."""
    between: bool = False
    """The number is the time between events, in the unit `per`."""
    text: str = field(default="", compare=False)

    @property
    def size(self) -> Fraction:
        """In the bases of its nouns."""
        size = self.multiple or Fraction(1)
        if self.noun:
            size *= self.noun.size
        if self.per:
            size /= self.per.size
        return size

    @property
    def is_money(self) -> bool:
        """Whether its noun is a currency."""
        return self.noun in CURRENCIES.values()

    def written(self, text: str) -> "Unit":
        """The same unit, as this text gives it."""
        return replace(self, text=text)

    def without_multiple(self) -> "Unit":
        """Its nouns alone."""
        return replace(self, multiple=None, share=False)

    def contradicts(self, other: "Unit") -> bool:
        """Whether a part that both units give differs."""
        pairs = ((self.multiple, other.multiple), (self.noun, other.noun), (self.per, other.per))
        return any(ours and theirs and ours != theirs for ours, theirs in pairs)

    def names_another_thing(self, other: "Unit") -> bool:
        """Whether no factor turns one unit's noun into the other's, as with two currencies."""
        return bool(self.noun and other.noun and self.noun.base != other.noun.base)

    def completed_by(self, other: "Unit") -> "Unit":
        """This unit, with the parts that it lacks taken from another."""
        whole = Unit(
            multiple=self.multiple or other.multiple,
            noun=self.noun or other.noun,
            per=self.per or other.per,
            share=self.share if self.multiple else other.share,
            between=self.between if self.per else other.between,
            text=self.text,
        )
        return whole if whole == self else replace(whole, text=f"{self.text} {other.text}".strip())


def nouns(base: str, sizes: Mapping[str, float]) -> dict[str, Noun]:
    """Nouns of one base. Each key holds the spellings of one size, with spaces between."""
    return {
        name: Noun(base, Fraction(size).limit_denominator(10**7))
        for names, size in sizes.items()
        for name in names.split()
    }


TIMES = nouns("h", HOURS)
LENGTHS = nouns("m", METRES)
MILE = LENGTHS["mi"]
_CODES = (
    "USD EUR GBP SEK CHF HUF NOK DKK PLN CZK RON RUB JPY CNY INR AUD CAD NZD ZAR BRL KRW SGD HKD"
)
_SIGNS = "$ € £ ¥ ₽ kr Ft dollar dollars euro euros"
CURRENCIES = {name.casefold(): Noun(unit_name(name)) for name in f"{_CODES} {_SIGNS}".split()}
CURRENCIES |= {"us$": Noun("USD"), "pounds": Noun("GBP")}

_SHARES = nouns("", {"% percent percentage pct": 1e-2, "‰ permille": 1e-3, "ppm": 1e-6})
_MULTIPLES = nouns(
    "",
    {
        "thousand thousands tsd": 1e3,
        "million millions mio mn mln": 1e6,
        "billion billions bn mrd": 1e9,
    },
)
_LETTERS = nouns("", {"k": 1e3, "m mm": 1e6, "b": 1e9})
_GLUED = _LETTERS | _MULTIPLES | nouns("", {"t": 1e3})  # before or after a currency: kEUR, TEUR
_PER = ("per", "/", "a", "an", "each", "every")
_RATES = {  # words that say on their own what a number is per
    **nouns("h", {"fit fits": 1e9, "fpmh": 1e6, "hourly": 1, "daily": 24, "weekly": 168}),
    **dict.fromkeys(("annual", "annually", "yearly", "pa"), TIMES["year"]),
    "monthly": TIMES["month"],
    "quarterly": TIMES["quarter"],
}
_COUNTED = "1 failure failures event events occurrence occurrences times faults defects demands"
_TOKEN = re.compile(
    r"[x×*]? ?10 ?\^ ?[-+]?\d{1,2}|[x×*]? ?(?<![^\W\dx])1?e[-+]?\d{1,2}(?!\d)|\^?-1(?!\d)|'?000'?s?"
    r"|(?:[x×*] ?)?\d+(?:[,' ]\d{3}(?!\d))*(?:\.\d+)?|us\$|[^\W\d_]+|[^\s_,.()\[\]:;*'-]"
)


def tokens(text: str) -> list[str]:
    """The words, numbers and signs of a text, in lower case."""
    body = " ".join(plain(word[:MOST_CHARACTERS]) for word in text.split()).casefold()
    body = re.sub(r"\bp\.a\b", "pa", re.sub(r"\bper ?cent\b", "%", body))
    return [token.strip() for token in _TOKEN.findall(body)]


def says_how_often(word: str) -> bool:
    """Whether a word is like annual or daily."""
    return word in _RATES


def _number(token: str) -> Fraction | None:
    body = re.sub(r"[x×*,' ]", "", token)
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", body):  # per 100.000 h may be per 100 h, or per 1e5
        return None
    if re.fullmatch("10[3-9]", body):  # per 109 h is per 10^9 h that has lost its raised power
        return None
    if re.fullmatch("000s?", body):
        return Fraction(1000)
    if power := re.fullmatch(r"(?:10\^|1?e)([-+]?[0-9]+)", body):
        return Fraction(10) ** int(power[1])
    if re.fullmatch(r"[0-9]{1,15}(\.[0-9]{1,15})?", body):
        return Fraction(body) or None
    return None


@dataclass(frozen=True)
class Family:
    """The units that one kind of quantity may have."""

    nouns: Mapping[str, Noun] = field(default_factory=dict)
    per: Mapping[str, Noun] = field(default_factory=dict)
    letters: bool = False
    """k, M and B are multiples."""
    open: bool = False
    """Any other words are a noun of their own."""
    words: Mapping[str, Unit] = field(default_factory=dict)
    """Whole units that have a word of their own, like mph."""

    def with_nouns(self, names: Sequence[str]) -> "Family":
        """The family, with nouns that a study brings. The first spelling of each counts."""
        own = {" ".join(tokens(name)): Noun(name) for name in reversed(names)}
        return replace(self, nouns={**self.nouns, **own})

    def closed(self) -> "Family":
        """The family, with only the nouns that it knows."""
        return replace(self, open=False)

    def parse(self, text: str) -> Unit | None:
        """The unit that the whole of a text is, if it is one of this family.

        >>> RATES.parse("failures per 10^6 h").size
        Fraction(1, 1000000)
        """
        unit = self.of_tokens(tokens(text))
        return unit and replace(unit, text=" ".join(text.split()))

    def of_tokens(self, words: Sequence[str]) -> Unit | None:
        """The unit that all of these tokens are."""
        if len(words) > 1 and words[0] == "in" and words[1] not in _PER:
            words = words[1:]
        if not words:
            return None
        if whole := self.words.get(" ".join(words)):
            return whole
        if noun := self.nouns.get(" ".join(words)):
            return Unit(noun=noun)
        if "between" in words and self.per is TIMES:
            return self._between(words)
        for position, word in enumerate(words):
            if word in _PER and position + 1 < len(words):
                return self._ratio(words[:position], self._below(words[position + 1 :]))
        if len(words) > 1 and words[-1] in ("^-1", "-1"):
            return self._ratio(words[:-2], self._below(words[-2:-1]))
        if words[-1] in _RATES and "h" in self.per:
            return self._ratio(words[:-1], _RATES[words[-1]])
        return self._above(words)

    def _between(self, words: Sequence[str]) -> Unit | None:
        """Like "years between failures"."""
        position = words.index("between")
        time = self._below(words[:position])
        counted = all(word in _COUNTED.split() for word in words[position + 1 :])
        return Unit(per=time, between=True) if time and counted else None

    def _ratio(self, above: Sequence[str], per: Noun | None) -> Unit | None:
        unit = self._above([word for word in above if word not in _COUNTED.split()])
        return replace(unit, per=per) if unit and per else None

    def _below(self, words: Sequence[str]) -> Noun | None:
        size = Fraction(1)
        words = [word for word in words if word not in ("operating", "operational", "calendar")]
        while words and (factor := _factor(words[0])):
            size *= factor
            words = words[1:]
        name = " ".join(words)
        noun = self.per.get(name)
        if noun is None and self.open and name.replace(" ", "").isalpha():
            noun = Noun(name)
        return noun and Noun(noun.base, noun.size * size)

    def _above(self, words: Sequence[str]) -> Unit | None:
        multiples: list[Fraction] = []
        rest: list[str] = []
        for word in words:
            multiple, noun = self._split(word)
            if multiple:
                multiples.append(multiple)
            if noun:
                rest.append(noun)
        if len(multiples) > 1:
            return None
        unit = Unit(
            multiple=multiples[0] if multiples else None,
            share=any(word in _SHARES for word in words),
        )
        if multiples and rest[:1] == ["of"]:
            rest = rest[1:]
        if not rest:
            return unit
        name = " ".join(rest)
        if name in self.nouns:
            return replace(unit, noun=self.nouns[name])
        if self.open and name.replace(" ", "").isalpha():
            return replace(unit, noun=Noun(name))
        return None

    def _split(self, word: str) -> tuple[Fraction | None, str]:
        """A token's multiple and its noun. It may have either, or both as kEUR has."""
        if word in self.nouns:
            return None, word
        named = _SHARES | _MULTIPLES | (_LETTERS if self.letters else {})
        if word in named:
            return named[word].size, ""
        number = _number(word)
        is_bare = re.fullmatch(r"[\d,' ]+", word) and re.search("[1-9]", word)
        if number and (not is_bare or number in (10**3, 10**4, 10**5, 10**6)) and "." not in word:
            return number, ""
        for letters, multiple in _GLUED.items():
            for currency in (word.removeprefix(letters), word.removesuffix(letters)):
                if currency in CURRENCIES and currency in self.nouns:
                    return multiple.size, currency
        return None, word


def _factor(token: str) -> Fraction | None:
    return _MULTIPLES[token].size if token in _MULTIPLES else _number(token)


NUMBERS = Family()
COUNTS = Family(nouns=dict.fromkeys([*_COUNTED.split()[1:], "pcs", "count"], Noun("")))
RATES = Family(nouns=TIMES, per=TIMES)
DURATIONS = Family(nouns=TIMES)
MONEY = Family(nouns=CURRENCIES, letters=True)

MILES_YARDS = Noun("mi.yd", MILE.size)
MILES_CHAINS = Noun("mi.ch", MILE.size)
DISTANCES = Family(
    nouns={
        **LENGTHS,
        **dict.fromkeys(("mp", "milepost", "mileposts", "mile post", "mileage"), MILE),
        **dict.fromkeys(("pk", "kp", "kilometrage", "kilometerage"), LENGTHS["km"]),
        **dict.fromkeys(("mi yd", "miles yards", "miles and yards", "m yds"), MILES_YARDS),
        **dict.fromkeys(("mi ch", "miles chains", "miles and chains", "m ch"), MILES_CHAINS),
    }
)

_SMALL = nouns("m", {"mm millimetres millimeters": 1e-3, "cm": 1e-2, "in inch inches": 0.0254})
_MASSES = nouns("t", {"kg": 1e-3, "t tonne tonnes": 1, "kt": 1e3, "mt mgt": 1e6})
_MEASURES = LENGTHS | _SMALL | _MASSES | TIMES
MEASURES = Family(
    nouns=_MEASURES | CURRENCIES,
    per=_MEASURES,
    open=True,
    words={
        "mph": Unit(noun=MILE, per=TIMES["h"]),
        "kph": Unit(noun=LENGTHS["km"], per=TIMES["h"]),
        "kmh": Unit(noun=LENGTHS["km"], per=TIMES["h"]),
    },
)
