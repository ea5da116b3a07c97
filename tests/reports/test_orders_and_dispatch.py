from shopwright.reports.dispatch import from_families
from shopwright.reports.orders import orders
from shopwright.validation.timetable import Timetable
from tests.support.pages import gearbox
from tests.support.parts import job, rows, shop_with, step


def test_orders_are_early_late_or_without_a_date():
    listed = orders(Timetable(*gearbox()))
    assert [(at.job.id, at.start, at.completion, at.lateness, at.late) for at in listed] == [
        ("gear", 0, 120, -360, False),
        ("shaft", 150, 840, None, False),
        ("box", 840, 1080, 120, True),
    ]


def test_an_order_completes_after_its_transfer_time():
    problem = shop_with(job("J", step("a", transfer_time=2), due=5))
    (order,) = orders(Timetable(problem, rows(("J/a", "M", 0, 4))))
    assert (order.completion, order.late) == (6, True)


def test_a_dispatch_list_says_when_to_change_over_and_from_what():
    timetable = Timetable(*gearbox())
    families, lathe = from_families(timetable), timetable.by_machine["lathe"]
    assert [(at.job.id, at.begin, at.start, families.get(at.key)) for at in lathe] == [
        ("gear", 0, 0, None),
        ("shaft", 120, 150, "brass"),
    ]
