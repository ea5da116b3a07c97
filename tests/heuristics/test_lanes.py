import numpy as np
from numba import njit

from shopwright.heuristics.lanes import WIDTH, if_above, larger, largest, read, spread, total, write


def use_each(rows):
    one, other = read(rows, 0), read(rows, 1)
    write(rows, 2, if_above(one, other, one * spread(3), larger(one, spread(2)) - other) + one)
    return total(read(rows, 2)), largest(read(rows, 2))


def test_the_machine_code_does_what_the_functions_say():
    compiled = njit(use_each)
    for seed in range(50):
        rows = np.random.default_rng(seed).integers(-9, 9, 3 * WIDTH).astype(np.float32)
        expected = rows.copy()
        assert compiled(rows) == use_each(expected)
        assert rows.tolist() == expected.tolist()
