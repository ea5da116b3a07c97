"""Flow lines, where what counts most is the order of whole jobs."""
