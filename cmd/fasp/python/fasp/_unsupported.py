"""The parts of clingo's module that fasp lacks. They can be imported, and using one raises an error that names it."""

from __future__ import annotations

import sys
from types import ModuleType
from typing import Any, NoReturn

# For each submodule: what it is about, and the names that the package itself has too.
_MODULES = {
    "application": ("applications", "Application ApplicationOptions Flag clingo_main"),
    "ast": ("the AST", ""),
    "backend": ("the backend and observers", "Backend HeuristicType Observer TheorySequenceType"),
    "propagator": ("propagators", "Assignment PropagateControl PropagateInit Propagator PropagatorCheckMode Trail"),
    "theory": ("theories written in C", ""),
    "theory_atoms": ("the inspection of theory atoms", "TheoryAtom TheoryElement TheoryTerm TheoryTermType"),
}


def refuse(name: str, feature: str) -> NoReturn:
    raise NotImplementedError(f"{name}: fasp does not support {feature}")


class _Placeholder(type):
    """A class that can stand in an annotation or be a base, and nothing else."""

    _origin: tuple[str, str]

    def __call__(cls, *_arguments: object, **_keywords: object) -> NoReturn:
        refuse(*cls._origin)

    def __getattr__(cls, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        refuse(*cls._origin)


class _Module(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        module = self.__name__.rpartition(".")[2]
        placeholder = _Placeholder(name, (), {"_origin": (f"{module}.{name}", _MODULES[module][0])})
        setattr(self, name, placeholder)
        return placeholder


def install(package: str) -> dict[str, Any]:
    """Registers the submodules, and returns the attributes for the package."""
    attributes: dict[str, Any] = {}
    for name, (_, exported) in _MODULES.items():
        module = attributes[name] = sys.modules[f"{package}.{name}"] = _Module(f"{package}.{name}")
        attributes.update((each, getattr(module, each)) for each in exported.split())
    return attributes
