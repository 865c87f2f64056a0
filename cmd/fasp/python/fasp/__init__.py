"""Answer set programming with evaluable functions, through the interface of clingo's module.

    import fasp as clingo

    control = clingo.Control(["0"])
    control.add("colour in {red, green}. warm :- colour = red.")
    control.ground()
    control.solve(on_model=lambda model: print(model.symbols(shown=True), model.values))

Each Control drives one process of the program `fasp`, which FASP_BINARY names, or else PATH finds.
"""

from typing import Any

from . import _unsupported, script
from .configuration import Configuration
from .control import Control
from .core import FASP_VERSION, Diagnostic, Error, Logger, MessageCode, TruthValue, version
from .solving import Model, ModelType, SolveControl, SolveHandle, SolveResult
from .statistics import StatisticsArray, StatisticsMap, StatisticsValue
from .symbol import Function, Infimum, Number, String, Supremum, Symbol, SymbolType, Tuple_, parse_term
from .symbolic_atoms import SymbolicAtom, SymbolicAtoms

__all__ = [
    "FASP_VERSION",
    "Configuration",
    "Control",
    "Diagnostic",
    "Error",
    "Function",
    "Infimum",
    "Logger",
    "MessageCode",
    "Model",
    "ModelType",
    "Number",
    "SolveControl",
    "SolveHandle",
    "SolveResult",
    "StatisticsArray",
    "StatisticsMap",
    "StatisticsValue",
    "String",
    "Supremum",
    "Symbol",
    "SymbolType",
    "SymbolicAtom",
    "SymbolicAtoms",
    "TruthValue",
    "Tuple_",
    "parse_term",
    "script",
    "version",
]

# Programs read this to learn which interface they have.
__version__ = ".".join(map(str, version()))

_placeholders = _unsupported.install(__name__)


def __getattr__(name: str) -> Any:
    if name not in _placeholders:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _placeholders[name]
