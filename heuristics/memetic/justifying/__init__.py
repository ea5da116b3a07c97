"""The makespan where pools bind: lists that are justified forwards and backwards."""
