"""Study files: TOML, checked against a typed model. What every kind of study shares is here."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeVar, get_args

from pydantic import BaseModel, Field, ValidationError, field_validator
from pydantic_core import ErrorDetails

from railrisk.core.errors import BadValue, Problems, quote, refuse, suggest
from railrisk.core.findings import Acceptance, Findings
from railrisk.core.reading import Reading
from railrisk.inputs.control import Control
from railrisk.inputs.finding_kinds import ABSOLUTE_PATH, ENCODING_GUESSED, PROVISIONAL
from railrisk.inputs.key_types import Model, Text, Words
from railrisk.inputs.labels import Vocabulary
from railrisk.inputs.placeholders import is_argument
from railrisk.inputs.sources import Sources, is_absolute
from railrisk.inputs.table_keys import TableFile as TableFile
from railrisk.inputs.table_keys import TableRef as TableRef
from railrisk.inputs.text import key, to_utf8
from railrisk.inputs.units import Unit

FORMAT = 2
MOST_BYTES = 4 << 20
COMMANDS = {"allocation": "allocate", "ranking": "rank", "summation": "sum", "tree": "tree"}


class Accepted(Model):
    """A finding that has been judged, and is closed."""

    finding: Text
    """Its id, like "F-7K2M9Q"."""
    reason: Text
    """Why the answer stands."""
    by: Text
    """The role that accepts it."""

    @field_validator("reason")
    @classmethod
    def _is_reason(cls, text: str) -> str:
        if not is_argument(text):
            raise ValueError(f"{quote(text)} is no reason. Say why the answer stands.")
        return text

    @field_validator("by")
    @classmethod
    def _is_role(cls, text: str) -> str:
        if not is_argument(text):
            raise ValueError(f'{quote(text)} is no role. Name one, like "Safety manager".')
        return text


class Study(Model):
    """The keys that every kind of study has."""

    format: Literal[1, 2] = 2
    """The format that the study was written for."""
    document: Control = Field(default_factory=Control)
    labels: dict[str, Words] = {}
    """Your word = the label that it means, or a list of labels of different scales."""
    accepted: list[Accepted] = []
    """Findings that have been judged, and are closed."""
    provisional: Words = []
    """Keys that nobody has confirmed, like "factors.twist.limits". Each is a doubt."""


AnyModel = TypeVar("AnyModel", bound=BaseModel)


@dataclass
class Context:
    """What the readers of one study share."""

    sources: Sources
    name: str
    """The study's file, or the table that was given alone."""
    labels: Mapping[str, list[str]] = field(default_factory=dict)
    problems: Problems = field(default_factory=Problems)
    findings: Findings = field(default_factory=Findings)
    readings: list[Reading] = field(default_factory=list)
    kind: str = ""
    """The kind of study, once it is open."""
    bare_advice: str = ""
    """What to say of a table that is given alone, in place of how to start a study for it."""
    is_part: bool = False
    """The study is read as a part of a system."""
    provisional: list[tuple[str, ...]] = field(default_factory=list)
    """The paths of the keys that nobody has confirmed."""
    sheets_taken: set[str] = field(default_factory=set)
    """The names of the study's tables, and of the sheets that it gives them."""
    money_units: dict[str, Unit] = field(default_factory=dict)
    """Each column of costs that has been read, and its unit."""
    _given: set[str] = field(default_factory=set)

    def for_part(self, name: str) -> "Context":
        """For a study that is a part of this one. Its findings are the system's to accept."""
        return Context(
            self.sources, name, findings=self.findings, readings=self.readings, is_part=True
        )

    def given(self, name: str, sheet: str | None = None) -> TableRef:
        """A table that was named on the command line."""
        self._given.add(name)
        return TableRef(file=name, sheet=sheet)

    def file(self, reference: str, beside: str = "") -> str:
        """The name of a file that the study, or the file `beside`, refers to."""
        if reference in self._given and not beside:
            return reference
        if is_absolute(reference):
            message = "It names a file by an absolute path."
            self.findings.add(ABSOLUTE_PATH, beside or self.name, message)
        return self.sources.refer(reference, beside or self.name)

    def vocabulary(self, what: str, labels: Mapping[str, Any], ordered: bool = True) -> Vocabulary:
        """Labels from best to worst, or in no order, with the study's own words for them."""
        return Vocabulary(what, labels, self.labels, ordered)

    def is_provisional(self, key: str) -> bool:
        """Whether the study lists this key as not confirmed, or one that holds it."""
        path = tuple(key.split("."))
        return any(path[: len(listed)] == listed for listed in self.provisional)


def is_study(name: str) -> bool:
    return name.lower().endswith(".toml")


def read_toml(data: bytes, name: str, findings: Findings) -> dict[str, Any]:
    try:
        text, encoding, guessed = to_utf8(data)
        if guessed:
            message = f"The file is not UTF-8. It was read as {encoding}, a guess."
            findings.add(ENCODING_GUESSED, name, message)
        return tomllib.loads(re.sub(r"\r\n?", "\n", text.decode()))
    except BadValue as error:
        raise refuse(name, str(error)) from None
    except (ValueError, RecursionError) as error:
        advice = "Text needs straight quotes, and a path needs / between its folders."
        raise refuse(name, f"this is not valid TOML: {error}. {advice}") from None


