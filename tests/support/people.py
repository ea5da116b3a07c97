"""The small problems with hours and people whose optima are known."""

import json

from shopwright.instances.formats.documents import problem_from_document, schedule_from_document
from shopwright.instances.shop.indexing import index_problem
from tests.support.shared import BENCHMARKS


def solved_shops():
    """Each shop, with an optimal plan."""
    for line in (BENCHMARKS / "tiny" / "people.jsonl").read_text().splitlines():
        case = json.loads(line)
        shop = index_problem(problem_from_document(case["problem"]))
        yield shop, shop.to_plan(schedule_from_document(case["schedule"]))
