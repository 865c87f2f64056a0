"""Models, results, and the handle of a running search."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Callable, NoReturn, Union

from ._connection import Connection, Message
from ._unsupported import refuse
from .core import Error, OrderedEnum
from .symbol import Symbol
from .symbolic_atoms import FALSE_LITERAL, SymbolicAtoms

__all__ = ["Model", "ModelType", "SolveControl", "SolveHandle", "SolveResult"]

Assumption = Union[tuple[Symbol, bool], int]


class ModelType(OrderedEnum):
    """What a Model stands for."""

    StableModel = 0
    BraveConsequences = 1
    CautiousConsequences = 2


@dataclass(frozen=True)
class SolveResult:
    """How a search ended. `satisfiable` is None if that is unknown."""

    satisfiable: bool | None
    exhausted: bool
    interrupted: bool

    @property
    def unsatisfiable(self) -> bool | None:
        return None if self.unknown else not self.satisfiable

    @property
    def unknown(self) -> bool:
        return self.satisfiable is None

    def __str__(self) -> str:
        return "UNKNOWN" if self.unknown else "SAT" if self.satisfiable else "UNSAT"


@dataclass(frozen=True)
class SolveControl:
    """The context of a Model."""

    symbolic_atoms: SymbolicAtoms

    def add_clause(self, literals: Sequence[Assumption]) -> NoReturn:
        refuse("SolveControl.add_clause", "clauses added in a search; ground a constraint between two searches")

    def add_nogood(self, literals: Sequence[Assumption]) -> NoReturn:
        refuse("SolveControl.add_nogood", "nogoods added in a search; ground a constraint between two searches")


_MODEL_TYPES = {"brave": ModelType.BraveConsequences, "cautious": ModelType.CautiousConsequences}


class Model:
    """A model. As in clingo, it can be asked only until the search goes on."""

    thread_id = 0

    def __init__(self, search: SolveHandle, fields: Message) -> None:
        self._search, self._fields = search, fields
        self.number: int = fields["number"]
        self.cost: list[int] = fields.get("costs", [])
        self.priority: list[int] = fields.get("priorities", [])
        self.optimality_proven: bool = fields.get("optimal", False)
        self.type = _MODEL_TYPES.get(fields.get("consequences", ""), ModelType.StableModel)

    def _ask(self, request: Message) -> Message:
        if self._search._link.model is not self._fields:
            raise Error("this model is gone, since the search went on: keep its symbols, not the Model")
        return self._search._link.connection.ask(request)

    def _list(self, name: str) -> Any:
        self._search._wanted.add(name)  # the next model will be asked the same, so it brings the list along
        if name not in self._fields:
            self._fields.update(self._ask({"op": "model", "with": [name]})["model"])
        return self._fields[name]

    def symbols(
        self, atoms: bool = False, terms: bool = False, shown: bool = False, theory: bool = False, complement: bool = False
    ) -> list[Symbol]:
        """All atoms, the terms of #show, or what is shown. Values are not among them."""
        names = [name for name, wanted in (("atoms", atoms), ("terms", terms), ("shown", shown)) if wanted]
        if complement and names != ["atoms"]:
            refuse("Model.symbols(complement=True)", "the complement of anything but atoms=True")
        if complement:
            true = set(self._list("atoms"))
            return [atom.symbol for atom in self.context.symbolic_atoms if str(atom.symbol) not in true]
        texts = self._list(names[0]) if len(names) == 1 else dict.fromkeys(text for name in names for text in self._list(name))
        return list(map(Symbol, texts))

    @property
    def values(self) -> dict[Symbol, Symbol]:
        """The value of each shown cell that has one."""
        return {Symbol(cell): Symbol(value) for cell, value in self._list("values")}

    def value(self, cell: Symbol) -> Symbol | None:
        """The value of a cell, shown or not."""
        text = self._ask({"op": "value", "cell": str(cell)}).get("value")
        return None if text is None else Symbol(text)

    def contains(self, atom: Symbol) -> bool:
        """Whether an atom holds, shown or not."""
        return bool(self._ask({"op": "holds", "atom": str(atom)})["holds"])

    def is_true(self, literal: int) -> bool:
        """Whether a literal of a SymbolicAtom, or its negative, holds."""
        atom = self.context.symbolic_atoms._symbol_of(literal)
        return (literal > 0) == (abs(literal) == 1 if atom is None else self.contains(atom))

    def extend(self, symbols: Sequence[Symbol]) -> NoReturn:
        refuse("Model.extend", "symbols added to a model")

    @property
    def context(self) -> SolveControl:
        return SolveControl(self._search._link.atoms)

    def __str__(self) -> str:
        return " ".join([*self._list("shown"), *(f"{cell}={value}" for cell, value in self._list("values"))])


