"""python -m bdrp_sumo"""

import sys

from bdrp_sumo.cli.main import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:], own_process=True))
