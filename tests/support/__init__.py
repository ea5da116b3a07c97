"""Independent truth and helpers that several tests share."""
