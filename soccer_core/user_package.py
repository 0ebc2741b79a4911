"""Runs a user's Python files so that they can import the files beside them, and nobody else's.

Putting their folder on `sys.path` would let two playbooks that each have a `helpers.py` share whichever came first, and
would hide later edits. So each file or folder becomes a package of its own, under a private name, and its modules get
an `import` statement that looks into that package first.
"""

import builtins
import hashlib
import re
import sys
import threading
from collections.abc import Iterable, Mapping, Sequence
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import decode_source, find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from soccer_core.text import read_text

_OUR_PACKAGE = re.compile(r"soccer(_\w+)?|\w+_node")
_lock = threading.RLock()  # a Dask worker may play several games in threads


def run(path: Path, files: Iterable[Path]) -> list[ModuleType]:
    """Runs `files`, which are the file `path` or lie in the folder `path`, and returns their modules.

    Everything that they import from beside them is read anew. Whatever they raise passes through.
    """
    with _lock:
        if earlier := _package_of(path):
            earlier.close()
        package = _UserPackage(path)
        return [package.run(file) for file in files]


def imported_by(path: Path) -> set[Path]:
    """Returns the files that the latest `run` of `path` has read so far."""
    package = _package_of(path)
    return set(package.files) if package else set()


def _package_of(path: Path) -> "_UserPackage | None":
    packages = (each for each in sys.meta_path if isinstance(each, _UserPackage))
    return next((each for each in packages if each.path == path.resolve()), None)


class _UserPackage:
    """The private package of one file or folder, and the import system's finder for its modules."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.files: set[Path] = set()
        self.builtins = vars(builtins) | {"__import__": self._import}
        self._folder = self.path if self.path.is_dir() else self.path.parent
        # The same in every process, since Numba's cache remembers the module of a user's kernel.
        self._name = f"_user_{hashlib.sha256(bytes(self.path)).hexdigest()[:12]}"
        sys.modules[self._name] = module_from_spec(_folder_spec(self._name, self._folder))
        sys.meta_path.insert(0, self)

    def close(self) -> None:
        """Forgets every module. Functions that came from them go on working."""
        sys.meta_path.remove(self)
        for name in [name for name in list(sys.modules) if name.partition(".")[0] == self._name]:
            del sys.modules[name]

    def run(self, file: Path) -> ModuleType:
        """Returns the module of a file, whatever its name, and runs it unless another file has imported it."""
        is_root = file.name == "__init__.py"
        name = self._name if is_root else f"{self._name}.{file.stem.replace('.', '_')}"
        if is_root or name not in sys.modules:
            loader = _UserLoader(name, file.resolve(), self)
            sys.modules[name] = module_from_spec(loader.spec)
            loader.exec_module(sys.modules[name])
        return sys.modules[name]

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        """Tells the import system where a module of this package is."""
        if not (path and name.startswith(f"{self._name}.")):
            return None
        stem = Path(path[0], name.rpartition(".")[2])
        for file in (stem / "__init__.py", stem.with_suffix(".py")):
            if file.is_file():
                return _UserLoader(name, file, self).spec
        return _folder_spec(name, stem) if stem.is_dir() else None

    def _import(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: Mapping[str, Any] | None = None,
        fromlist: Sequence[str] = (),
        level: int = 0,
    ) -> ModuleType:
        """Carries out an `import` statement in one of the user's files."""
        top, dot, rest = name.partition(".")
        if level or not (private_top := self._private_name(top)):
            return __import__(name, globals, locals, fromlist, level)
        module = __import__(private_top + dot + rest, fromlist=fromlist)
        return module if fromlist else sys.modules[private_top]

    def _private_name(self, name: str) -> str | None:
        """Returns what a top-level module is called in this package, or None if it is not the user's."""
        stem = self._folder / name
        is_beside = stem.with_suffix(".py").is_file() or any(stem.glob("*.py"))
        if not (is_beside or name == self.path.name) or _is_installed(name):
            return None
        return f"{self._name}.{name}" if is_beside else self._name  # a folder may import itself by its name


class _UserLoader(SourceFileLoader):
    """Loads one file of a user's package from its source, since cached bytecode misses an edit within the second."""

    def __init__(self, name: str, file: Path, package: _UserPackage) -> None:
        super().__init__(name, str(file))
        self._package = package
        self.spec: Any = spec_from_file_location(name, file, loader=self)

    def get_code(self, fullname: str) -> CodeType:
        """Compiles the file, in the encoding that it declares, or else in whatever an editor saved it in."""
        file = Path(self.path)
        self._package.files.add(file)
        try:
            source = decode_source(file.read_bytes())
        except (SyntaxError, UnicodeDecodeError):
            source = None
        return compile(read_text(file) if source is None or "\0" in source else source, file, "exec", dont_inherit=True)

    def exec_module(self, module: ModuleType) -> None:
        """Runs the file with the package's own `import`."""
        vars(module)["__builtins__"] = self._package.builtins
        super().exec_module(module)


def _folder_spec(name: str, folder: Path) -> ModuleSpec:
    spec = ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = [str(folder)]
    return spec


def _is_installed(name: str) -> bool:
    """Returns whether Python, this project or an installed library has a module of that name, which then wins."""
    if name in sys.stdlib_module_names:
        return True
    spec = find_spec(name)
    return bool(spec and (_OUR_PACKAGE.fullmatch(name) or "-packages/" in (spec.origin or "")))
