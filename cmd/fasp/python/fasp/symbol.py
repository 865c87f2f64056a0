"""Ground terms."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from functools import total_ordering
from typing import Any, Union

from . import _arithmetic
from .core import Logger, OrderedEnum

__all__ = ["Function", "Infimum", "Number", "String", "Supremum", "Symbol", "SymbolType", "Tuple_", "parse_term"]


class SymbolType(OrderedEnum):
    """The kind of a Symbol. A constant and a tuple are functions."""

    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


_PUNCTUATION = re.compile(r'"(?:\\.|[^"\\])*"|[(),]')
_ESCAPE = re.compile(r"\\(.)")


@total_ordering
class Symbol:
    """A ground term. Make one with Number, String, Function, Tuple_ or parse_term."""

    # A symbol is its text, and is taken apart only on demand: most of a large model is never looked into.
    __slots__ = ("_arguments", "_text")

    def __init__(self, text: str) -> None:
        self._text = text
        self._arguments: list[Symbol] | None = None

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        kind = self.type
        if kind is SymbolType.Function:
            return f"Function({self.name!r}, {self.arguments!r}, {self.positive!r})"
        if kind is SymbolType.String:
            return f"String({self.string!r})"
        return f"Number({self._text})" if kind is SymbolType.Number else kind.name

    def __reduce__(self) -> tuple[Any, ...]:
        return Symbol, (self._text,)

    def __hash__(self) -> int:
        return hash(self._text)

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, Symbol) else NotImplemented

    def __lt__(self, other: Symbol) -> bool:
        if not isinstance(other, Symbol):
            return NotImplemented
        left, right = self, other
        while left._text != right._text:
            if left._rank() != right._rank():
                return left._rank() < right._rank()
            left, right = next((a, b) for a, b in zip(left.arguments, right.arguments) if a._text != b._text)
        return False

    def _rank(self) -> tuple[Any, ...]:
        """What orders terms before their arguments do."""
        kind = self.type
        if kind is SymbolType.Function:
            arity = len(self.arguments)
            return (5 if arity else 2, self.negative, arity, self.name)
        if kind is SymbolType.String:
            return (kind.value, self.string)
        return (kind.value, self.number if kind is SymbolType.Number else 0)

    def _text_of(self, kind: SymbolType) -> str:
        if self.type is not kind:
            raise RuntimeError(f"{self._text} is not a {kind.name.lower()}")
        return self._text

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        """Whether this is a function with that signature."""
        return (
            self.type is SymbolType.Function and self.name == name and self.positive == positive and len(self.arguments) == arity
        )

    @property
    def type(self) -> SymbolType:
        text = self._text
        if text[0] == '"':
            return SymbolType.String
        if text[0] == "#":
            return SymbolType.Infimum if text == "#inf" else SymbolType.Supremum
        return SymbolType.Number if text[text[0] == "-"].isdigit() else SymbolType.Function

    @property
    def number(self) -> int:
        return int(self._text_of(SymbolType.Number))

    @property
    def string(self) -> str:
        return _ESCAPE.sub(lambda escape: "\n" if escape[1] == "n" else escape[1], self._text_of(SymbolType.String)[1:-1])

    @property
    def name(self) -> str:
        return self._text_of(SymbolType.Function).partition("(")[0].lstrip("-")

    @property
    def negative(self) -> bool:
        return self._text_of(SymbolType.Function)[0] == "-"

    @property
    def positive(self) -> bool:
        return not self.negative

    @property
    def arguments(self) -> list[Symbol]:
        if self._arguments is None:
            self._arguments = [Symbol(text) for text in _split(self._text_of(SymbolType.Function).partition("(")[2][:-1]) if text]
        return self._arguments.copy()


def _split(arguments: str) -> list[str]:
    if "(" not in arguments and '"' not in arguments:
        return arguments.split(",")
    texts, start, depth = [], 0, 0
    for sign in _PUNCTUATION.finditer(arguments):
        depth += (sign[0] == "(") - (sign[0] == ")")
        if sign[0] == "," and depth == 0:
            texts.append(arguments[start : sign.start()])
            start = sign.end()
    return [*texts, arguments[start:]]


# Scripts for clingo 5.4 and earlier write plain integers, strings and tuples for terms.
SymbolLike = Union[Symbol, int, str, tuple[Any, ...]]


def as_symbol(term: SymbolLike) -> Symbol:
    """Takes an integer, a string or a tuple for that kind of term."""
    if isinstance(term, Symbol):
        return term
    if isinstance(term, int):
        return Number(term)
    if isinstance(term, str):
        return String(term)
    if isinstance(term, tuple):
        return Tuple_(term)
    raise TypeError(f"expected a Symbol, not {term!r}")


def Number(number: int) -> Symbol:
    """An integer of 64 bits."""
    return Symbol(str(_arithmetic.checked(int(operator.index(number)))))


def String(string: str) -> Symbol:
    """A string, which is given without quotes or escapes."""
    return Symbol('"' + string.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"')


_NAME = re.compile(r"(?:[_']*[a-z][A-Za-z0-9_']*)?")


def Function(name: str, arguments: Iterable[SymbolLike] = (), positive: bool = True) -> Symbol:
    """A constant, a compound term or, without a name, a tuple."""
    if not _NAME.fullmatch(name):
        raise ValueError(f"{name!r} is no name: a name starts with a small letter. For any other text, use String")
    texts = [as_symbol(argument)._text for argument in arguments]
    inside = ",".join(texts) + ("," if len(texts) == 1 and not name else "")
    return Symbol(("" if positive else "-") + name + (f"({inside})" if texts or not name else ""))


def Tuple_(arguments: Iterable[SymbolLike]) -> Symbol:
    """A tuple."""
    return Function("", arguments)


Infimum = Symbol("#inf")
Supremum = Symbol("#sup")


def parse_term(string: str, logger: Logger | None = None, message_limit: int = 20) -> Symbol:
    """Reads a term without variables, and evaluates its arithmetic. Any fault is raised, so the logger gets nothing."""
    return Symbol(_arithmetic.evaluate(string))
