from fractions import Fraction
from itertools import product

import pytest

from shopwright.studies.comparison.significance import paired_tests, signed_rank_tests
from tests.support.records import record, standing


def test_p_is_the_share_of_sign_patterns_that_are_as_extreme():
    sample = [-1, 2, -3, -4, 5, -6, -7, -8, -9]
    sums = [
        sum(sign * abs(rank) for sign, rank in zip(signs, sample, strict=True))
        for signs in product((1, -1), repeat=len(sample))
    ]
    (test,) = signed_rank_tests({("a", "b"): [*map(Fraction, sample), Fraction(0)]})
    assert test.p == pytest.approx(sum(abs(at) >= abs(sum(sample)) for at in sums) / len(sums))
    assert (test.wins, test.ties, test.losses, test.verdict) == (7, 1, 2, "no difference shown")


@pytest.mark.parametrize(
    ("a", "b", "p", "verdict"),
    [
        ([5] * 6, [6] * 6, 2 / 2**6, "a is better"),
        ([None] * 6, [6] * 6, 2 / 2**6, "b is better"),
        ([5] * 5, [6] * 5, 2 / 2**5, "too few pairs to tell"),
        ([5], [6], 1, "too few pairs to tell"),
        ([0, 5, None], [0, 5, None], None, "all ties"),
        ([record(None, None, status="refused")] * 6, [6] * 6, None, "no pairs"),
    ],
)
def test_the_verdict_claims_no_more_than_the_pairs_show(a, b, p, verdict):
    (test,) = paired_tests([standing(a=a, b=b)])
    assert (test.p, test.verdict) == (p and pytest.approx(p), verdict)


def test_more_methods_need_more_evidence():
    tests = paired_tests([standing(a=[5] * 6, b=[6] * 6, c=[7] * 6)])
    assert [test.adjusted_p for test in tests] == pytest.approx([3 * 2 / 2**6] * 3)
    assert {test.verdict for test in tests} == {"too few pairs to tell"}


def test_with_many_problems_seeds_are_averaged_and_a_repeated_problem_counts_once():
    shops = [standing(str(number), a=[5, 5, 7], b=[6, 6, 6]) for number in range(10)]
    assert paired_tests([*shops, shops[0]])[0][2:5] == (10, 0, 0)
    assert paired_tests(shops[:9])[0][2:5] == (18, 0, 9)
