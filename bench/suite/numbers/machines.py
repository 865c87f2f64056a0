from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    on = {(j, k): m.NewBoolVar("") for j, k, _ in f["takes"]}
    span = m.NewIntVar(0, sum(t[2] for t in f["takes"]), "")
    for job in {j for j, _ in on}:
        m.AddExactlyOne(on[j, k] for j, k in on if j == job)
    for machine in {k for _, k in on}:
        m.Add(sum(s * on[j, k] for j, k, s in f["takes"] if k == machine) <= span)
    m.Minimize(span)
