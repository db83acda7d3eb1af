"""Signals hold a green for the roads that the router uses or finds jammed: python green_for_detours.py CONFIG OUT"""

import sys

import libsumo

from bdrp_sumo import Controller


def drive(config: str, out: str, longest_green_s: float = 75.0) -> dict:
    libsumo.start(["sumo", "-c", config, "--tripinfo-output", f"{out}.xml", "--no-warnings"])
    router, lights = Controller(libsumo, out=out), libsumo.trafficlight
    while libsumo.simulation.getMinExpectedNumber():
        libsumo.simulationStep()
        if (step := router.step()).planned:
            wanted = set(step.congested).union(*step.reroutes.values())
            for light in lights.getIDList():
                shown = zip(lights.getControlledLanes(light), lights.getRedYellowGreenState(light), strict=False)
                green = {libsumo.lane.getEdgeID(lane) for lane, colour in shown if colour == "G"}
                if green & wanted and (left_s := longest_green_s - lights.getSpentDuration(light)) > 0:
                    lights.setPhaseDuration(light, left_s)
    libsumo.close()
    return router.close(tripinfo=f"{out}.xml").summary


if __name__ == "__main__":
    print(drive(*sys.argv[1:3])["mean_trip_s"])
