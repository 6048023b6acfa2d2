"""The achieved table: a rate, operating experience, or the event whose frequency is the rate."""

from railrisk.allocation.model.study import Evidence, Failures, TopEvent
from railrisk.allocation.read.shared_columns import (
    FAILURE_MODE,
    FUNCTION,
    SUBFUNCTION,
    Spellings,
    carried_by_row,
    names_in,
)
from railrisk.inputs import gate
from railrisk.inputs.event_table import Register
from railrisk.inputs.study import Context, TableRef

RATE = gate.Role("rate", gate.Rate(), also=("achieved rate", "failure rate", "achieved"))
FAILURES = gate.Role("failures", gate.Count(), adds_up=True)
HOURS = gate.Role("hours", gate.Duration(default="h"), also=("operating hours",), adds_up=True)
EVENT = gate.Role("event", gate.Name(), also=("top event",))
SOURCE = gate.Role("source", gate.Argument(), also=("evidence", "reference"), descriptive=True)
ACHIEVED = gate.Layout(
    "achieved",
    [FUNCTION, FAILURE_MODE, SUBFUNCTION, RATE, FAILURES, HOURS, EVENT, SOURCE],
    one_of=[[RATE, FAILURES, EVENT]],
)


def read_evidence(
    context: Context, ref: TableRef, register: Register | None, spellings: Spellings
) -> list[Evidence]:
    """Each sound row. Without a register, as the events could not be read, events pass unread."""
    table = gate.read_table(context, ref, ACHIEVED)
    functions = names_in(table, FUNCTION, spellings.functions)
    modes = names_in(table, FAILURE_MODE, spellings.modes)
    parts = names_in(table, SUBFUNCTION, spellings.parts)
    sources = table.read(SOURCE).tolist()
    carried = carried_by_row(table)
    return [
        Evidence(
            function=functions[row],
            failure_mode=modes[row],
            part=parts[row],
            basis=basis,
            source=sources[row],
            carried=carried[row],
            where=table.where(row),
        )
        for row, basis in enumerate(_bases(table, register))
        if basis is not None
    ]


def _bases(
    table: gate.Table, register: Register | None
) -> list[float | Failures | TopEvent | None]:
    def top_event(text: str) -> TopEvent | None:
        return TopEvent(register.find(text) or text, register.top(text)) if register else None

    rates = table.read(RATE)
    failures = table.read(FAILURES)
    hours = table.read(HOURS)
    events = table.read(
        EVENT.holding(
            gate.Parsed(top_event, claims=lambda text: bool(register and register.find(text)))
        )
    )
    ways = sum((~column.blank).astype(int) for column in (rates, failures, events))
    table.refuse(
        FUNCTION,
        (ways != 1) | (failures.blank != hours.blank),
        "{} needs either a rate, or failures and hours, or an event. "
        "Fill in one, and clear the others.",
    )
    table.refuse(
        RATE,
        rates.known & (rates.values == 0),
        "no equipment has a rate of {}. Give 0 failures and the operating hours instead.",
    )
    bases: list[float | Failures | TopEvent | None] = []
    for row in range(len(table)):
        count = failures.get(row)
        time = hours.get(row)
        if count is not None and time is not None:
            bases.append(Failures(count, time))
        else:
            bases.append(rates.get(row) or events.get(row))
    return bases
