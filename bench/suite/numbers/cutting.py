from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    width, length = f["roll"][0]
    used, xs, ys = m.NewIntVar(0, length, ""), [], []
    for _, wide, long in f["piece"]:
        x, y = m.NewIntVar(0, width - wide, ""), m.NewIntVar(0, length - long, "")
        xs.append(m.NewFixedSizeIntervalVar(x, wide, ""))
        ys.append(m.NewFixedSizeIntervalVar(y, long, ""))
        m.Add(y + long <= used)
    m.AddNoOverlap2D(xs, ys)
    m.Minimize(used)
