"""The camera's tests need the `camera` extra."""

from importlib.util import find_spec

collect_ignore_glob = [] if find_spec("cv2") else ["test_*.py"]
