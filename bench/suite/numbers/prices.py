from itertools import pairwise

from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    t = f["total"][0][0]
    cost = [m.NewIntVar(1, t, "") for _ in range(4)]
    left, right = m.NewIntVar(1, t * t, ""), m.NewIntVar(1, t * t, "")
    for a, b in pairwise(cost):
        m.Add(a <= b)
    m.Add(sum(cost) == t)
    m.AddMultiplicationEquality(left, cost[:2])
    m.AddMultiplicationEquality(right, cost[2:])
    m.AddMultiplicationEquality(t * 1000000, [left, right])
    m.Minimize(-cost[3])
