"""The columns of the hazards and the mitigations, with the names that they go by."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from railrisk.inputs import gate
from railrisk.summation.model.table import SUBSETS, Axis, State

Role: TypeAlias = "gate.Role[Any]"

_NAMES = {
    "severity": (
        "consequence",
        "severity category",
        "severity class",
        "severity level",
        "sev",
        "sev cat",
        "impact",
    ),
    "likelihood": (
        "frequency",
        "probability",
        "likelihood category",
        "frequency category",
        "probability category",
        "prob",
        "prob cat",
        "freq",
    ),
    "severity_value": ("sev value", "loss", "consequence value"),
    "likelihood_value": ("prob value", "probability value", "frequency value"),
    "likelihood_from": (),
    "level": ("risk level", "risk class", "risk category", "risk rating"),
}
_PATTERNS = {
    State.BEFORE: (
        "{}",
        "{} before",
        "initial {}",
        "{} before mitigation",
        "pre-mitigation {}",
        "initial risk {}",
        "inherent {}",
    ),
    State.AFTER: (
        "{} after",
        "residual {}",
        "{} after mitigation",
        "post-mitigation {}",
        "residual risk {}",
        "mitigated {}",
        "final {}",
        "{} residual",
        "{} mitigated",
    ),
}


@dataclass(frozen=True)
class AssessmentRoles:
    """The columns of one state of a hazard log."""

    severity: Role
    likelihood: Role
    severity_value: Role
    likelihood_value: Role
    likelihood_from: Role
    level: Role

    @property
    def estimates(self) -> list[Role]:
        """Those that give a severity or a likelihood."""
        return [
            self.severity,
            self.likelihood,
            self.severity_value,
            self.likelihood_value,
            self.likelihood_from,
        ]


def _assessment_roles(state: State) -> AssessmentRoles:
    def role(name: str, kind: Any, **options: Any) -> Role:
        names = (name, *_NAMES[name])
        also = [pattern.format(one) for one in names for pattern in _PATTERNS[state]]
        # A placeholder here leaves the row not assessed, or as it was. The method reports that.
        return gate.Role(name + state.suffix, kind, also, reports_placeholders=False, **options)

    return AssessmentRoles(
        severity=role("severity", gate.Label()),
        likelihood=role("likelihood", gate.Label()),
        severity_value=role(
            "severity_value", gate.Loss(), unit_from="unit" if state is State.BEFORE else ""
        ),
        likelihood_value=role(
            "likelihood_value",
            gate.Likelihood(),
            unit_from="likelihood_unit" if state is State.BEFORE else "",
        ),
        likelihood_from=role("likelihood_from", gate.Prose()),
        level=role("level", gate.Label(), descriptive=True, dispensable=True),
    )


ID = gate.Role(
    "id",
    gate.Prose(),
    also=(
        "hazard id",
        "haz id",
        "hazard no",
        "hazard number",
        "hazard ref",
        "risk id",
        "ref",
        "reference",
        "no",
        "nr",
        "number",
        "#",
    ),
    descriptive=True,
)
HAZARD = gate.Role(
    "hazard",
    gate.Prose(),
    also=(
        "hazard description",
        "hazard name",
        "description",
        "title",
        "short title",
        "name",
        "risk description",
        "risk title",
        "risk name",
    ),
    descriptive=True,
)
ASSESSMENT = {state: _assessment_roles(state) for state in State}
SUBSET = {column: gate.Role(column, gate.Name()) for column in SUBSETS}
UNIT = gate.Role("unit", gate.Prose(), also=("units", "severity unit"))
LIKELIHOOD_UNIT = gate.Role(
    "likelihood_unit", gate.Prose(), also=("frequency unit", "frequency units", "rate unit")
)
SPLIT = gate.Role("split", gate.Name(), reports_placeholders=False)
OUTCOME_SHARE = gate.Role("outcome_share", gate.Fraction(), adds_up=True)
CASCADE = gate.Role("cascade", gate.Name(), reports_placeholders=False)
DEMANDS = gate.Role("demands", gate.Number())
PRINCIPLE = gate.Role(
    "principle",
    gate.Label(),
    also=("risk acceptance principle", "acceptance principle", "rap"),
    descriptive=True,
    reports_placeholders=False,
)
EVIDENCE = gate.Role(
    "evidence",
    gate.Argument(claims=("applied", "applicable", "compliant", "complies", "shown", "met")),
    also=("closure evidence", "evidence reference"),
    descriptive=True,
)

_FIRST = ASSESSMENT[State.BEFORE]
HAZARDS = gate.Layout(
    "hazards",
    [
        ID,
        HAZARD,
        *(role for roles in ASSESSMENT.values() for role in (*roles.estimates, roles.level)),
        *SUBSET.values(),
        UNIT,
        LIKELIHOOD_UNIT,
        SPLIT,
        OUTCOME_SHARE,
        CASCADE,
        DEMANDS,
        PRINCIPLE,
        EVIDENCE,
    ],
    one_of=[
        [_FIRST.severity, _FIRST.severity_value],
        [_FIRST.likelihood, _FIRST.likelihood_value, _FIRST.likelihood_from],
    ],
    headings=False,
)


@dataclass(frozen=True)
class ChangeRoles:
    """The columns in which a candidate changes a severity, or a likelihood."""

    factor: Role
    label: Role
    number: Role


def _change_roles(axis: Axis, number_kind: Any) -> ChangeRoles:
    return ChangeRoles(
        factor=gate.Role(f"{axis}_factor", gate.Multiplier()),
        label=gate.Role(f"{axis}_after", gate.Label()),
        number=gate.Role(f"{axis}_value_after", number_kind),
    )


MITIGATION = gate.Role("mitigation", gate.Name(), also=("measure", "name"), required=True)
TARGET = gate.Role("hazard", gate.Prose(), also=("hazard id",), required=True)
COST = gate.Role("cost", gate.Money(), also=("price",))
EXCLUDES = gate.Role("excludes", gate.NameList())
CHANGE = {
    Axis.SEVERITY: _change_roles(Axis.SEVERITY, gate.Loss()),
    Axis.LIKELIHOOD: _change_roles(Axis.LIKELIHOOD, gate.Likelihood()),
}
EFFECTS: Sequence[Role] = [
    role for roles in CHANGE.values() for role in (roles.factor, roles.label, roles.number)
]
MITIGATIONS = gate.Layout(
    "mitigations",
    [MITIGATION, TARGET, COST, SUBSET["asset"], SUBSET["phase"], EXCLUDES, *EFFECTS],
    one_of=[[COST], EFFECTS],
)
