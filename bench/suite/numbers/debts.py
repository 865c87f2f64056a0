from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    pay = {(a, b): m.NewIntVar(0, min(x, y), "") for a, x in f["owes"] for b, y in f["gets"]}
    used = {key: m.NewBoolVar("") for key in pay}
    for key in pay:
        m.Add(pay[key] == 0).OnlyEnforceIf(used[key].Not())
    for a, x in f["owes"]:
        m.Add(sum(pay[a, b] for b, _ in f["gets"]) == x)
    for b, x in f["gets"]:
        m.Add(sum(pay[a, b] for a, _ in f["owes"]) == x)
    m.Minimize(sum(used.values()))
