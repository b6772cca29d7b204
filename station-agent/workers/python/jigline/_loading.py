"""Finding the function or class that a procedure names."""

import importlib
import os
import sys
from functools import cache
from types import CodeType, ModuleType

from ._calling import Function, names_in, parameters_of
from ._link import Message

# Slow to load, so the worker and much of the standard library import them only when they need them.
LATE_IMPORTS = {
    "ast",
    "asyncio",
    "ctypes",
    "dis",
    "inspect",
    "locale",
    "select",
    "socket",
    "ssl",
    "struct",
    "subprocess",
}


def put_first_on_path(folder: str) -> None:
    """A phase file may be called `inspect.py` or `socket.py`. The real module is loaded before that can hide it."""
    for name in LATE_IMPORTS.intersection(entry.removesuffix(".py") for entry in os.listdir(folder)):
        importlib.import_module(name)
    sys.path.insert(0, folder)


class Loader:
    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._compiled: dict[str, tuple[tuple[int, int], CodeType]] = {}

    def load(self, target: Message) -> Function:
        """Runs the file afresh, so that nothing in its globals reaches the next attempt."""
        file = self._path(target)
        try:
            code = self._compile(file)
        except FileNotFoundError:
            if "module" not in target:
                raise
            return _member(importlib.import_module(target["module"]), target)
        module = self._new_module(file)
        exec(code, vars(module))
        return _member(module, target)

    def parameter_names(self, target: Message) -> list[str]:
        """Read from the source where that is certain, so that the file does not run an extra time."""
        file = self._path(target)
        if os.path.isfile(file) and _is_plain_definition(file, target["name"]):
            for constant in self._compile(file).co_consts:
                if isinstance(constant, CodeType) and constant.co_name == target["name"]:
                    return list(names_in(constant))
        return [parameter.name for parameter in parameters_of(self.load(target))]

    def _path(self, target: Message) -> str:
        return _full_path(self._folder, target["file"])

    def _compile(self, file: str) -> CodeType:
        status = os.stat(file)
        version = (status.st_mtime_ns, status.st_size)
        known = self._compiled.get(file)
        if known and known[0] == version:
            return known[1]
        code = compile(_read_source(file), file, "exec", dont_inherit=True, optimize=0)
        self._compiled[file] = (version, code)
        # Last on the path, so that a file can import its neighbours and none of them hides a library.
        if os.path.dirname(file) not in sys.path:
            sys.path.append(os.path.dirname(file))
        return code

    def _new_module(self, file: str) -> ModuleType:
        dotted = _dotted_name(self._folder, file)
        # Not under its own name, which would replace the copy that another file has imported.
        module = ModuleType("jigline_" + dotted.replace(".", "_"))
        vars(module).update(__file__=file, __package__=dotted.rpartition(".")[0], __jigline_name__=dotted)
        sys.modules[module.__name__] = module
        return module


@cache
def _full_path(folder: str, file: str) -> str:
    return os.path.normpath(os.path.join(folder, os.path.expanduser(file)))


@cache
def _dotted_name(folder: str, file: str) -> str:
    inside = file.startswith(folder + os.sep)
    stem = os.path.splitext(file[len(folder) + 1 :] if inside else os.path.basename(file))[0]
    return stem.replace(os.sep, ".")


def _read_source(file: str) -> bytes | str:
    with open(file, "rb") as source:
        content = source.read()
    # Windows editors and PowerShell's `>` save UTF-16.
    return content.decode("utf-16") if content.startswith((b"\xff\xfe", b"\xfe\xff")) else content


def _is_plain_definition(file: str, name: str) -> bool:
    """Whether the name is bound by one undecorated `def` at the top level, and used nowhere else."""
    import ast

    tree = ast.parse(_read_source(file), file)
    kinds = (ast.FunctionDef, ast.AsyncFunctionDef)
    definitions = [node for node in ast.walk(tree) if isinstance(node, kinds) and node.name == name]
    assigned = any(isinstance(node, ast.Name) and node.id == name for node in ast.walk(tree))
    return len(definitions) == 1 and definitions[0] in tree.body and not definitions[0].decorator_list and not assigned


def _member(module: ModuleType, target: Message) -> Function:
    found = getattr(module, target["name"], None)
    if callable(found):
        return found
    own = [name for name, value in vars(module).items() if getattr(value, "__module__", None) == module.__name__]
    cure = f"It defines {', '.join(own)}: name one after a colon." if own else "Define it."
    raise AttributeError(f"{target['file']} has no function or class {target['name']!r}. {cure}")
