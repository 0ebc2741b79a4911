"""The cache of compiled kernels."""

import os
import subprocess
import sys

import pytest

INNER = "from soccer_core.jit import kernel\n@kernel\ndef inner(x):\n    return x + {}\n"
OUTER = "from soccer_core.jit import kernel\n{}\n@kernel\ndef outer(x):\n    return 2 * {}(x)\n"
SHOW = "from outer import outer; print(outer(1), sum(outer.stats.cache_hits.values()))"


NEWER_NUMBA = "import numba; numba.version_info = numba.version_info._replace(short=(9, 0)); "
NOT_OURS = "; import sys; assert 'soccer_core.kernel_cache' not in sys.modules"


def result_and_hits(folder, cache, first="", last=""):
    environment = os.environ | {"XDG_CACHE_HOME": str(cache), "PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(
        [sys.executable, "-c", first + SHOW + last], cwd=folder, env=environment, capture_output=True, check=True
    )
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


def test_an_untried_numba_gets_the_same_results_from_its_own_cache(tmp_path):
    (tmp_path / "outer.py").write_text(OUTER.format("from inner import inner", "inner"))
    for step, expected in ((1, (4, 0)), (None, (4, 1)), (2, (6, 0))):
        if step:
            (tmp_path / "inner.py").write_text(INNER.format(step))
        assert result_and_hits(tmp_path, tmp_path / "cache", NEWER_NUMBA, NOT_OURS) == expected
