import gc
import json
from decimal import Decimal
from pathlib import Path

import pytest

from shopwright import InputError, Machine, Mode, Operation, Resource, read, read_schedule, write
from shopwright.instances import limits
from shopwright.instances.errors import shown, unknown
from shopwright.instances.formats.json_text import parse_json
from shopwright.instances.graphs import precedence_graph
from shopwright.instances.memory import collector_paused, reading_in_bulk
from shopwright.instances.numbers import amount
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.layouts import BY_JOB, SAMPLES
from tests.support.parts import job, shop_with, step


@pytest.fixture
def lower(monkeypatch):
    def set_limit(name, most):
        monkeypatch.setattr(limits, name, getattr(limits, name)._replace(most=most))

    return set_limit


def of_every_size():
    either = Operation("b", [Mode("M", 1), Mode("N", 1)], after=[])
    return shop_with(
        job("J", step("a"), either),
        job("K", step("a"), step("b"), step("c", after=[]), after=["J"]),
        machines=[Machine("M", downtime=[(0, 1)]), Machine("N", changeovers={"x": {"y": 1}})],
        resources=[Resource("crew", 1)],
        transport={"M": {"N": 1}},
        changeovers={"x": {"x": 1, "y": 2}},
    )


@pytest.mark.parametrize(
    ("name", "size"),
    {
        "MACHINES": 2,
        "RESOURCES": 1,
        "OPERATIONS": 5,
        "MODES": 6,
        "ARCS": 5,
        "TABLE_ENTRIES": 5,
    }.items(),
)
def test_a_problem_may_reach_each_limit_but_not_pass_it(lower, tmp_path, name, size):
    lower(name, size)
    write(of_every_size(), tmp_path / "shop.json")
    assert read(tmp_path / "shop.json") == of_every_size()
    lower(name, size - 1)
    for make in (of_every_size, lambda: read(tmp_path / "shop.json")):
        with pytest.raises(InputError, match=f"too many {getattr(limits, name).what}"):
            make()


def test_the_arcs_that_are_counted_are_those_of_the_graph(lower):
    for seed in range(60):
        lower("ARCS", 1000)
        arcs = len(precedence_graph(tiny_problem(seed)).edges)
        lower("ARCS", arcs)
        tiny_problem(seed)
        lower("ARCS", arcs - 1)
        with pytest.raises(InputError, match="too many precedence arcs"):
            tiny_problem(seed)


@pytest.mark.parametrize(
    ("name", "layout", "text"),
    [*(("MODES", *sample) for sample in SAMPLES.items()), ("TABLE_ENTRIES", "fjsplib", BY_JOB)],
)
def test_a_text_file_is_refused_at_the_line_that_passes_a_limit(
    lower, tmp_path, name, layout, text
):
    (tmp_path / "shop").write_text(text)
    lower(name, 3)
    with pytest.raises(InputError, match=rf"line \d: too many {getattr(limits, name).what}"):
        read(tmp_path / "shop", layout=layout)


def test_a_schedule_has_no_more_rows_than_a_problem_has_operations(lower):
    lower("OPERATIONS", 16)
    with pytest.raises(InputError, match="zhang-gen-17: operations: too many operations"):
        read_schedule("zhang-gen-17")


@pytest.mark.parametrize("text", ["x", "[" * 99, "]" * 99, '"[\\', '\\"]', "\\", '""{'])
def test_only_brackets_outside_text_count_as_nesting(text):
    value = text
    for _ in range(limits.NESTING.most - 1):
        value = [text, value]
    assert parse_json(json.dumps({text: value})) == {text: value}
    with pytest.raises(InputError, match="too many levels of nested brackets"):
        parse_json(json.dumps({text: [value]}))


def test_a_number_of_very_many_digits_is_refused_without_arithmetic():
    with pytest.raises(InputError, match="too many digits"):
        amount(Decimal(f"1.{'3' * 10**7}"))
    with pytest.raises(InputError, match="a huge number is too large"):
        amount(10**5000)


def test_a_message_quotes_little_of_a_large_value():
    assert shown([0] * 10**6) == "[0, 0, 0, 0, 0, 0, ...]"


def test_the_nearest_of_very_many_names_is_still_suggested():
    names = [f"order-{number}" for number in range(200_000)]
    assert str(unknown("job", "order-77777x", names)).endswith("did you mean 'order-77777'?")


def test_a_cycle_is_found_behind_a_long_chain_that_is_listed_backwards():
    chain = [step(str(n), after=[str(n - 1)] if n else []) for n in reversed(range(20_000))]
    with pytest.raises(InputError, match="cycle: 'a' -> 'b' -> 'a'"):
        job("J", *chain, step("a", after=["b"]), step("b"))


def test_running_out_of_memory_while_reading_is_a_clear_error():
    with pytest.raises(InputError, match="too large to read in the memory"), reading_in_bulk():
        bytearray(2**60)
    assert gc.isenabled()


def test_the_collector_resumes_only_after_the_outermost_pause():
    with collector_paused():
        read("zhang-gen-17")
        assert not gc.isenabled()
    assert gc.isenabled()


def test_the_manual_states_every_limit():
    manual = (Path(__file__).resolve().parents[2] / "docs" / "limits.md").read_text("utf-8")
    stated = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert [limit for limit in stated if f"| {limit.most:,} |" not in manual] == []


def through_a_skipped_hub(width):
    before = [step(f"a{n}", after=[]) for n in range(width)]
    hub = step("hub", route="A", after=[each.id for each in before])
    behind = [step(f"b{n}", after=["hub"]) for n in range(width)]
    return job("J", *before, hub, *behind, step("other", route="B", after=[]))


def test_arcs_through_a_skipped_operation_count(lower):
    lower("ROUTE_ARCS", 2 * 10 + 3 * 2)  # on route B, each of three gains two arcs
    shop_with(through_a_skipped_hub(3))
    lower("ROUTE_ARCS", 25)
    with pytest.raises(InputError, match="job 'J': too many operations and arcs over all routes"):
        shop_with(through_a_skipped_hub(3))


def test_routes_that_would_take_long_to_follow_are_refused():
    many = job("J", *(step(str(n), route=str(n % 100)) for n in range(20_001)))
    for feeder in (many, through_a_skipped_hub(5_000)):
        with pytest.raises(InputError, match="too many operations and arcs over all routes"):
            shop_with(feeder, job("K", after=["J"]))
