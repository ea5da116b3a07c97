"""Lower bounds from prices on machines and pools, which the search proves as it goes."""
