"""The cell transmission model, which is both the planner's forecast and an engine."""
