from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    n = f["marks"][0][0]
    mark = [0] + [m.NewIntVar(1, n * n, "") for _ in range(n - 1)]
    gap = {(i, j): m.NewIntVar(1, n * n, "") for j in range(n) for i in range(j)}
    for i, j in gap:
        m.Add(gap[i, j] == mark[j] - mark[i])
    m.AddAllDifferent(gap.values())
    m.Add(gap[0, 1] <= gap[n - 2, n - 1])
    m.Minimize(mark[-1])
