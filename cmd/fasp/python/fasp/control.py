"""Grounding and solving, in any number of steps."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterable, Sequence
from typing import Any, Callable, NoReturn, overload

from . import _callbacks, _connection, script
from ._connection import Connection, Message
from ._unsupported import refuse
from .configuration import Configuration
from .core import Error, Logger, MessageCode
from .solving import Assumption, Callbacks, Link, Model, SolveHandle, SolveResult
from .statistics import StatisticsMap, arrange
from .symbol import Symbol, SymbolLike, as_symbol
from .symbolic_atoms import SymbolicAtoms

__all__ = ["Control"]

_CODES = {"atom-undefined": MessageCode.AtomUndefined, "operation-undefined": MessageCode.OperationUndefined}
_TRUTHS = {True: "true", False: "false", None: "free"}

# These make fasp start from clingo's defaults.
_DEFAULTS = ["--models=-1", "--heuristic=Vsids"]


class Control:
    """A program that grows, with its solver. The arguments are clingo's flags.

    The logger gets each warning and error, which otherwise go to standard error.
    """

    def __init__(self, arguments: Sequence[str] = (), logger: Logger | None = None, message_limit: int = 20) -> None:
        self._attach(_connection.start(), logger, message_limit)
        self._configure([*_DEFAULTS, *(["--scripts"] if script._is_enabled() else []), *arguments])

    def _attach(self, connection: Connection, logger: Logger | None = None, message_limit: int = 20) -> None:
        self._connection, self._link = connection, Link(connection)
        self._logger, self._messages_left = logger, message_limit
        self._tuning: dict[str, str] = {}
        self._user_statistics: StatisticsMap = {"user_step": {}, "user_accu": {}}
        self._started = time.perf_counter()
        self.enable_cleanup = True
        self.enable_enumeration_assumption = True

    def close(self) -> None:
        """Ends the fasp process now, and not when the Control is collected."""
        self._connection.stop()

    def _configure(self, flags: list[str]) -> dict[str, str]:
        try:
            options: dict[str, str] = self._connection.ask({"op": "configure", "flags": flags})["options"]
        except Error as error:
            raise Error(error.diagnostics[0].message if error.diagnostics else str(error), error.diagnostics) from None
        return options

    def _log(self, code: MessageCode, text: str) -> None:
        if self._messages_left > 0 or code is MessageCode.RuntimeError:
            self._messages_left -= 1
            if self._logger:
                self._logger(code, text)
            else:
                print(text, file=sys.stderr)

    def _change(self, request: Message, summary: str, context: Any = None) -> None:
        """Makes a request that reads or grounds the program. What a callback raises comes out as it is."""
        failures: list[BaseException] = []

        def listen(event: Message) -> None:
            try:
                if event["event"] == "warning":
                    self._log(_CODES.get(event["class"], MessageCode.Other), str(_connection.diagnostic(event)))
                else:
                    self._connection.send(_callbacks.answer(event, context))
            except BaseException as failure:
                failures.append(failure)
                if event["event"] != "warning":
                    self._connection.send(_callbacks.failure(failure))

        self._require_idle()
        self._link.model = None
        try:
            self._connection.ask(request, listen)
        except Error as error:
            if not failures and not error.diagnostics:
                raise
            if not failures:
                for diagnostic in error.diagnostics:
                    self._log(MessageCode.RuntimeError, str(diagnostic))
                raise Error(summary, error.diagnostics) from None
        if failures:
            raise failures[0]

    def _require_idle(self) -> None:
        if self._link.is_open:
            raise Error("a search is still running: leave the with statement of its handle first")

    @overload
    def add(self, program: str) -> None: ...
    @overload
    def add(self, name: str, parameters: Sequence[str], program: str) -> None: ...
    def add(self, *arguments: Any, **keywords: Any) -> None:
        """Adds source text to base, or to the part with that name and those parameters."""
        names = ("program",) if len(arguments) + len(keywords) == 1 else ("name", "parameters", "program")
        given = {**dict(zip(names, arguments)), **keywords}
        if set(given) != set(names) or len(arguments) + len(keywords) != len(names):
            raise TypeError("add takes a program, or a name, parameters and a program")
        part = {"part": given.get("name", "base"), "parameters": list(given.get("parameters", ()))}
        self._change({"op": "add", "text": given["program"], "folder": os.getcwd(), **part}, "parsing failed")

    def load(self, path: str | os.PathLike[str]) -> None:
        """Adds a file, or with "-" standard input. A file named *.flp is in the paper's dialect."""
        if path == "-":
            self.add(sys.stdin.read())
        else:
            self._change({"op": "load", "path": os.fspath(path), "folder": os.getcwd()}, "parsing failed")

    def ground(self, parts: Iterable[tuple[str, Sequence[SymbolLike]]] = (("base", ()),), context: Any = None) -> None:
        """Grounds parts on top of what is there. The methods of the context supply @f."""
        wanted = [{"name": name, "args": [str(as_symbol(argument)) for argument in arguments]} for name, arguments in parts]
        request = {"op": "ground", "parts": wanted, "calls": context is not None or script._is_enabled()}
        self._change(request, "grounding stopped because of errors", context)

    def _set_external(self, external: Symbol | int, truth: str) -> None:
        self._require_idle()
        if not isinstance(external, (Symbol, int)):
            raise TypeError(f"an external is a Symbol or a literal, not {external!r}")
        atom = self.symbolic_atoms._symbol_of(external) if isinstance(external, int) else external
        if atom is not None:
            self._connection.post({"op": "assign", "atom": str(atom), "truth": truth})

    def assign_external(self, external: Symbol | int, truth: bool | None) -> None:
        """Sets an external atom, or with None lets it be either. Any other atom is ignored, as in clingo."""
        is_negative = isinstance(external, int) and external < 0
        self._set_external(external, _TRUTHS[None if truth is None else bool(truth) != is_negative])

    def release_external(self, external: Symbol | int) -> None:
        """Makes an external atom false for good."""
        self._set_external(external, "release")

    def solve(
        self,
        assumptions: Iterable[Assumption] = (),
        on_model: Callable[[Model], bool | None] | None = None,
        on_unsat: Callable[[Sequence[int]], None] | None = None,
        on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None = None,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[Sequence[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
        yield_: bool = False,
        async_: bool = False,
    ) -> Any:
        """Returns a SolveResult, or with yield_ or async_ a SolveHandle. An on_model that returns False ends the search.

        on_unsat gets the lower bound of an optimisation once, at the end.
        """

        def on_end(handle: SolveHandle, result: SolveResult) -> None:
            if on_unsat and self._link.result.get("lower_bound"):
                on_unsat(self._link.result["lower_bound"])
            if on_statistics:
                self._user_statistics["user_step"] = {}
                on_statistics(self._user_statistics["user_step"], self._user_statistics["user_accu"])
            if on_finish:
                on_finish(result)
            if on_core and result.unsatisfiable:
                on_core(handle.core())
            if on_last and (last := handle.last()):
                on_last(last)

        self._require_idle()
        handle = SolveHandle(
            self._link, list(assumptions), Callbacks(on_model, on_end, async_ or on_last is not None), yield_, async_
        )
        return handle if yield_ or async_ else handle.get()

    def explain(self, why: Symbol | str | None = None, why_not: Symbol | str | None = None) -> str | None:
        """Says why an atom or a value holds, or why not. Without either it says why there is no model, if there is none."""
        self._require_idle()
        self._link.model = None
        text: str | None = self._connection.ask({"op": "explain", "why": str(why or ""), "why_not": str(why_not or "")}).get(
            "text"
        )
        return text

    def interrupt(self) -> None:
        """Ends the running search, or else the next. Any thread may call it."""
        self._link.interrupt()

    def cleanup(self) -> None:
        """Does nothing, since fasp forgets a released external by itself."""

    def get_const(self, name: str) -> Symbol | None:
        """The value of a #const, or of -c."""
        text = self._connection.ask({"op": "const", "name": name}).get("value")
        return None if text is None else Symbol(text)

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        return self._link.atoms

    @property
    def configuration(self) -> Configuration:
        return Configuration(self._configure, self._tuning)

    @property
    def statistics(self) -> StatisticsMap:
        """The figures of the last search."""
        sizes = self._connection.ask({"op": "statistics"})
        return arrange(self._link.result, sizes, self._link.calls, time.perf_counter() - self._started) | self._user_statistics

    @property
    def is_conflicting(self) -> bool:
        """False, which as in clingo does not say that there is a model."""
        return False

    def register_propagator(self, propagator: object) -> NoReturn:
        refuse("Control.register_propagator", "propagators")

    def register_observer(self, observer: object, replace: bool = False) -> NoReturn:
        refuse("Control.register_observer", "observers")

    def backend(self) -> NoReturn:
        refuse("Control.backend", "the backend; add the rules as text")

    def __getattr__(self, name: str) -> NoReturn:
        if name in _LACKING:
            refuse(f"Control.{name}", _LACKING[name])
        raise AttributeError(f"'Control' object has no attribute {name!r}")


_LACKING = {
    "register_backend": "the backend",
    "theory_atoms": "the inspection of theory atoms",
    "load_aspif": "aspif in a Control",
    "remove_minimize": "removing an objective; put it under an external",
    "add_project": "changing the projection; ground a #project",
    "replace_project": "changing the projection; ground a #project",
    "remove_project": "changing the projection; set configuration.solve.project",
}
