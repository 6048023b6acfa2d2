"""A column that is only called Unit serves the numbers that are plainly its own."""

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
