"""Each scenario runs on clingo's module and on fasp's, and must return the same."""

from __future__ import annotations

import importlib
import os
import random
import tempfile
import threading
import unittest
from pathlib import Path
from typing import Any, Callable

import clingo

import fasp

# No search lists all these models in the time of a test.
ENDLESS = "{ a(1..200) }."


def texts(symbols: Any) -> list[str]:
    return sorted(map(str, symbols))


def grounded(module: Any, program: str, *arguments: str) -> Any:
    control = module.Control(["--warn=none", *arguments])
    control.add("base", [], program)
    control.ground([("base", [])])
    return control


def outcome(result: Any) -> tuple[object, ...]:
    return str(result), result.satisfiable, result.unsatisfiable, result.unknown, result.exhausted, result.interrupted


def models(control: Any, **keywords: Any) -> tuple[object, ...]:
    found: list[list[str]] = []
    result = control.solve(on_model=lambda model: found.append(texts(model.symbols(shown=True))), **keywords)
    return sorted(found), outcome(result)


def raised(action: Callable[[], object]) -> str:
    try:
        action()
    except Exception as error:
        return "RuntimeError" if isinstance(error, RuntimeError) else type(error).__name__
    return "nothing"


def random_symbol(module: Any, rng: random.Random, depth: int = 0) -> Any:
    kind = rng.randrange(4 if depth < 3 else 3)
    if kind == 0:
        return rng.choice([module.Infimum, module.Supremum, *map(module.Number, (-2, 0, 1, 10))])
    if kind == 1:
        return module.String("".join(rng.choices('a,()"\\\n é', k=rng.randrange(3))))
    arguments = [random_symbol(module, rng, depth + 1) for _ in range(rng.randrange(4) if kind == 3 else 0)]
    return module.Function(rng.choice(["", "a", "b", "_a'"]), arguments, rng.random() < 0.7)


def symbols(module: Any) -> object:
    rng = random.Random(1)
    some = [random_symbol(module, rng) for _ in range(500)]
    return (
        [(str(s), repr(s), s.type.name, s.type.value, s.match("a", 1), s == module.parse_term(str(s))) for s in sorted(some)],
        [(s <= t, s > t, s == t) for s, t in zip(some, some[1:])],
        len(set(some)),
    )


def parsed_terms(module: Any) -> object:
    good = [
        "f(1+2*3,|-3|,-(1,2),2**3**2,7/2,-7/2,-7\\2,~5,6&3,6?3,6^3,2**-1)",
        "(1)",
        "(1,)",
        "()",
        "f()",
        "--a",
        " 0x1F ",
        '"a\\n"',
    ]
    bad = ["", "a+1", "f(X)", "1/0", "f(1", "a b", "1..2", '"a', "-#inf"]
    return [str(module.parse_term(text)) for text in good], [raised(lambda text=text: module.parse_term(text)) for text in bad]


def wrong_accessors(module: Any) -> object:
    number, name = module.Number(1), module.Function("a")
    return [
        raised(f) for f in (lambda: number.name, lambda: name.number, lambda: name < 1, lambda: module.Number("1"))
    ], name == "a"


def submodules(module: Any) -> object:
    names = {
        "symbol": "Function",
        "control": "Control",
        "solving": "Model",
        "core": "MessageCode",
        "symbolic_atoms": "SymbolicAtom",
    }
    return [
        getattr(importlib.import_module(f"{module.__name__}.{sub}"), name) is getattr(module, name) for sub, name in names.items()
    ]


def one_model_by_default(module: Any) -> object:
    found, result = models(grounded(module, "{a; b}."))
    return len(found), result


def kinds_of_symbols(module: Any) -> object:
    control = grounded(module, "a. -b(1). {c}. :- c. #external e. #show a/0. #show (t,1) : a.")
    with control.solve(yield_=True) as handle:
        model = handle.model()
        return (
            [texts(model.symbols(**{kind: True})) for kind in ("atoms", "terms", "shown", "theory")],
            "e" in texts(model.symbols(atoms=True, complement=True)),
            [model.contains(module.parse_term(text)) for text in ("a", "-b(1)", "c", "z")],
            [model.is_true(sign * control.symbolic_atoms[module.Function(name)].literal) for name in "ae" for sign in (1, -1)],
            (model.number, model.cost, model.type.name, model.thread_id, sorted(str(model).split())),
        )


