"""A saved playbook is loaded again, and one with an error is reported and not used."""

from strategy_node.watcher import PlaybookWatcher

BOOK = """
from soccer_core.game import Phase
from strategy_node.playbook import play
from spots import SPOT

@play(Phase.RUNNING)
def {name}(view):
    return [SPOT]
"""


def test_each_save_of_the_playbook_or_of_a_file_beside_it_is_noticed_once(tmp_path):
    (book := tmp_path / "book.py").write_text(BOOK.format(name="first"))
    (spots := tmp_path / "spots.py").write_text("SPOT = 1")
    PlaybookWatcher(str(book)).load()  # as the strategy has, before its watcher is made
    watcher = PlaybookWatcher(str(book))
    assert watcher.poll() is None

    book.write_text(BOOK.format(name="second"))
    assert [play.name for play in watcher.poll()] == ["second"]
    assert watcher.poll() is None

    spots.write_text("SPOT = 1 / 0")
    assert watcher.poll() is None and "ZeroDivisionError" in watcher.problem
    assert watcher.poll() is None and watcher.problem
    spots.write_text("SPOT = 22")
    assert watcher.poll()[0](None) == [22] and not watcher.problem

    book.unlink()  # as some editors do for a moment
    assert watcher.poll() is None and "no playbook file" in watcher.problem
    book.write_text(BOOK.format(name="third"))
    assert [play.name for play in watcher.poll()] == ["third"]


def test_a_built_in_playbook_has_nothing_to_watch():
    assert not PlaybookWatcher("default").has_files
