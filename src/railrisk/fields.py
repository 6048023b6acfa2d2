"""The types of `Result.data`. They name the main fields; docs/results.md lists them all."""

from typing import TypedDict


class Noted(TypedDict):
    code: str
    message: str
    where: str


class Data(TypedDict):
    format: int
    kind: str
    findings: list[Noted]


class Function(TypedDict):
    function: str
    bthr: float | None
    sil: int | None


class FailureMode(Function):
    failure_mode: str


class Scenario(FailureMode):
    severity: str
    thr: float
    p_h: float
    p_c: float
    p_b: float
    governing: bool


class Event(TypedDict):
    event: str
    probability: float
    holds_from: float | None
    holds_to: float | None


class AccidentRate(TypedDict):
    severity: str
    rate: float


class Allocation(Data):
    lifetime_h: float
    scenarios: list[Scenario]
    failure_modes: list[FailureMode]
    functions: list[Function]
    events: list[Event]
    totals: list[AccidentRate]


class Section(TypedDict):
    section: str
    risk: float | None
    level: str | None
    worst: str | None
    priority: int | None
    colours: dict[str, str | None]


class Work(TypedDict):
    section: str
    work: str
    cost: float


class Programme(TypedDict):
    cost: float
    benefit: float
    works: list[Work]


class _Budgeted(TypedDict, total=False):
    programme: Programme


class Ranking(Data, _Budgeted):
    sections: list[Section]


class Hazard(TypedDict):
    id: str
    risk: float | None
    level: str | None


class Step(TypedDict):
    severity: str
    probability: float


class Measures(TypedDict):
    total: float
    p_any: float
    conditional_loss: float
    maximum_loss: float
    most_probable_loss: float
    level: str | None
    profile: list[Step]


class Total(TypedDict):
    unit: str
    before: Measures
    after: Measures | None


class Summation(Data):
    hazards: list[Hazard]
    totals: list[Total]


class CutSet(TypedDict):
    events: list[str]
    probability: float


class _WithCutSets(TypedDict, total=False):
    cut_set_count: int
    cut_sets: list[CutSet]


class FaultTree(Data, _WithCutSets):
    top: str
    probability: float


class Change(TypedDict):
    what: str
    name: str
    old: object
    new: object
    direction: str
    causes: list[str]


class Changes(Data):
    inputs: list[Change]
    results: list[Change]
