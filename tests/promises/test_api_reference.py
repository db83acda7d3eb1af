"""docs/reference/api.md is current, and the docstrings behind it are whole."""

import inspect
import runpy
from pathlib import Path

import pytest

TOOL = runpy.run_path(str(Path(__file__).parents[2] / "tools" / "api_reference.py"))
PUBLIC = TOOL["public"]()


def test_the_page_is_current():
    assert TOOL["PAGE"].read_text(encoding="utf-8") == TOOL["current_page"](), "Run tools/api_reference.py"


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_has_every_parameter_what_it_returns_and_an_example(name):
    value, line = PUBLIC[name]
    parts = TOOL["sections"](value)
    assert parts[""]
    assert "Example" in parts
    assert "Returns" in parts or inspect.isclass(value)
    if "(" in line:
        assert list(TOOL["entries"](parts.get("Args", ""))) == [
            each for each in inspect.signature(value).parameters if each != "self"
        ]


def test_every_promised_attribute_is_described():
    for line in TOOL["SURFACE"].read_text(encoding="utf-8").splitlines():
        owner, _, member = line.partition(".")
        if owner in PUBLIC and member and "(" not in member:
            assert member in TOOL["entries"](TOOL["sections"](PUBLIC[owner][0]).get("Attributes", "")), line
