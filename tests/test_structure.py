"""The rules of docs/development/architecture.md."""

import ast
import re
from collections import Counter
from pathlib import Path

import bdrp_sumo

PACKAGE = Path(bdrp_sumo.__file__).parent
MODULES = {path.relative_to(PACKAGE): ast.parse(path.read_bytes()) for path in PACKAGE.rglob("*.py")}
PACKAGES = {path.parts[0] for path in MODULES if len(path.parts) > 1} - {"compiled"}  # All may use it.
PAGE = (Path(__file__).parents[1] / "docs" / "development" / "architecture.md").read_text("utf-8")
TABLE = {
    package: set(re.findall(r"`(\w+)`", imports))
    for package, imports in re.findall(r"^\| `(\w+)` \|[^|]*\|([^|]*)\|$", PAGE, re.MULTILINE)
}


def imported(path):
    """Whole names, such as bdrp_sumo.model.network.Network, also of imports inside functions."""
    for node in ast.walk(MODULES[path]):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{each.name}" for each in node.names)


def packages_imported(path):
    return {name.split(".")[1] for name in imported(path) if name.startswith("bdrp_sumo.")} & PACKAGES


def test_each_package_imports_what_the_table_says():
    found = {package: set() for package in PACKAGES}
    for path in MODULES:
        if (package := path.parts[0]) in PACKAGES:
            others = packages_imported(path) - {package}
            assert others <= TABLE[package], path
            found[package] |= others
    assert found == TABLE


def test_each_package_imports_only_from_the_rows_above_it():
    for row, package in enumerate(TABLE):
        assert TABLE[package] <= set(list(TABLE)[:row]), package


def test_the_modules_that_all_may_use_import_no_package():
    for path in MODULES:
        if path.parts[0] not in PACKAGES and not path.parts[0].startswith("__"):
            assert not packages_imported(path), path


def test_the_auction_knows_nothing_of_the_forecast():
    for name in ("auction", "auction_rounds", "paths", "pls", "tasks"):
        assert packages_imported(Path("planning", f"{name}.py")) <= {"model", "planning"}, name


def test_only_its_engine_imports_sumo():
    users = {path.parent for path in MODULES for name in imported(path) if name.split(".")[0] in ("traci", "libsumo")}
    assert users == {Path("engines", "sumo")}


def test_no_public_class_name_means_two_things():
    names = Counter(node.name for tree in MODULES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []
