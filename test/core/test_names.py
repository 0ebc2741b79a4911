"""No two classes share a name, so that a search for one finds only that one."""

import ast
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDERS = ("*_node", "soccer_*", "rigs", "bench", "test", "docs", "launch")
SAMPLES = ROOT / "test" / "samples"  # users' programs of earlier releases, which must stay as they are


def shared_names(paths):
    """Returns where each name is defined, for those that several classes have. An alias is not a class."""
    places = defaultdict(list)
    for path in paths:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ClassDef):
                places[node.name.lstrip("_")].append(f"{path}:{node.lineno}")
    return {name: found for name, found in places.items() if len(found) > 1}


def test_no_two_classes_share_a_name():
    paths = [path for each in FOLDERS for path in ROOT.glob(f"{each}/**/*.py") if SAMPLES not in path.parents]
    assert ROOT / "soccer_core" / "world.py" in paths
    assert shared_names(sorted(paths)) == {}


def test_a_private_or_nested_twin_is_found_and_an_alias_is_not(tmp_path):
    (first := tmp_path / "a.py").write_text("class Ball: ...\nclass Goal: ...\n")
    (second := tmp_path / "b.py").write_text("Goal = object\ndef play():\n    class _Ball: ...\n")
    assert shared_names([first, second]) == {"Ball": [f"{first}:1", f"{second}:3"]}
