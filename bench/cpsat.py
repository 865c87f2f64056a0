"""Runs CP-SAT for fasp bench, and reports in the JSON that fasp and clingo print.

Usage: cpsat.py MODEL.py FACTS [name:value ...]

MODEL.py has build(model, facts), where facts maps each predicate to its rows of integers.
The pairs set CP-SAT's parameters. The time in the report leaves out the start of Python.
"""

import json
import re
import runpy
import sys
import time
from collections import defaultdict
from pathlib import Path

from ortools.sat.python import cp_model

FACT = re.compile(r"\s*([a-z]\w*)\(((?:\s*-?\d+\s*,)*\s*-?\d+\s*)\)\s*\.")


def read_facts(path: str) -> dict[str, list[tuple[int, ...]]]:
    text = re.sub(r"%.*", "", Path(path).read_text(encoding="utf-8-sig")).rstrip()
    facts: dict[str, list[tuple[int, ...]]] = defaultdict(list)
    at = 0
    while at < len(text):
        fact = FACT.match(text, at)
        if fact is None:
            line = text.count("\n", 0, len(text) - len(text[at:].lstrip())) + 1
            sys.exit(f"{path}:{line}: CP-SAT takes only facts whose arguments are integers")
        facts[fact[1]].append(tuple(int(number) for number in fact[2].split(",")))
        at = fact.end()
    return facts


def main(model_file: str, facts_file: str, *settings: str) -> None:
    started = time.perf_counter()
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    runpy.run_path(model_file)["build"](model, read_facts(facts_file))
    for setting in " ".join(settings).split():
        name, _, value = setting.partition(":")
        setattr(solver.parameters, name, json.loads(value))
    solver.parameters.max_time_in_seconds = max(0, solver.parameters.max_time_in_seconds - (time.perf_counter() - started))
    status = solver.Solve(model)
    if status == cp_model.MODEL_INVALID:
        sys.exit(f"{model_file}: {model.Validate()}")
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    result = "SATISFIABLE" if found else "UNSATISFIABLE" if status == cp_model.INFEASIBLE else "UNKNOWN"
    costs = [round(solver.ObjectiveValue())] if found and model.HasObjective() else None
    if costs and status == cp_model.OPTIMAL:
        result = "OPTIMUM FOUND"
    report = {
        "Result": result,
        "Models": {"Number": int(found), "Costs": costs},
        "Seconds": time.perf_counter() - started,
        "Stopped": result == "UNKNOWN" or (costs is not None and status == cp_model.FEASIBLE),
    }
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
