"""What joins the models and the heuristics."""
