def step(sumo):
    sumo.simulation.getTime()