def open_study(context: Context, kind: str, table: str, sheet: str | None) -> dict[str, Any]:
    """The study's keys. A table given alone counts as a study that names nothing else."""
    name = context.name
    context.kind = kind
    if not is_study(name):
        return {"kind": kind, "tables": {table: context.given(name, sheet)}}
    keys = read_toml(context.sources.read(name, MOST_BYTES), name, context.findings)
    if isinstance(version := keys.get("format"), int) and version > FORMAT:
        raise refuse(
            name,
            f"its format is {version}, and this release reads format {FORMAT}. Upgrade railrisk.",
        )
    if (stated := str(keys.get("kind"))) in COMMANDS and stated != kind:
        raise refuse(
            name,
            f"its kind is {quote(stated)}, not {quote(kind)}. "
            f"Run `railrisk {COMMANDS[stated]}` on it.",
        )
    if sheet:
        raise refuse(
            name, "--sheet is for a table given alone. In a study, set `sheet` for the table."
        )
    return keys


def check(
    model: type[AnyModel], keys: Mapping[str, Any], context: Context, name: str = ""
) -> AnyModel:
    """The keys as a model. What every study shares takes effect in the context.

    Unknown keys go to the context's problems, so that the tables are still checked.
    """
    try:
        checked = model.model_validate(keys)
    except ValidationError as error:
        for fault in error.errors():
            context.problems.add(_place(fault, name or context.name), _wording(fault, model))
        if any(fault["type"] != "extra_forbidden" for fault in error.errors()):
            context.problems.check()
        try:
            checked = model.model_validate(keys, extra="ignore")
        except ValidationError:  # what is missing without the unknown keys would only mislead
            context.problems.check()
            raise
    if isinstance(checked, Study):
        _adopt(checked, keys, context)
    return checked


def _place(fault: ErrorDetails, file: str) -> str:
    path = ".".join(str(part + 1 if isinstance(part, int) else part) for part in fault["loc"])
    return f"{file}, key {path}" if path else file


def _wording(fault: ErrorDetails, model: type[BaseModel]) -> str:
    if fault["type"] == "extra_forbidden":
        unknown = str(fault["loc"][-1])
        hint = suggest(unknown, sorted(set(_known_keys(model)) - {unknown}))
        return f"this key is unknown here.{hint} Correct, move or delete it."
    if fault["type"] == "missing":
        return "this key is missing. Add it."
    if fault["type"] == "value_error":
        return fault["msg"].removeprefix("Value error, ")
    wanted = re.sub("dictionary.*", "table of keys", fault["msg"])
    return f"{quote(fault['input'])} will not do. {wanted.replace('Input should be', 'Give', 1)}."


def _adopt(study: Study, keys: Mapping[str, Any], context: Context) -> None:
    context.labels = study.labels
    for table, ref in getattr(study, "tables", ()):
        if isinstance(ref, TableRef):
            context.sheets_taken |= {key(table), key(ref.sheet or table)}
    for listed in study.provisional:
        _note_provisional(listed, keys, context)
    if context.is_part:
        return
    for number, entry in enumerate(study.accepted, 1):
        where = f"{context.name}, key accepted.{number}"
        acceptance = Acceptance(entry.finding.strip().upper(), entry.reason, entry.by, where)
        context.findings.acceptances.append(acceptance)


def _note_provisional(listed: str, keys: Mapping[str, Any], context: Context) -> None:
    where = f"{context.name}, key provisional"
    setting = _find_key(listed, keys)
    if setting is None:
        message = (
            f"The setting {quote(listed)} is marked as not confirmed, but is not in the study."
        )
        hint = "Correct the key under `provisional`, or take it out."
        context.findings.add(PROVISIONAL, where, message, facts=(listed,), hint=hint)
        return
    context.provisional.append(setting.path)
    message = f"Nobody has confirmed the setting {quote(listed)}."
    context.findings.add(PROVISIONAL, where, message, facts=setting)


class _Setting(NamedTuple):
    path: tuple[str, ...]
    value: Any


def _find_key(dotted: str, value: Any) -> _Setting | None:
    """A key by its dotted path. A name in it may be quoted, or hold dots itself."""
    if not dotted:
        return _Setting((), value)
    if isinstance(value, list):
        value = {str(number): entry for number, entry in enumerate(value, 1)}
    if not isinstance(value, Mapping):
        return None
    for name, inner in value.items():
        for spelling in (name, f'"{name}"', f"'{name}'"):
            starts = dotted == spelling or dotted.startswith(f"{spelling}.")
            if starts and (found := _find_key(dotted[len(spelling) + 1 :], inner)):
                return _Setting((name, *found.path), found.value)
    return None


def _known_keys(annotation: Any) -> Iterator[str]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, about in annotation.model_fields.items():
            yield about.alias or name
            yield from _known_keys(about.annotation)
    for argument in get_args(annotation):
        yield from _known_keys(argument)
