import pytest

from shopwright import generate, precedence_graph
from shopwright.instances.shop.ordering import ordering_of
from shopwright.studies.crosscheck.tiny import tiny_problem


@pytest.mark.parametrize("seed", range(40))
def test_the_numbered_arcs_are_those_of_the_graph_and_lead_forwards(seed):
    problem = tiny_problem(seed) if seed else generate("assembly")
    jobs, predecessors, successors = ordering_of(problem)
    keys = [(job.id, operation.id) for job, operations in jobs for operation in operations]
    graph = precedence_graph(problem)
    for number, key in enumerate(keys):
        assert [keys[other] for other in predecessors[number]] == [*graph.predecessors(key)]
        assert [keys[other] for other in successors[number]] == [*graph.successors(key)]
        assert all(other < number for other in predecessors[number])
