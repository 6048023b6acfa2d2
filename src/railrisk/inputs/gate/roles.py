"""How a table declares its columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar, cast

from railrisk.inputs.gate.column import ValueKind, Values_co
from railrisk.inputs.gate.values import Values

OtherValues = TypeVar("OtherValues", bound=Values)


@dataclass(frozen=True)
class Role(Generic[Values_co]):
    """What one column is for."""

    name: str
    kind: ValueKind[Values_co]
    also: Sequence[str] = ()
    """The other headers that it goes by."""
    required: bool = False
    """The column must be there, and no cell of it may be blank."""
    descriptive: bool = False
    """Of several columns that fit, the first will do."""
    dispensable: bool = False
    """An error cell is a blank."""
    adds_up: bool = False
    """Its values are totals, so one that is merged over several rows may be theirs together."""
    header: str = ""
    """Its header, where the study names that elsewhere than under `columns`."""
    shared: bool = False
    """It may have a column that the study names for another role too."""
    unit_from: str = ""
    """The role whose cells give this one's unit, row by row."""
    reports_placeholders: bool = True
    """False where the method has a finding of its own for them."""

    def holding(self, kind: ValueKind[OtherValues]) -> "Role[OtherValues]":
        """The same role, with a kind of value that depends on the study."""
        return replace(cast("Role[Any]", self), kind=kind)


@dataclass(frozen=True)
class Layout:
    """What one kind of table holds."""

    name: str
    roles: Sequence[Role[Any]]
    one_of: Sequence[Sequence[Role[Any]]] = ()
    """Of each group, one role must have a column."""
    headings: bool = True
    """A row with a lone text is a heading, and no data."""
    skippable: bool = False
    """The study may have unreadable rows left out."""

    @property
    def by_name(self) -> dict[str, Role[Any]]:
        """The roles by their names."""
        return {role.name: role for role in self.roles}

    @property
    def needed(self) -> list[list[str]]:
        """Groups of roles' names. Of each, one must have a column."""
        required = [[role.name] for role in self.roles if role.required]
        return required + [[role.name for role in group] for group in self.one_of]
