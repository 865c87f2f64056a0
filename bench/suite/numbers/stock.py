from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    c, setup, stock, cost = f["capacity"][0][0], {t: cost for t, cost in f["setup"]}, 0, []
    for t, d in f["demand"]:
        make, runs, left = m.NewIntVar(0, c, ""), m.NewBoolVar(""), m.NewIntVar(0, c * t, "")
        m.Add(make <= c * runs)
        m.Add(left == stock + make - d)
        stock = left
        cost += [setup[t] * runs, 2 * left]
    m.Minimize(sum(cost))
