"""GAST's repair process (section 3.2), which makes any permutation of operations feasible."""

from itertools import pairwise

import numpy as np

from ...instances.shop import Shop
from ..records import Integers
from .search import Search
from .tables import Genes


class Repair:
    def __init__(self, search: Search) -> None:
        self._search = search
        jobs = search.shop.jobs
        self._lines = [
            np.array([operation for part in line for operation in jobs[part].operations])
            for line in assembly_lines(search.shop)
        ]

    def __call__(self, genes: Genes) -> Genes:
        return self.adjust_operations(self.adjust_parts(genes))

    def adjust_parts(self, genes: Genes) -> Genes:
        """Figure 4: each assembly line's genes are put in its order, in the places they hold."""
        places = np.argsort(genes, axis=1)
        before = None
        # One pass settles a tree. A part that feeds several others can need more.
        while before is None or not np.array_equal(before, places):
            before = places.copy()
            for line in self._lines:
                self._search.stop_if_done()
                self._sort_line(places, line)
        return np.argsort(places, axis=1).astype(np.int32)

    def adjust_operations(self, genes: Genes) -> Genes:
        """Figure 5: each part's genes are put in routing order, in the places they hold."""
        job_of = self._search.job_of
        routed = self._search.sequences(genes)
        by_part = np.take_along_axis(routed, np.argsort(job_of[routed], kind="stable"), axis=1)
        np.put_along_axis(routed, np.argsort(job_of[genes], kind="stable"), by_part, axis=1)
        return routed

    def _sort_line(self, places: Integers, line: Integers) -> None:
        held = places[:, line]
        # Parts are numbered after those that feed them.
        order = np.argsort(self._search.job_of[line] * places.shape[1] + held, axis=1)
        np.put_along_axis(places, line[order], np.sort(held, axis=1), axis=1)


def assembly_lines(shop: Shop) -> list[list[int]]:
    """Paths of parts up to a final product, which together hold every arc of the structure.

    In a tree, these are the paths from each component.
    """
    feeds = [
        sorted({shop.operations[op].job for op in shop.operations[last].successors})
        for last in (job.last_operations[0] for job in shop.jobs)
    ]
    lines = []
    covered: set[tuple[int, int]] = set()
    for part, assemblies in enumerate(feeds):
        for assembly in assemblies:
            if (part, assembly) not in covered:
                line = [part, assembly]
                while feeds[line[-1]]:
                    line.append(feeds[line[-1]][0])
                covered.update(pairwise(line))
                lines.append(line)
    return lines
