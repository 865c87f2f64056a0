from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    time = {x: m.NewIntVar(a, b, "") for x, a, b in f["window"]}
    arcs = [(x, y, d, m.NewBoolVar("")) for x, y, d in f["drive"]]
    m.AddCircuit([(x, y, used) for x, y, _, used in arcs])
    for x, y, d, used in arcs:
        if y != 0:
            m.Add(time[y] >= time[x] + d).OnlyEnforceIf(used)
    m.Minimize(sum(d * used for _, _, d, used in arcs))
