from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    h = f["horizon"][0][0]
    start = {(j, s): m.NewIntVar(0, h, "") for j, s, _, _ in f["task"]}
    span = m.NewIntVar(0, 2 * h, "")
    for j, s, _, d in f["task"]:
        m.Add(start[j, s] + d <= start.get((j, s + 1), span))
    for machine in {t[2] for t in f["task"]}:
        m.AddNoOverlap(m.NewFixedSizeIntervalVar(start[j, s], d, "") for j, s, k, d in f["task"] if k == machine)
    m.Minimize(span)
