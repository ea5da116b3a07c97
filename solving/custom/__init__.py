"""Models that users extend or export."""
