from dataclasses import replace

import pytest

from shopwright.instances.bundled import bundled_problems
from shopwright.instances.errors import InputError
from shopwright.instances.formats.reading import read
from shopwright.instances.formats.writing import write_problem
from shopwright.instances.problem import Fixed, Machine, Resource
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.parts import job, shop_with, step

TABLE = {"red": {"blue": 1}}


def test_json_holds_every_problem_exactly(tmp_path):
    awkward = job('=Fräse "1"\n\u2028', step("a", time=999_999_999_999.999), due=0.001, deadline=0)
    path = tmp_path / "copy.json"
    for problem in [
        shop_with(awkward),
        *map(read, bundled_problems()),
        *map(tiny_problem, range(150)),
    ]:
        assert write_problem(problem, path) == []
        assert read(path) == problem


def test_fjsplib_has_lot_times_and_operations_in_running_order(tmp_path):
    lot = job("J", step("b", "N", 0.5, after=["a"]), step("a", setup=2, after=[]), quantity=3)
    write_problem(shop_with(lot), tmp_path / "lot.FJS")
    assert (tmp_path / "lot.FJS").read_text() == "1 2 1.00\n2 1 1 14 1 2 1.5\n"


def test_fjsplib_survives_a_round_trip(read_from, tmp_path):
    problem = read_from("2 4\n2 2 0 5 2 0 1 1 4\n1 2 0 6 1 8\n")
    write_problem(problem, tmp_path / "copy.fjs")
    assert read(tmp_path / "copy.fjs") == replace(problem, name="copy")


@pytest.mark.parametrize(
    ("rule", "problem"),
    [
        ("objective", shop_with(objective=["makespan", "flow_time"])),
        ("transport", shop_with(transport={"M": {"N": 1}})),
        ("changeovers", shop_with(changeovers=TABLE)),
        ("changeovers", shop_with(machines=[Machine("M", changeovers=TABLE)])),
        ("ready", shop_with(machines=[Machine("M", ready=1)])),
        ("max_load", shop_with(machines=[Machine("M", max_load=0)])),
        ("capacity", shop_with(machines=[Machine("M", capacity=2)])),
        ("downtime", shop_with(machines=[Machine("M", downtime=[(1, 2)])])),
        ("transfer_batch", shop_with(job("J", quantity=2, transfer_batch=1))),
        ("release", shop_with(job("J", release=1))),
        ("deadline", shop_with(job("J", deadline=0))),
        ("due", shop_with(job("J", due=0))),
        ("after", shop_with(job("J"), job("K", after=["J"]))),
        ("parallel operations", shop_with(job("J", step("a"), step("b", after=[])))),
        ("transfer_time", shop_with(job("J", step("a", transfer_time=1)))),
        ("fixed", shop_with(job("J", step("a", fixed=Fixed("M", 0))))),
        ("demand", shop_with(job("J", step("a", demand=2)))),
        ("resources", shop_with(job("J", step("a", uses={"R": 1})), resources=[Resource("R", 1)])),
    ],
)
def test_a_rule_is_dropped_only_on_request(tmp_path, rule, problem):
    path = tmp_path / "plain.fjs"
    with pytest.raises(InputError, match=f"plain.fjs: FJSPLIB cannot hold {rule}"):
        write_problem(problem, path)
    assert not path.exists()
    (lost,) = write_problem(problem, path, drop_rules=True)
    assert lost.startswith(rule)
    assert len(read(path).jobs) == len(problem.jobs)


def test_fjsplib_takes_fields_that_ask_for_nothing(tmp_path):
    idle = job("J", step("a", family="red", demand=0.5), quantity=2, transfer_batch=2)
    problem = shop_with(idle, changeovers={"red": {"blue": 0}}, resources=[Resource("R", 1)])
    assert write_problem(problem, tmp_path / "plain.fjs") == []


def test_every_lost_rule_is_named_at_once(tmp_path):
    named = r"transport, changeovers, max_load \(machine 'M1'\), transfer_batch \(job 'order1'\);"
    with pytest.raises(InputError, match=named):
        write_problem(read("zhang-gen-17"), tmp_path / "plain.fjs")


def test_an_unknown_extension_lists_the_known_ones(tmp_path):
    with pytest.raises(InputError, match=r"must end in one of \.json, \.xlsx, \.csv, \.fjs"):
        write_problem(shop_with(), tmp_path / "shop.txt")
