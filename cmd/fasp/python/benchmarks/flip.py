"""Times 1,000 solves that each flip one external of a program with 100,000 rules, with fasp's module and with clingo's."""

from __future__ import annotations

import importlib
import random
import time
from typing import Any

SOLVES = 1000

# Each has some 100,000 ground rules, and the externals e(1..1000).
PROGRAMS = {
    "chains": """
        #external e(1..1000).
        on(I,0) :- e(I).
        on(I,J) :- on(I,J-1), J = 1..99.
        #show e/1.""",
    "options": """
        part(1..5000). #external e(1..1000).
        { pick(P,1..5) } = 1 :- part(P).
        :- pick(P,V), pick(P+1,V).
        :- pick(P,V), pick(P+7,V).
        dear(P) :- pick(P,V), V > 2.
        :- e(I), dear(5*I).
        #show e/1.""",
}


def measure(module: Any, program: str, reads_models: bool) -> tuple[float, float, int]:
    began = time.perf_counter()
    control = module.Control(["--warn=none"])
    control.add("base", [], program)
    control.ground([("base", [])])
    control.solve()
    ready = time.perf_counter()
    rng, truths, sizes = random.Random(1), [False] * 1001, []
    on_model = (lambda model: sizes.append(len(model.symbols(shown=True)))) if reads_models else None
    for _ in range(SOLVES):
        i = rng.randint(1, 1000)
        truths[i] = not truths[i]
        control.assign_external(module.Function("e", [module.Number(i)]), truths[i])
        assert control.solve(on_model=on_model).satisfiable
    return ready - began, time.perf_counter() - ready, sum(sizes)


def main() -> None:
    print("program  models  module  first solve (s)  1,000 more (s)")
    for name, program in PROGRAMS.items():
        for reads_models in (False, True):
            sizes = set()
            for module in ("fasp", "clingo"):
                first, rest, size = measure(importlib.import_module(module), program, reads_models)
                sizes.add(size)
                print(f"{name:8} {'read' if reads_models else 'unread':7} {module:7} {first:15.2f} {rest:15.2f}", flush=True)
            assert len(sizes) == 1, "the models differ"


if __name__ == "__main__":
    main()
