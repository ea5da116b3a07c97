"""The search on the graph for sums over the jobs, such as tardiness."""
