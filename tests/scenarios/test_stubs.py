import pytest

from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.scenarios.maps.conversion import split_junctions


@pytest.mark.parametrize(("roundabout", "groups"), [("", [["a", "b", "c"]]), ('<roundabout edges="ab bc ca"/>', [])])
def test_stubs_are_joined_but_not_a_roundabouts_or_a_wide_group(tmp_path, roundabout, groups):
    places = {"a": (0, 0), "b": (30, 0), "c": (15, 25), "d": (95, 0), "e": (-200, 0)}
    lengths_m = {"ab": 5, "bc": 6, "ca": 7, "bd": 8, "ea": 200}
    nodes = "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in places.items())
    edges = "".join(f'<edge id="{a}{b}" from="{a}" to="{b}" length="{size}"/>' for (a, b), size in lengths_m.items())
    node_file, edge_file, net_file = (tmp_path / name for name in ("nod.xml", "edg.xml", "net.xml"))
    node_file.write_text(f"<nodes>{nodes}</nodes>")
    edge_file.write_text(f"<edges>{edges}{roundabout}</edges>")
    run_tool("netconvert", ["-n", node_file, "-e", edge_file, "-o", net_file, "--roundabouts.guess=false"])
    assert [sorted(group) for group in split_junctions(net_file)] == groups