class Link:
    """What the searches of one Control share."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.atoms = SymbolicAtoms(connection)
        self.model: Message | None = None  # the one that fasp can be asked about
        self.is_open = False
        self.result: Message = {}
        self.calls = 0
        self._lock = threading.RLock()  # a signal handler may interrupt
        self._is_sent = self._interrupts_next = False

    def interrupt(self) -> None:
        with self._lock:
            self._interrupts_next = not self._is_sent
            if self._is_sent:
                self.connection.send({"op": "cancel"})

    def take_interrupt(self) -> bool:
        with self._lock:
            pending, self._interrupts_next = self._interrupts_next, False
            return pending

    def mark_sent(self) -> None:
        with self._lock:
            self._is_sent = True
            if self._interrupts_next:
                self.interrupt()

    def close(self, result: Message) -> None:
        with self._lock:
            self.is_open, self._is_sent, self.result = False, False, result


@dataclass
class Callbacks:
    on_model: Callable[[Model], bool | None] | None
    on_end: Callable[[SolveHandle, SolveResult], None]
    needs_last: bool


# No program can derive this atom, so assuming it stands for assumptions that contradict each other.
_IMPOSSIBLE = "_fasp'impossible"


class SolveHandle:
    """A search that gives its models one by one, or runs in the background. Use it in a `with` statement."""

    def __init__(self, link: Link, assumptions: Sequence[Assumption], callbacks: Callbacks, yield_: bool, async_: bool) -> None:
        self._link, self._callbacks, self._yields, self._is_async = link, callbacks, yield_, async_
        self._assumed: dict[str, bool] = {}
        self._contradiction: list[int] = []
        for assumption in assumptions:
            self._assume(assumption)
        self._wanted: set[str] = set()
        self._has_started = self._is_cancelled = False
        self._model: Model | None = None  # the one on offer
        self._taken: Model | None = None  # the last that a loop got
        self._last: Model | None = None
        self._result: SolveResult | None = None
        self._core: list[str] = []
        self._failure: BaseException | None = None
        self._worker: threading.Thread | None = None
        link.is_open, link.model = True, None
        link.calls += 1
        if async_:
            self.resume()

    def _assume(self, assumption: Assumption) -> None:
        atoms = self._link.atoms
        if not isinstance(assumption, int):
            atom, truth = assumption[0], bool(assumption[1])
        elif known := atoms._symbol_of(assumption):
            atom, truth = known, assumption > 0
        else:
            if assumption == FALSE_LITERAL or assumption > 1:
                self._assumed[_IMPOSSIBLE], self._contradiction = True, [assumption]
            return
        if not isinstance(atom, Symbol):
            raise TypeError(f"an assumption is a literal, or a Symbol with a truth value, not {assumption!r}")
        if self._assumed.setdefault(str(atom), truth) != truth:
            literal = atoms._literal_of(atom)
            self._assumed[_IMPOSSIBLE], self._contradiction = True, [literal, -literal]

    def _step(self) -> None:
        """Goes on to the next model, or to the end."""
        link, on_model = self._link, self._callbacks.on_model
        request: Message = {"op": "next", "with": sorted(self._wanted)}
        if not self._has_started:
            if link.take_interrupt():
                self._end({"interrupted": True})
                return
            is_quiet = not self._yields and on_model is None
            request.update(op="solve", assumptions=self._assumed, quiet=is_quiet, last=self._callbacks.needs_last)
        self._has_started, link.model = True, None
        try:
            reply = link.connection.ask(request, on_sent=link.mark_sent)
            if "model" in reply:
                link.model = reply["model"]
                self._last = model = Model(self, reply["model"])
                goes_on = on_model(model) if on_model else None
                if goes_on is None or goes_on:
                    self._model = model if self._yields else None
                    return
                reply = link.connection.ask({"op": "stop"})
        except BaseException:
            self._abandon()
            raise
        self._end(reply["result"])

    def _abandon(self) -> None:
        self._result = SolveResult(None, False, True)
        self._link.close({})
        self._link.connection.post({"op": "stop"})

    def _end(self, result: Message) -> None:
        self._link.close(result)
        if "last" in result:
            self._link.model = result["last"]
            self._last = Model(self, result["last"])
        satisfiable = True if result.get("models") else False if result.get("exhausted") else None
        self._result = SolveResult(
            satisfiable, result.get("exhausted", False), self._is_cancelled or result.get("interrupted", False)
        )
        self._core = result.get("core", [])
        self._callbacks.on_end(self, self._result)

    def _advance(self) -> None:
        while self._result is None and self._model is None:
            self._step()

    def _advance_in_background(self) -> None:
        try:
            self._advance()
        except BaseException as failure:
            self._failure = failure

    def resume(self) -> None:
        """Discards the model on offer, and in the background starts to look for the next."""
        if self._worker and self._worker.is_alive():
            return
        self._model = None
        if self._is_async and self._result is None:
            self._worker = threading.Thread(target=self._advance_in_background, daemon=True)
            self._worker.start()

    def wait(self, timeout: float | None = None) -> bool:
        """Whether the next model, or the result, is ready within so many seconds."""
        if self._worker is None:
            self._advance()
        if self._worker is None or self._worker is threading.current_thread():
            return True
        self._worker.join(None if timeout is None or timeout < 0 else timeout)
        return not self._worker.is_alive()

    def model(self) -> Model | None:
        """The model on offer, or None after the last."""
        self.wait()
        failure, self._failure = self._failure, None
        if failure:
            raise failure
        return self._model

    def get(self) -> SolveResult:
        """The result or, while a model is on offer, what is known so far."""
        self.model()
        return self._result or SolveResult(True, False, False)

    def cancel(self) -> None:
        """Ends the search, and waits for that."""
        if self._worker and self._worker.is_alive() and self._result is None:
            self._link.interrupt()
            if self._worker is threading.current_thread():
                return
            self._worker.join()
            self._link.take_interrupt()
        if self._result is None:
            self._is_cancelled, self._model = True, None
            self._end(self._link.connection.ask({"op": "stop"})["result"] if self._has_started else {})

    def core(self) -> list[int]:
        """The literals of assumptions that together leave no model."""
        atoms, literals = self._link.atoms, []
        self.get()
        for text in self._core:
            if text == _IMPOSSIBLE:
                literals += self._contradiction
            else:
                literals.append(atoms._literal_of(Symbol(text)) * (1 if self._assumed[text] else -1))
        return literals

    def last(self) -> Model | None:
        """The last model of a search that has ended."""
        self.get()
        return self._last if self._result else None

    def __iter__(self) -> Iterator[Model]:
        while True:
            if self._model is not None and self._model is self._taken:
                self.resume()
            self._taken = self.model()
            if self._taken is None:
                return
            yield self._taken

    def __enter__(self) -> SolveHandle:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.cancel()
        self.model()
