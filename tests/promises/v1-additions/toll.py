from bdrp_sumo import Bdrp


class Toll(Bdrp):
    toll_s: float = 0.0
    roads: tuple[str, ...] = ()
