"""Methods side by side: gaps, ranks and their significance."""
