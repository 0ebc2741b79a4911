"""The reference page says what the code does."""

import re
from pathlib import Path

from soccer_ros import reference

ROOT = Path(__file__).parents[2]


def test_the_page_is_up_to_date():
    assert (ROOT / "docs/reference.md").read_text(encoding="utf-8") == reference.page(), "run `make docs`"


def test_every_service_is_listed():
    sources = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("*_node/**/node.py"))
    served = set(re.findall(r'create_service\(\w+, "(\w+)"', sources))
    assert served == {name.strip("`") for name, *_ in reference.SERVICES}


def test_the_page_of_weights_is_up_to_date():
    assert (ROOT / "docs/weights.md").read_text(encoding="utf-8") == reference.weights_page(), "run `make docs`"
