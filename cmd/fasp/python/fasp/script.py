"""The #script blocks of programs."""

from __future__ import annotations

import sys
from typing import Any, NoReturn

from ._unsupported import refuse

_state = {"enabled": False}


def enable_python() -> None:
    """From now on, a #script (python) that a new Control reads runs in __main__, whose functions supply @f."""
    _state["enabled"] = True


def register_script(name: str, script: object, version: str = "1.0.0") -> NoReturn:
    refuse("script.register_script", "scripts in other languages")


def _is_enabled() -> bool:
    return _state["enabled"]


def _namespace() -> dict[str, Any]:
    return vars(sys.modules["__main__"])


_files: set[str] = set()


def _run(file: str, line: int, code: str) -> None:
    """Runs code so that its lines have the numbers that they have in the program."""
    _files.add(file)
    first, _, rest = code.partition("\n")
    exec(compile("\n" * (line - 1) + first.lstrip() + "\n" + rest.rstrip(" \t"), file, "exec", dont_inherit=True), _namespace())
