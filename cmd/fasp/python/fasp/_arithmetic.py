"""Evaluates the source text of a ground term, to the text by which fasp prints it."""

from __future__ import annotations

import operator
import re
from typing import Callable, NoReturn, Union

_TOKEN = re.compile(r"""0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|0|[0-9]+|[#\w']+|"(?:\\["\\n]|[^"\\\n])*"|\*\*|\S""", re.ASCII)
_NAME = re.compile(r"[_']*[a-z][\w']*", re.ASCII)
_EXTREMES = {"#inf": "#inf", "#infimum": "#inf", "#sup": "#sup", "#supremum": "#sup"}

_Value = Union[int, str]


def checked(number: int) -> int:
    if not -(1 << 63) <= number < 1 << 63:
        raise OverflowError(f"the integer {number} does not fit in 64 bits")
    return number


def _divide(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _power(a: int, b: int) -> int:
    if b < 0:
        return _divide(0, a)
    return int(a ** (b if abs(a) < 2 else min(b, 64)))  # that overflows already


_OPERATORS: dict[str, tuple[int, Callable[[int, int], int]]] = {
    "^": (1, operator.xor),
    "?": (2, operator.or_),
    "&": (3, operator.and_),
    "+": (4, operator.add),
    "-": (4, operator.sub),
    "*": (5, operator.mul),
    "/": (5, _divide),
    "\\": (5, lambda a, b: a - b * _divide(a, b)),
    "**": (6, _power),
}


class _Parser:
    def __init__(self, source: str) -> None:
        self.source = source
        self.tokens: list[str] = ["", *reversed(_TOKEN.findall(source))]

    def fail(self, problem: str) -> NoReturn:
        raise RuntimeError(f"parsing failed: {problem} in {self.source!r}")

    def unexpected(self, token: str) -> NoReturn:
        self.fail(f"unexpected {token or 'end'}")

    def accept(self, token: str) -> bool:
        return self.tokens[-1] == token and self.tokens.pop() == token

    def expect(self, token: str) -> None:
        if not self.accept(token):
            self.unexpected(self.tokens[-1])

    def integer(self, value: _Value) -> int:
        return value if isinstance(value, int) else self.fail(f"arithmetic on {value}")

    def term(self, least: int = 1) -> _Value:
        left = self.operand()
        while self.tokens[-1] in _OPERATORS and _OPERATORS[self.tokens[-1]][0] >= least:
            sign = self.tokens.pop()
            precedence, apply = _OPERATORS[sign]
            right = self.term(precedence + (sign != "**"))
            try:
                left = checked(apply(self.integer(left), self.integer(right)))
            except ZeroDivisionError:
                self.fail("division by zero")
        return checked(left) if isinstance(left, int) else left

    def operand(self) -> _Value:
        token = self.tokens.pop()
        if token == "-":
            return self.negated(self.operand())
        if token == "~":
            return ~self.integer(self.operand())
        if token == "|":
            inside = self.integer(self.term())
            self.expect("|")
            return abs(inside)
        if token == "(":
            return self.tuple()
        if token != "not" and _NAME.fullmatch(token):
            arguments = self.arguments()[0] if self.accept("(") else []
            return f"{token}({','.join(map(str, arguments))})" if arguments else token
        if "0" <= token[:1] <= "9":
            return int(token, 0)
        if len(token) > 1 and token[0] == '"':
            return token
        return _EXTREMES.get(token) or self.unexpected(token)

    def negated(self, value: _Value) -> _Value:
        if isinstance(value, int) or value[0] in '"#':
            return -self.integer(value)
        return value[1:] if value[0] == "-" else "-" + value

    def arguments(self) -> tuple[list[_Value], bool]:
        """Reads past the closing bracket, and says whether a comma came last."""
        values: list[_Value] = []
        while not self.accept(")"):
            values.append(self.term())
            if not self.accept(","):
                self.expect(")")
                return values, False
        return values, True

    def tuple(self) -> _Value:
        values, ends_with_comma = self.arguments()
        if len(values) == 1:
            return f"({values[0]},)" if ends_with_comma else values[0]
        return f"({','.join(map(str, values))})"


def evaluate(source: str) -> str:
    parser = _Parser(source)
    value = parser.term()
    parser.expect("")
    return str(value)
