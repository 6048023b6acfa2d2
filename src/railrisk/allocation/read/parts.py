"""The subfunctions table: the parts that share a function's rate."""

from railrisk.allocation.model.study import Junction, Part
from railrisk.allocation.read.shared_columns import (
    FAILURE_MODE,
    FUNCTION,
    SUBFUNCTION,
    Spellings,
    carried_by_row,
    names_in,
)
from railrisk.inputs import gate
from railrisk.inputs.study import Context, TableRef
from railrisk.inputs.text import fold

LEAST = 1e-30  # of a share or a rate
JUNCTIONS = (Junction.OR, Junction.AND)

PARENT = gate.Role("parent", gate.Name(), also=("part of",))
GATE = gate.Role("gate", gate.Label(), also=("logic",), required=True)
SHARE = gate.Role("share", gate.Fraction(), adds_up=True)
RATE = gate.Role("rate", gate.Rate(), also=("fixed rate",))
DOWN_TIME = gate.Role("down_time", gate.Duration(), also=("safe down time", "sdt"))
INDEPENDENCE = gate.Role(
    "independence",
    gate.Argument(claims=("independent", "diverse", "separate")),
    also=("independence argument",),
)
BETA = gate.Role("beta", gate.Fraction(), also=("β", "beta factor", "ccf factor"))
SUPPLIER = gate.Role("supplier", gate.Name(), also=("vendor", "contractor"), descriptive=True)
SUBFUNCTIONS = gate.Layout(
    "subfunctions",
    [
        *(FUNCTION, FAILURE_MODE, SUBFUNCTION, PARENT, GATE, SHARE, RATE),
        *(DOWN_TIME, INDEPENDENCE, BETA, SUPPLIER),
    ],
    one_of=[[SUBFUNCTION]],
)


def read_parts(context: Context, ref: TableRef, spellings: Spellings) -> list[Part]:
    """Each row of the table."""
    table = gate.read_table(context, ref, SUBFUNCTIONS)
    vocabulary = context.vocabulary(
        "gate", {junction.value: () for junction in JUNCTIONS}, ordered=False
    )
    gates = table.read(GATE.holding(gate.Label(vocabulary)))
    is_channel = gates.known & (gates.index == JUNCTIONS.index(Junction.AND))
    shares = table.read(SHARE)
    rates = table.read(RATE)
    down_times = table.read(DOWN_TIME)
    betas = table.read(BETA)
    table.refuse(
        SHARE,
        shares.known & ((shares.values < LEAST) | (shares.values > 1)),
        "{} is no share above 0 and up to 1. Correct it. " + table.per_cent_advice(SHARE),
    )
    table.refuse(
        SHARE,
        shares.known & (rates.known | is_channel),
        "a share goes with `or`, and without a rate. Clear one.",
    )
    table.refuse(
        RATE,
        rates.known & (rates.values < LEAST),
        "no equipment has a rate of {}. Give one above 0.",
    )
    table.refuse(
        GATE, is_channel & down_times.blank, "a channel under `and` needs a `down_time`, like 12 h."
    )
    table.refuse(
        BETA,
        betas.known & (betas.values > 1),
        "{} is no share of common causes. Give one from 0 to 1, like 0.02 or 2 %.",
    )
    functions = names_in(table, FUNCTION, spellings.functions)
    modes = names_in(table, FAILURE_MODE, spellings.modes)
    names = names_in(table, SUBFUNCTION, spellings.parts, required=True)
    parents = names_in(table, PARENT, spellings.parts)
    listed = set(zip(functions, names, strict=True))
    for row, function in enumerate(functions):
        if fold(parents[row]) == fold(function) and (function, parents[row]) not in listed:
            parents[row] = ""  # the function itself
    suppliers = names_in(table, SUPPLIER, gate.Names())
    arguments = table.read(INDEPENDENCE)
    carried = carried_by_row(table)
    return [
        Part(
            function=functions[row],
            failure_mode=modes[row],
            name=names[row],
            parent=parents[row],
            gate=JUNCTIONS[gates.index[row]],
            share=shares.get(row),
            rate=rates.get(row),
            digits=table.digits(SHARE if shares.known[row] else RATE, row),
            down_time=down_times.get(row),
            independence=arguments[row],
            denies_independence=bool(arguments.denied[row]),
            beta=betas.get(row),
            supplier=suppliers[row],
            carried=carried[row],
            where=where,
        )
        for row, where in enumerate(table.places)
    ]
