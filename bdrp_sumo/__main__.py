"""python -m bdrp_sumo"""

import gc
import os
import sys

from bdrp_sumo.cli.main import main

if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads cost time to start, and we have no work for them.
    # Loading Numba makes many objects that never die. Searching them for cycles would slow a short run.
    gc.set_threshold(500_000)
    status = main(sys.argv[1:], own_process=True)
    gc.freeze()
    sys.exit(status)
