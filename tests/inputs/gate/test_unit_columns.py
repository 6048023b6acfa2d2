"""A column that is only called Unit serves the numbers that are plainly its own."""

import re

import pytest
from support import near
from support_gate import Opened

from railrisk.inputs import gate

THR = gate.Role("thr", gate.Rate())
DEMAND = gate.Role("demand", gate.Rate())
PLACE = gate.Role("place", gate.Position("km"))
END = gate.Role("end", gate.Position("km"))
COUNT = gate.Role("count", gate.Count())
COST = gate.Role("cost", gate.Money())


@pytest.mark.parametrize(
    ("keys", "codes"), [("", ["unit-unclear"]), ('units = { thr = "per hour" }', [])]
)
def test_a_unit_does_not_reach_past_another_number(keys, codes):
    table = Opened("name,thr,demand,unit\nA,1e-9,0.1,per min\n", THR, DEMAND, keys=keys)
    assert table.read(DEMAND).tolist() == [near(6)]
    assert (table.read(THR).tolist(), table.codes) == ([1e-9], codes)


@pytest.mark.parametrize(
    "content", ["name,place,count,unit\nA,5.2,4,m\n", "name,count,unit,place\nA,4,m,5.2\n"]
)
def test_the_unit_of_a_quantity_is_not_that_of_its_place(content):
    table = Opened(content, PLACE, COUNT)
    assert (table.read(PLACE).tolist(), table.codes) == ([5.2], ["column-ignored", "unit-unclear"])
    table = Opened(content, PLACE, COUNT, keys='unused = "unit"')
    assert (table.read(PLACE).tolist(), table.codes) == ([5.2], [])


def test_both_ends_of_a_stretch_share_a_unit():
    table = Opened("name,place,end,unit\nA,500,900,m\n", PLACE, END)
    assert (table.read(PLACE).tolist(), table.read(END).tolist()) == ([0.5], [0.9])
    assert table.codes == []


@pytest.mark.parametrize(("unit", "codes"), [("m", 1), ("mm", 1), ("MEUR", 0), ("million", 0)])
def test_a_metre_beside_a_cost_is_no_million_in_silence(unit, codes):
    table = Opened(f"name,unit,cost\nA,{unit},60\n", COST)
    assert (table.read(COST).tolist(), table.codes) == ([6e7], ["unit-unclear"] * codes)


@pytest.mark.parametrize(
    ("first", "second", "doubts"),
    [("(EUR)", "(GBP)", 1), ("(£k)", "", 1), ("", "(£k)", 1), ("(£k)", "(GBP)", 0), ("(£)", "", 0)],
)
def test_costs_whose_units_differ_are_a_doubt_if_the_study_names_none(first, second, doubts):
    price = gate.Role("price", gate.Money())
    table = Opened(f"name,cost {first},price {second}\nA,5,9\n", COST, price)
    table.read(COST)
    table.read(price)
    assert table.codes == ["units-disagree"] * doubts


@pytest.mark.parametrize(("currency", "doubts"), [("GBP", 1), ("kGBP", 0)])
def test_a_bare_cost_beside_thousands_is_a_doubt_unless_the_study_is_in_thousands(currency, doubts):
    roles = [gate.Role(name, gate.Money(currency)) for name in ("cost", "price")]
    table = Opened("name,cost (£k),price\nA,5,9\n", *roles)
    for role in roles:
        table.read(role)
    assert table.codes == ["units-disagree"] * doubts


@pytest.mark.parametrize(
    ("unit", "per_hour"),
    [
        ("per year", [2 / 8760, 4 / 24]),
        ("per day", [2 / 8760, 4 / 24]),
        ("year between events", [1 / 2 / 8760, 1 / 4 / 24]),
    ],
)
def test_the_study_settles_what_the_bare_times_in_a_column_of_units_mean(unit, per_hour):
    content = "name,demand,demand unit\nA,2,year\nB,4,day\n"
    table = Opened(content, DEMAND)
    table.read(DEMAND)
    assert f'"{unit}"' in table.said
    table = Opened(content, DEMAND, keys=f'units = {{ demand = "{unit}" }}')
    assert (table.read(DEMAND).tolist(), table.codes) == (near(per_hour), [])


def test_the_study_fills_a_gap_among_mixed_units():
    content = "name,place,unit\nA,500,m\nB,2,km\nC,3,\n"
    table = Opened(content, PLACE)
    table.read(PLACE)
    assert 'units = { place = "m" }' in table.said
    table = Opened(content, PLACE, keys='units = { place = "km" }')
    assert (table.read(PLACE).tolist(), table.codes) == ([0.5, 2, 3], [])


@pytest.mark.parametrize(
    ("kind", "header", "unit", "value"),
    [
        (gate.Duration(), "Time unit", "d", 48),
        (gate.Money("EUR"), "Currency", "kEUR", 2000),
        (gate.Rate(), "Per", "per day", 2 / 24),
    ],
)
def test_a_column_of_units_may_be_named_for_what_it_measures(kind, header, unit, value):
    role = gate.Role("value", kind)
    table = Opened(f"name,value,{header}\nA,2,{unit}\n", role)
    assert (table.read(role).tolist(), table.codes) == ([near(value)], [])


@pytest.mark.parametrize(
    ("content", "named", "km"),
    [("Miles,Chains\nA,1,20", "Miles", 1.25 * 1.609344), ("place,In\nA,500,m", "place", 0.5)],
)
def test_a_column_that_continues_its_neighbour_is_offered_for_joining(content, named, km):
    table = Opened(f"name,{content}\n", PLACE, keys=f'columns = {{ place = "{named}" }}')
    (line,) = re.findall(r"columns = {.*?}", table.said)
    table = Opened(None, PLACE, keys=line)
    assert (table.read(PLACE).tolist(), table.codes) == ([near(km)], [])


def test_a_total_that_the_study_excepts_is_no_doubt():
    content = "name,cost\nA,1\nB,2\nTotal,3\n"
    assert Opened(content, COST).codes == ["rows-left-out"]
    table = Opened(content, COST, keys='except = { name = "Total" }')
    assert (table.names, table.codes) == (["A", "B"], [])