def yielding(module: Any) -> object:
    control = grounded(module, "{a; b}.", "0")
    with control.solve(yield_=True) as handle:
        found = sorted(texts(model.symbols(atoms=True)) for model in handle)
        whole = outcome(handle.get())
    with control.solve(yield_=True) as handle:
        first = next(iter(handle)).number
        partial = handle.get().satisfiable
    with control.solve(yield_=True) as handle:
        numbers = []
        while (model := handle.model()) is not None:
            numbers.append(model.number)
            handle.resume()
    return found, whole, first, partial, numbers, models(control)


def stopping_early(module: Any) -> object:
    control, seen = grounded(module, "{a; b; c}.", "0"), []
    result = control.solve(on_model=lambda model: seen.append(model.number) or model.number < 3)
    failure = raised(lambda: control.solve(on_model=lambda _: 1 // 0))
    return seen, outcome(result), failure, outcome(control.solve())


def optimising(module: Any) -> object:
    program = "2 {a; b; c}. #minimize{ 1@2,a : a; 1@2,b : b; 0@2 : c; 3@0,c : c }."
    control, last, finished = grounded(module, program), [], []
    control.solve(
        on_last=lambda model: last.append((model.cost, model.priority)), on_finish=lambda r: finished.append(outcome(r))
    )
    costs = control.statistics["summary"]["costs"]
    control.configuration.solve.opt_mode = "ignore"
    control.configuration.solve.models = 0
    ignoring = models(control)
    control.configuration.solve.opt_mode = "optN"
    with control.solve(yield_=True) as handle:
        optimal = [(model.number, texts(model.symbols(shown=True))) for model in handle if model.optimality_proven]
    count = control.statistics["summary"]["models"]["optimal"]
    return last, finished, costs, ignoring, [number for number, _ in optimal], sorted(atoms for _, atoms in optimal), count


def consequences(module: Any) -> object:
    control, answers = grounded(module, "{a}. b :- a. b :- not a. c :- a."), []
    for mode in ("brave", "cautious"):
        control.configuration.solve.enum_mode = mode
        with control.solve(yield_=True) as handle:
            answers.append([(model.type.name, texts(model.symbols(shown=True))) for model in handle][-1])
    return answers


def configuration(module: Any) -> object:
    control = grounded(module, "{a; b}. #show a/0.", "--project", "-n", "0", "--opt-mode=enum,3")
    solve = control.configuration.solve
    before = solve.models, solve.opt_mode, solve.enum_mode, solve.parallel_mode, solve.solve_limit, models(control)
    solve.project, solve.parallel_mode, control.configuration.solver[0].seed = "no", 2, 7
    faults = [
        raised(f) for f in (lambda: solve.nothing, lambda: setattr(solve, "models", "x"), lambda: module.Control(["--nothing"]))
    ]
    fresh = module.Control()
    return before, models(control), solve.parallel_mode, faults, fresh.configuration.solve.models


def limits(module: Any) -> object:
    cases = [("a.", "1"), ("{a}.", "2"), ("{a}.", "3"), ("{a}. :~ a. [1]", "1", "--opt-mode=optN"), ("{a}.", "--solve-limit=0")]
    return [outcome(control.solve()) for control in (grounded(module, *case) for case in cases)]


def minimal_models(module: Any) -> object:
    control = grounded(
        module, "1 {a; b; c}. :- a, not b. #external e. :- e, c.", "0", "--heuristic=Domain", "--dom-mod=5,16", "-e", "domRec"
    )
    before = models(control)[0]
    control.assign_external(module.Function("e"), True)
    return before, models(control)[0]


def cores(module: Any) -> object:
    control = grounded(module, "{a; b; c}. :- a, not b. f.")
    names = {atom.literal: str(atom.symbol) for atom in control.symbolic_atoms}
    a, b, c, unknown = map(module.Function, "abcz")
    found: list[object] = []
    for assumptions in (
        [(a, True), (b, False)],
        [(c, True), (c, False)],
        [(unknown, False)],
        [control.symbolic_atoms[a].literal],
    ):
        result = control.solve(assumptions, on_core=lambda core: found.append(sorted((names[abs(n)], n > 0) for n in core)))
        found.append(outcome(result)[0])
    return found, str(control.solve([(unknown, True)])), str(control.solve([(module.Function("f"), False)]))


def symbolic_atoms(module: Any) -> object:
    control = grounded(module, "p(1..2). {-p(1..2,a)}. #external e(1). q :- e(1). #show q/0.")
    atoms = control.symbolic_atoms
    return (
        sorted((str(atom.symbol), atom.is_fact, atom.is_external) for atom in atoms),
        [texts(atom.symbol for atom in atoms.by_signature(*signature)) for signature in (("p", 1), ("p", 2), ("p", 2, False))],
        (len(atoms), sorted(atoms.signatures), atoms[module.Function("z")], module.Function("q") in atoms),
    )


def constants(module: Any) -> object:
    control = grounded(module, "#const n = 2+3. #const m = f(n). #const k = 0. p(k).", "-c", 'k="x"')
    return [str(control.get_const(name)) for name in ("n", "m", "k", "z")], models(control)


def context(module: Any) -> object:
    class Context:
        def divisors(self, n: Any) -> Any:
            return (module.Number(d) for d in range(1, n.number + 1) if n.number % d == 0)

        def named(self, name: Any) -> Any:
            return module.Tuple_([control.get_const(name.string), name])

        def broken(self) -> Any:
            raise KeyError("broken")

    control = module.Control()
    control.add('#const k = 1. p(@divisors(6)). q(@named("k")). #program more. r(@broken()).')
    control.ground(context=Context())
    return models(control), raised(lambda: control.ground([("more", [])], Context()))


def faults_and_messages(module: Any) -> object:
    codes: list[str] = []
    control = module.Control(logger=lambda code, _text: codes.append(code.name))
    control.add("a :- b. p(1/0).")
    control.ground()
    faults = []
    for action in (lambda c: c.add("a :- b"), lambda c: c.load("/no/such.lp"), lambda c: (c.add("p(X)."), c.ground())):
        try:
            action(module.Control(logger=lambda code, _text: codes.append(code.name)))
        except RuntimeError as error:
            faults.append(str(error))
    return sorted(codes), faults


def loading(module: Any) -> object:
    control, home = module.Control(), os.getcwd()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.lp").write_text('#include "b.lp". p(f(1)).')
        Path(folder, "b.lp").write_text("q.")
        os.chdir(folder)
        try:
            control.load("a.lp")
        finally:
            os.chdir(home)
    before = models(control)
    control.ground()
    return before, models(control)


def growing_horizon(module: Any) -> object:
    control = module.Control(["0"])
    control.add("base", [], "at(0,0).")
    control.add("step", ["t"], "{ at(X+1..X+2,t) } = 1 :- at(X,t-1).")
    control.add("check", ["t"], "#external query(t). :- query(t), not at(5,t).")
    control.ground([("base", [])])
    history = []
    for t in map(module.Number, range(1, 5)):
        control.ground([("step", [t]), ("check", [t])])
        control.assign_external(module.Function("query", [t]), True)
        history.append(
            (models(control), control.statistics["summary"]["models"]["enumerated"], control.statistics["summary"]["call"])
        )
        control.release_external(module.Function("query", [t]))
        control.cleanup()
    return history


def interrupting(module: Any) -> object:
    control = grounded(module, ENDLESS, "0")
    timer = threading.Timer(0.05, control.interrupt)
    from_thread = control.solve(on_model=lambda model: timer.start() if model.number == 1 else None)
    from_callback = control.solve(on_model=lambda _: control.interrupt())
    control.configuration.solve.models = 1
    control.interrupt()
    return outcome(from_thread), outcome(from_callback), outcome(control.solve()), outcome(control.solve())


def in_the_background(module: Any) -> object:
    control, started = grounded(module, ENDLESS, "0"), threading.Event()
    with control.solve(async_=True, on_model=lambda _: started.set()) as handle:
        started.wait()
        ready = handle.wait(0.01)
        handle.cancel()
        cancelled = outcome(handle.get())
    control = grounded(module, "{a; b}.", "0")
    with control.solve(async_=True, yield_=True) as handle:
        found = sorted(texts(model.symbols(shown=True)) for model in handle)
    with control.solve(async_=True) as handle:
        whole = handle.wait(), outcome(handle.get()), handle.last() is not None
    return ready, cancelled, found, whole


SCENARIOS = [
    *(symbols, parsed_terms, wrong_accessors, submodules, one_model_by_default, kinds_of_symbols, yielding, stopping_early),
    *(optimising, consequences, configuration, cores, symbolic_atoms, constants, context, faults_and_messages, loading),
    *(limits, minimal_models, growing_horizon, interrupting, in_the_background),
]


def random_part(rng: random.Random, step: int, earlier: list[str], externals: list[str]) -> str:
    """Returns rules that define only new atoms, and adds those to the lists."""
    heads = [f"p({step},{i})" for i in range(rng.randint(1, 3))]
    new_externals = [f"e({step},{i})" for i in range(rng.randrange(3))]
    earlier += heads + new_externals
    externals += new_externals

    def body(least: int) -> str:
        literals = [rng.choice(["", "", "not "]) + rng.choice(earlier) for _ in range(rng.randint(least, 2))]
        return ", ".join(literals) or "#true"

    rules = [f"#external {atom}. {rng.choice(['', '', '[true]', '[free]'])}" for atom in new_externals]
    rules += [f"{head} :- never." for head in heads]
    for head in heads * 2:
        count = f"#count{{ 1 : {body(1)}; 2 : {body(1)} }} >= {rng.randint(1, 2)}"
        rules.append(rng.choice([f"{head} :- {body(1)}.", f"{{ {head} }} :- {body(0)}.", f"{head} :- {count}.", ""]))
    return "\n".join([*rules, rng.choice(["", "", f":- {body(2)}.", f":~ {body(1)}. [{rng.randint(1, 3)},{step}]"])])


def random_calls(module: Any, seed: int) -> list[object]:
    rng, control = random.Random(seed), module.Control(["0", "--warn=none", "--opt-mode=optN"])
    # clingo misreads an assumption on an atom without a rule, unless its first atom is a fact and it has dropped that atom.
    control.add("first. #external never.")
    control.ground()
    atoms: list[str] = []
    externals: list[str] = []
    log: list[object] = []
    for step in range(25):
        action = rng.random()
        if step == 0 or (action < 0.2 and len(atoms) < 12):
            log.append(part := random_part(rng, step, atoms, externals))
            control.add(f"part{step}", [], part)
            control.ground([(f"part{step}", [])])
        elif action < 0.5 and externals:
            log.append(call := (rng.choice(externals), rng.choice([True, False, None])))
            control.assign_external(module.parse_term(call[0]), call[1])
        elif action < 0.55 and externals:
            log.append(released := externals.pop(rng.randrange(len(externals))))
            control.release_external(module.parse_term(released))
        elif action < 0.6:
            control.cleanup()
        else:
            assumptions = [(module.parse_term(rng.choice(atoms)), rng.random() < 0.5) for _ in range(rng.randrange(3))]
            with control.solve(assumptions, yield_=True) as handle:
                found = [(texts(m.symbols(atoms=True)), sum(m.cost)) for m in handle if m.optimality_proven or not m.cost]
                log.append((str(assumptions), sorted(found), str(handle.get())))
                core = handle.core() if handle.get().unsatisfiable else None
            if core is not None:
                log.append(str(control.solve(core)))
    return log


class LikeClingo(unittest.TestCase):
    maxDiff = None

    def test_scenarios(self) -> None:
        for scenario in SCENARIOS:
            with self.subTest(scenario.__name__):
                self.assertEqual(scenario(fasp), scenario(clingo))

    def test_random_sequences_of_calls(self) -> None:
        for seed in range(int(os.environ.get("FASP_SEQUENCES", "150"))):
            self.assertEqual(random_calls(fasp, seed), random_calls(clingo, seed), f"seed {seed}")
