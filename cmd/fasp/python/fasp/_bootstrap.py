"""The argument of `python -c` under `fasp --scripts`. It imports the package from the first line of its input."""

from __future__ import annotations

import importlib
import importlib.machinery
import json
import os
import sys
from types import ModuleType


class Embedded:
    """Finds and loads the modules whose sources fasp has sent."""

    def __init__(self, sources: dict[str, str]) -> None:
        self.sources = sources

    def find_spec(self, name: str, *_where: object) -> importlib.machinery.ModuleSpec | None:
        if name not in self.sources:
            return None
        return importlib.machinery.ModuleSpec(name, self, is_package="." not in name)  # type: ignore[arg-type]

    def create_module(self, _spec: object) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        exec(compile(self.sources[module.__name__], f"<{module.__name__}>", "exec", dont_inherit=True), vars(module))


def main() -> None:
    if sys.hexversion < 0x03090000:
        sys.exit("fasp needs Python 3.9 or later: name one with FASP_PYTHON")
    # The pipes move out of the way, so that nothing that a script starts can write into the protocol.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.meta_path.insert(0, Embedded(json.loads(incoming.readline())))
    importlib.import_module("fasp._host").serve(incoming, outgoing)


if __name__ == "__main__":
    main()
