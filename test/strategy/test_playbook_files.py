"""A playbook's own files: the ones beside it, folders, encodings, and loading it again."""

import sys

import pytest

from soccer_core.settings import BadInput
from strategy_node import playbook

HEAD = "from soccer_core.game import Phase\nfrom strategy_node.playbook import play\n"


def page(name, roles, imports=""):
    return f"{HEAD}{imports}\n@play(Phase.RUNNING)\ndef {name}(view):\n    {roles}\n"


def save(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return str(folder / next(iter(files)))


@pytest.mark.parametrize(
    ("imports", "roles"),
    [
        ("from helpers import ROLES", "return ROLES"),
        ("import helpers", "return helpers.ROLES"),
        ("from . import helpers", "return helpers.ROLES"),
        ("import tools.inner", "return tools.inner.ROLES"),
        ("from tools import inner as deep", "return deep.ROLES"),
        ("", "import helpers; return helpers.ROLES"),
    ],
)
def test_two_playbooks_each_get_their_own_neighbours(tmp_path, monkeypatch, imports, roles):
    plays = {}
    for name in ("a", "b"):
        files = {"my-plays.py": page("alone", roles, imports), "helpers.py": f"ROLES = ['{name}']"}
        plays[name] = playbook.load(save(tmp_path / name, files | {"tools/inner.py": "from helpers import ROLES"}))
        monkeypatch.syspath_prepend(tmp_path / name)  # as pytest does for a test beside the playbook
    assert [line_up(None) for (line_up,) in plays.values()] == [["a"], ["b"]]
    assert "helpers" not in sys.modules


def test_a_neighbour_does_not_hide_python_a_library_or_the_team(tmp_path):
    files = {"book.py": page("alone", "return [math.pi, numpy.pi]", "import math, numpy")}
    hiding = dict.fromkeys(["math.py", "numpy.py", "strategy_node/__init__.py"], "1 / 0")
    assert playbook.load(save(tmp_path, files | hiding))[0](None) == pytest.approx([3.1416] * 2, abs=1e-4)


def test_loading_again_reads_changed_neighbours_and_lists_them_even_when_broken(tmp_path):
    book = save(tmp_path, {"book.py": page("alone", "return ROLES", "from helpers import ROLES"), "unused.py": ""})
    for number in (1, 2):
        save(tmp_path, {"helpers.py": f"ROLES = [{number}]"})
        assert playbook.load(book)[0](None) == [number]
    save(tmp_path, {"helpers.py": "\nROLES = [1 / 0]"})
    with pytest.raises(BadInput, match=r"book\.py, line 2 of helpers\.py: ZeroDivisionError"):
        playbook.load(book)
    assert playbook.files(book) == [tmp_path / "book.py", tmp_path / "helpers.py"]
    assert playbook.files("default") == []


def test_a_folder_is_a_playbook_of_all_its_files_but_the_tests(tmp_path, monkeypatch):
    files = {
        "b.py": page("second", "return SHARED", "from mine._shared import SHARED\nfrom a import first"),
        "a.py": page("first", "return SHARED", "from _shared import SHARED"),
        "_shared.py": "SHARED = [object()]",
        "test_a.py": "1 / 0",
    }
    save(tmp_path / "mine", files)
    monkeypatch.chdir(tmp_path)
    first, second = playbook.load("mine")
    assert (first.name, second.name) == ("first", "second") and first(None) == second(None)
    assert [file.name for file in playbook.files("mine")] == ["_shared.py", "a.py", "b.py"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_playbook_is_read_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "book.py").write_bytes(page("alone", "return [7]  # café").replace("\n", "\r\n").encode(encoding))
    assert playbook.load(str(tmp_path / "book.py"))[0](None) == [7]
