from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    h, length = f["horizon"][0][0], {t: minutes for t, minutes in f["task"]}
    start = {t: m.NewIntVar(0, h, "") for t in length}
    span = m.NewIntVar(0, 2 * h, "")
    for t, u in f["after"]:
        m.Add(start[t] >= start[u] + length[u])
    for t in length:
        m.Add(start[t] + length[t] <= span)
    runs = {t: m.NewFixedSizeIntervalVar(start[t], length[t], "") for t in length}
    for r, c in f["capacity"]:
        uses = [(t, a) for t, q, a in f["uses"] if q == r]
        m.AddCumulative([runs[t] for t, _ in uses], [a for _, a in uses], c)
    m.Minimize(span)
