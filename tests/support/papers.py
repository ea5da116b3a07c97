"""Short ways to run the papers' methods and to decode their chromosomes."""

from shopwright.instances.formats.reading import read
from shopwright.instances.shop.indexing import index_problem
from shopwright.runs.run import Limits, Run
from shopwright.solving.paper_methods import paper_method


def new_run(problem, **limits):
    """A run without bounds, which therefore goes on to its last generation."""
    problem = read(problem) if isinstance(problem, str) else problem
    return Run(index_problem(problem), Limits(**limits))


def finished(problem, method, parameters=None, **limits):
    run = new_run(problem, **limits)
    paper_method(method, run.shop.problem, parameters or {})(run)
    return run


def mode_on(shop, operation, machine):
    modes = shop.operations[operation].modes
    return next(mode for mode in modes if shop.machines[shop.modes[mode].machine].id == machine)


def decoded(search, genes, modes=None):
    return search.shop.to_schedule(search.plan(search.population([genes], modes and [modes]), 0))
