"""The names of the files of a run and of a batch, and the columns of a run's tables."""

FORMAT_VERSION = 1

SUMMARY = "summary.json"
TRIPINFO = "tripinfo.xml"
STEPS = "steps.csv"
REROUTES = "reroutes.csv"
EDGES = "edges.csv"
CONNECTED = "connected.csv"
SATNAV = "satnav.csv"
EDGE_STEPS = "edge_steps.npy.gz"
EDGE_TRAFFIC = "edge_traffic.npy.gz"
ROUTES = "routes.xml.gz"
PASSAGES = "passages.npy.gz"
OFFERS = "offers.npy.gz"
REPORT = "report.html"
FIGURES = "figures"
TABLES = "tables"
LOG = "sumo.log"
RUN_FILES = (
    TRIPINFO,
    ROUTES,
    PASSAGES,
    STEPS,
    REROUTES,
    EDGES,
    CONNECTED,
    SATNAV,
    EDGE_STEPS,
    EDGE_TRAFFIC,
    OFFERS,
    LOG,
    SUMMARY,
)
OWN_FILES = ".bdrp-files.json"
COUNTS = "counts.csv"
USUAL_ROUTES = "usual.rou.xml"
"""The route file of a settled scenario. A run knows such a scenario by it."""

# In the folder of a batch. RUNS and FAILED hold a folder for each run.
MANIFEST = "batch.json"
RESULTS = "results.csv"
RUNS = "runs"
FAILED = "failed"
RUN_LOG = "run.log"
ERROR = "error.txt"
SUMMARY_PAGE = "summary.html"
REPLAY = "replay.html"
ACCIDENTS = "accidents.csv"
CLAIMS_FILE = "claims.md"
TABLE_2 = "table-2.csv"
PAPER_FILES = (CLAIMS_FILE, TABLE_2)

COLUMNS: dict[str, dict[str, type]] = {
    STEPS: {
        "time_s": float, "running": int, "waiting": int, "arrived": int, "teleports": int, "congested_edges": int,
        "clusters": int, "reroutes": int, "polling_s": float, "planning_s": float, "distributed_planning_s": float,
    },
    REROUTES: {
        "time_s": float, "vehicle": str, "edge": str, "departed": int, "congested_edge": str, "old_route": str,
        "new_route": str, "old_price_s": float, "new_price_s": float,
    },
    EDGES: {
        "edge": str, "from_node": str, "to_node": str, "length_m": float, "lanes": int, "speed_ms": float,
        "storage": float, "flow": int, "shape": str, "type": str, "name": str, "avoided": int,
    },
    CONNECTED: {"vehicle": str},
    SATNAV: {"vehicle": str},
}  # fmt: skip
ADDED_COLUMNS = {EDGES: {"type": "", "name": "", "avoided": "0"}}
"""Those that a folder of the first release lacks, and the cell that stands in for each."""
