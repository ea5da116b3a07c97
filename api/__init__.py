"""Production scheduling: checked schedules in seconds, with proven bounds."""
