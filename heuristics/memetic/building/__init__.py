"""The first solutions, and the bounds that come with balancing their loads."""
