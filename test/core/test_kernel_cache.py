"""The cache of compiled kernels."""

import os
import subprocess
import sys

import pytest

INNER = "from soccer_core.jit import kernel\n@kernel\ndef inner(x):\n    return x + {}\n"
OUTER = "from soccer_core.jit import kernel\n{}\n@kernel\ndef outer(x):\n    return 2 * {}(x)\n"
SHOW = "from outer import outer; print(outer(1), sum(outer.stats.cache_hits.values()))"


def result_and_hits(folder, cache):
    environment = os.environ | {"XDG_CACHE_HOME": str(cache), "PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run([sys.executable, "-c", SHOW], cwd=folder, env=environment, capture_output=True, check=True)
    return tuple(map(int, done.stdout.split()))


@pytest.mark.parametrize("spelling", [("from inner import inner", "inner"), ("import inner", "inner.inner")])
def test_the_cache_follows_a_change_to_a_kernel_in_another_file(tmp_path, spelling):
    (tmp_path / "outer.py").write_text(OUTER.format(*spelling))
    (tmp_path / "inner.py").write_text(INNER.format(1))
    assert result_and_hits(tmp_path, tmp_path / "cache") == (4, 0)
    assert result_and_hits(tmp_path, tmp_path / "cache") == (4, 1)
    (tmp_path / "inner.py").write_text(INNER.format(2))
    assert result_and_hits(tmp_path, tmp_path / "cache") == (6, 0)
    assert result_and_hits(tmp_path, tmp_path / "outer.py") == (6, 0)  # a file, so no cache can be written
