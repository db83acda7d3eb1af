"""Our traffic model, in which each lane is a queue of vehicles. It is both the planner's forecast and an engine."""
