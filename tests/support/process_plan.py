"""A small plan with every process rule, for the reports' tests."""

from shopwright import Machine, Material
from tests.support.parts import job, rows, shop_with, step


def pottery(clay="clay", route="bought", **fields):
    """The cup blocks the wheel until the jug, whose clay is late, can join it in the kiln.

    The lid is bought, so its other route has no rows.
    """
    problem = shop_with(
        job(
            "cup",
            step("throw", "wheel", 2, blocking=True, consumes={clay: 2}),
            step("fire", "kiln", 6, family="white"),
        ),
        job(
            "jug",
            step("cast", "mould", 3, consumes={clay: 5}),
            step("fire", "kiln", 6, family="white", demand=2, produces={"ware": 1}),
        ),
        job(
            "vase",
            step("throw", "wheel", 4),
            step("dip", "bench", 2),
            step("fire", "kiln", 5, family="blue", max_wait=1),
            due=20,
        ),
        job(
            "lid",
            step("make", "wheel", 50, route="made", blocking=True, consumes={clay: 99}),
            step("buy", "bench", 1, route=route, earliest_start=3),
        ),
        job("box", step("pack", "mould", 2, consumes={"ware": 1})),
        machines=[
            Machine("wheel"),
            Machine("mould"),
            Machine("bench"),
            Machine("kiln", capacity=4, batching=True, initial_family="blue"),
        ],
        materials=[Material(clay, stock=3, receipts=[(5, 6)]), Material("ware")],
        changeovers={"blue": {"white": 1}, "white": {"blue": 4}},
        name="pottery",
        **fields,
    )
    return problem, rows(
        ("cup/throw", "wheel", 0, 2),
        ("cup/fire", "kiln", 8, 14),
        ("jug/cast", "mould", 5, 8),
        ("jug/fire", "kiln", 8, 14),
        ("vase/throw", "wheel", 8, 12),
        ("vase/dip", "bench", 15, 17),
        ("vase/fire", "kiln", 18, 23),
        ("lid/buy", "bench", 3, 4),
        ("box/pack", "mould", 14, 16),
    )
