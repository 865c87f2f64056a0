"""The atoms that grounding has found possible."""

from __future__ import annotations

from collections.abc import Iterator

from ._connection import Connection, Message
from .symbol import Symbol

# As in clingo, this is the literal of what is no atom of the program.
FALSE_LITERAL = -1


class SymbolicAtom:
    """A possible atom. Its literal can stand for it in assumptions, and does in cores."""

    __slots__ = ("_atoms", "is_external", "is_fact", "symbol")

    def __init__(self, atoms: SymbolicAtoms, fields: Message) -> None:
        self._atoms = atoms
        self.symbol = Symbol(fields["atom"])
        self.is_fact: bool = fields.get("fact", False)
        self.is_external: bool = fields.get("external", False)

    @property
    def literal(self) -> int:
        return self._atoms._literal_of(self.symbol)

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        return self.symbol.match(name, arity, positive)


class SymbolicAtoms:
    """A view of the possible atoms, which follows the Control."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        # The solver's own literals may be shared between atoms, so atoms are numbered here, as they are asked for.
        self._literals: dict[Symbol, int] = {}
        self._symbols: dict[int, Symbol] = {}

    def _literal_of(self, symbol: Symbol) -> int:
        literal = self._literals.setdefault(symbol, len(self._literals) + 2)
        self._symbols[literal] = symbol
        return literal

    def _symbol_of(self, literal: int) -> Symbol | None:
        return self._symbols.get(abs(literal))

    def _find(self, **wanted: object) -> list[SymbolicAtom]:
        return [SymbolicAtom(self, fields) for fields in self._connection.ask({"op": "atoms", **wanted})["atoms"]]

    def __iter__(self) -> Iterator[SymbolicAtom]:
        return iter(self._find())

    def __len__(self) -> int:
        return len(self._find())

    def __contains__(self, symbol: Symbol) -> bool:
        return self[symbol] is not None

    def __getitem__(self, symbol: Symbol) -> SymbolicAtom | None:
        return next(iter(self._find(atom=str(symbol))), None)

    def by_signature(self, name: str, arity: int, positive: bool = True) -> Iterator[SymbolicAtom]:
        return iter(self._find(name=name if positive else "-" + name, arity=arity))

    @property
    def signatures(self) -> list[tuple[str, int, bool]]:
        return list(dict.fromkeys((atom.symbol.name, len(atom.symbol.arguments), atom.symbol.positive) for atom in self))
