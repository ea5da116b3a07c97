"""The papers' result tables, computed anew."""
