from ortools.sat.python import cp_model


def build(m: cp_model.CpModel, f: dict[str, list[tuple[int, ...]]]) -> None:
    pick = {(p, v): m.NewBoolVar("") for p, v, _, _ in f["offer"]}
    for part in {p for p, _ in pick}:
        m.AddExactlyOne(pick[p, v] for p, v in pick if p == part)
    needs, prices = {p: (q, v) for p, q, v in f["bundle"]}, []
    for p, v, c, _ in f["offer"]:
        prices.append(c * pick[p, v])
        if p in needs:
            both = m.NewBoolVar("")
            m.AddImplication(both, pick[p, v])
            m.AddImplication(both, pick[needs[p]])
            prices.append((c * 85 // 100 - c) * both)
    budget = f["budget"][0][0]
    most = max(n for n in range(budget * 100 // 119, budget * 100 // 119 + 3) if n + n * 19 // 100 <= budget)
    m.Add(sum(prices) <= most)
    m.Minimize(-sum(k * pick[p, v] for p, v, _, k in f["offer"]))
