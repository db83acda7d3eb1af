"""The rules of docs/architecture.md."""

import ast
from collections import Counter
from pathlib import Path

import bdrp_sumo

PACKAGE = Path(bdrp_sumo.__file__).parent
MODULES = {path.relative_to(PACKAGE): ast.parse(path.read_bytes()) for path in PACKAGE.rglob("*.py")}
MAY_IMPORT = {
    "model": set(),
    "inputs": {"model"},
    "ctm": {"model"},
    "forecast": {"model", "ctm"},
    "planning": {"model", "forecast"},
    "results": {"model", "inputs"},
    "engines": {"model", "inputs", "ctm", "results"},
}


def packages_imported(tree):
    names = (node.module or "" for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    parts = {name.split(".")[1] for name in names if name.startswith("bdrp_sumo.")}
    return {part for part in parts if (PACKAGE / part).is_dir()}


def test_each_package_imports_only_those_below_it():
    for path, tree in MODULES.items():
        if (package := path.parts[0]) in MAY_IMPORT:
            assert packages_imported(tree) <= {package, *MAY_IMPORT[package]}, path


def test_the_auction_knows_nothing_of_the_forecast():
    for name in ("auction", "centres", "costs", "paths", "pls", "tasks"):
        assert packages_imported(MODULES[Path("planning", f"{name}.py")]) <= {"model", "planning"}, name


def test_no_public_class_name_means_two_things():
    names = Counter(node.name for tree in MODULES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []
