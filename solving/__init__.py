"""From a problem and a user's choices to a checked answer, by one method or several."""
