"""What fasp's module has and clingo's has not, and how it fails."""

from __future__ import annotations

import copy
import gc
import importlib
import os
import pickle
import signal
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path
from unittest import mock

import fasp
from fasp import Control, Function, Number


def grounded(program: str, *arguments: str) -> Control:
    control = Control(arguments)
    control.add(program)
    control.ground()
    return control


class Values(unittest.TestCase):
    def test_a_model_has_values_shown_or_not(self) -> None:
        control = grounded("big in 0..10**12. :- big != 10**11. next(1) := a. seen. #show big/0. #show seen/0.")
        with control.solve(yield_=True) as handle:
            model = handle.model()
            self.assertEqual(model.values, {Function("big"): Number(10**11)})
            self.assertEqual([model.value(Function("next", [n])) for n in (1, 2)], [Function("a"), None])
            self.assertEqual(model.symbols(shown=True), [Function("seen")])
            self.assertEqual(str(model), "seen big=100000000000")

    def test_a_file_goes_by_its_name(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.flp").write_text("p(f(1)). q.")
            control = Control(["-Wnone"])
            control.load(Path(folder, "a.flp"))
        control.ground()
        self.assertEqual([str(atom.symbol) for atom in control.symbolic_atoms], ["q"])

    def test_variables_of_a_theory_are_values_in_every_step(self) -> None:
        control = grounded("&dom{0..9} = x(0). &sum{x(0)} = 1. #program step(t). &sum{2*x(t-1)} = x(t).")
        for t in (1, 2, 3):
            control.ground([("step", [t])])
            with control.solve(yield_=True) as handle:
                self.assertEqual([value.number for value in handle.model().values.values()], [2**i for i in range(t + 1)])

    def test_explanations(self) -> None:
        control = grounded("#external rain. wet :- rain. :- wet.")
        self.assertIsNone(control.explain())
        self.assertIn("rain", control.explain(why_not="wet"))
        control.assign_external(Function("rain"), True)
        self.assertIn(":- wet.", control.explain())

    def test_symbols_are_copied_and_pickled(self) -> None:
        deep = fasp.parse_term("0")
        for _ in range(1100):
            deep = Function("s", [deep])
        self.assertEqual(pickle.loads(pickle.dumps(deep)), copy.deepcopy(deep))
        self.assertLess(deep.arguments[0], deep)

    def test_the_package_has_the_version_of_the_binary(self) -> None:
        self.assertEqual(Control()._connection.ask({"op": "version"})["version"], fasp.FASP_VERSION)


class Faults(unittest.TestCase):
    def test_a_control_outlives_bad_source(self) -> None:
        control = Control(logger=lambda _code, _text: None)
        with self.assertRaises(fasp.Error) as caught:
            control.add("a.\nb :- c d.")
        self.assertEqual([(d.line, d.column) for d in caught.exception.diagnostics], [(2, 8)])
        control.add("e.")
        control.ground()
        self.assertEqual([str(atom.symbol) for atom in control.symbolic_atoms], ["e"])

    def test_what_is_lacking_is_named(self) -> None:
        class Mine(fasp.Propagator):
            pass

        control = Control()
        for name, action in {
            "propagators": lambda: control.register_propagator(None),
            "Propagator": Mine,
            "observers": lambda: control.register_observer(None),
            "backend": control.backend,
            "AST": lambda: importlib.import_module("fasp.ast").parse_string("a.", print),
            "clingo_main": lambda: fasp.clingo_main(None),
            "theory_atoms": lambda: control.theory_atoms,
        }.items():
            with self.subTest(name), self.assertRaisesRegex(NotImplementedError, name):
                action()

    def test_an_old_model_says_so(self) -> None:
        with grounded("{a}.", "0").solve(yield_=True) as handle, self.assertRaisesRegex(fasp.Error, "model is gone"):
            [*handle][-2].symbols(shown=True)

    def test_nothing_changes_in_a_search(self) -> None:
        control = grounded("{a}.", "0")
        with control.solve(yield_=True) as handle, self.assertRaisesRegex(fasp.Error, "still running"):
            handle.model()
            control.ground()
        self.assertTrue(control.solve().exhausted)

    def test_a_script_needs_leave(self) -> None:
        program = "#script (python)\nimport fasp\ndef two(): return fasp.Number(2)\n#end. p(@two())."
        with self.assertRaises(fasp.Error) as caught:
            Control(logger=lambda _code, _text: None).add(program)
        self.assertIn("--scripts", caught.exception.diagnostics[0].message)
        with mock.patch.dict(fasp.script._state):
            fasp.script.enable_python()
            self.assertIn(fasp.parse_term("p(2)"), grounded(program).symbolic_atoms)

    def test_a_missing_or_foreign_binary_is_named(self) -> None:
        for environment, words in [
            ({"PATH": "", "FASP_BINARY": ""}, "no program named fasp on PATH"),
            ({"FASP_BINARY": "/no/fasp"}, "FASP_BINARY is '/no/fasp'"),
            ({"FASP_BINARY": "true"}, "does not speak"),
        ]:
            with mock.patch.dict(os.environ, environment), self.assertRaisesRegex(fasp.Error, words):
                Control()


@unittest.skipUnless(os.name == "posix", "needs signals")
class Processes(unittest.TestCase):
    def process_of(self, control: Control) -> subprocess.Popen[bytes]:
        return control._connection.stop.peek()[2][0]

    def test_the_process_ends_with_its_control(self) -> None:
        control = grounded("{a}.")
        control.solve(on_model=str)
        process = self.process_of(control)
        del control
        gc.collect()
        self.assertIsNotNone(process.returncode)

    def test_a_dead_process_is_an_error(self) -> None:
        control = grounded("{a}.")
        self.process_of(control).kill()
        with self.assertRaisesRegex(fasp.Error, "process has ended"):
            control.solve()

    def test_ctrl_c_ends_only_the_search(self) -> None:
        control = grounded("{a(1..200)}.", "0")
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
            control.solve()
        control.configuration.solve.models = 1
        self.assertTrue(control.solve().satisfiable)

    def test_many_assignments_fill_no_pipe(self) -> None:
        control = grounded("#external e(1..5000). all :- e(X) : X = 1..5000. :- not all.")
        for n in range(20000):
            control.assign_external(Function("e", [n]), True)
        self.assertTrue(control.solve().satisfiable)
