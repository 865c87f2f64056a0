"""Versions, messages and errors."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from functools import total_ordering
from typing import Callable, NamedTuple

FASP_VERSION = "0.1.0"


def version() -> tuple[int, int, int]:
    """The release of clingo whose interface this is. FASP_VERSION is that of the package."""
    return (5, 8, 0)


@total_ordering
class OrderedEnum(Enum):
    """An enumeration whose members compare by their values."""

    def __lt__(self, other: OrderedEnum) -> bool:
        return bool(self.value < other.value) if type(other) is type(self) else NotImplemented


class MessageCode(OrderedEnum):
    """The kind of a message that a logger gets."""

    OperationUndefined = 0
    RuntimeError = 1
    AtomUndefined = 2
    FileIncluded = 3
    VariableUnbounded = 4
    GlobalVariable = 5
    Other = 6


class TruthValue(OrderedEnum):
    """The state of an external atom."""

    Free = 0
    True_ = 1
    False_ = 2
    Release = 3


Logger = Callable[[MessageCode, str], None]


class Diagnostic(NamedTuple):
    """An error or a warning about a place in a program. The line is 0 if there is no place."""

    severity: str
    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    source: str = ""
    hint: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}" if self.line else self.file or "fasp"
        lines = [
            f"{place}: {self.severity}: {self.message}",
            self.source and f"  {self.source}",
            self.hint and f"  hint: {self.hint}",
        ]
        return "".join(f"{line}\n" for line in lines if line)


class Error(RuntimeError):
    """A request that fasp refused, with the faults of the program if those are the cause."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)
