"""The figures of a search, laid out as clingo's are."""

from __future__ import annotations

from typing import Any

from ._connection import Message

StatisticsMap = dict[str, Any]
StatisticsArray = list[Any]
StatisticsValue = Any


def arrange(result: Message, sizes: Message, calls: int, seconds: float) -> StatisticsMap:
    """Takes the result of the last search, and the reply to `statistics`."""

    def figures(source: Message, **names: str) -> dict[str, float]:
        return {name: float(source.get(field, 0)) for name, field in names.items()}

    costs = [float(cost) for cost in result.get("costs", ())]
    solving = float(result.get("seconds", 0))
    return {
        "problem": {"lp": figures(sizes, atoms="atoms", rules="rules"), "generator": figures(result, vars="variables")},
        "solving": {"solvers": figures(result, choices="choices", conflicts="conflicts", restarts="restarts")},
        "summary": {
            "call": float(max(calls - 1, 0)),
            "result": 1.0 if result.get("models") else 2.0 if result.get("exhausted") else 0.0,
            "exhausted": float(result.get("exhausted", False)),
            "costs": costs,
            "lower": costs if result.get("optimum") else [float(bound) for bound in result.get("lower_bound", ())],
            "times": {"total": seconds, "cpu": float(sizes["processor_seconds"]), "solve": solving},
            "models": {
                "enumerated": float(result.get("models", 0)),
                "optimal": float(result.get("optimal") or result.get("optimum", 0)),
            },
        },
    }
