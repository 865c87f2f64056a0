from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    tank, cost = f["tank"][0][0], []
    fuel = tank // 2
    for _, uses, price in f["station"]:
        stop, buy, full = m.NewBoolVar(""), m.NewIntVar(0, tank, ""), m.NewIntVar(0, tank, "")
        m.Add(buy <= tank * stop)
        m.Add(buy >= 5000 * stop)
        m.Add(full - buy >= 2000)
        m.Add(full == fuel - uses + buy)
        fuel = full
        cost += [price * buy, 400000 * stop]
    m.Minimize(sum(cost))
