"""The options of a Control, by clingo's names."""

from __future__ import annotations

from typing import Any, Callable

_GROUPS = {
    "solve": "solve_limit parallel_mode enum_mode project models opt_mode opt_stop",
    "solver": "seed heuristic dom_mod opt_strategy opt_usc_shrink opt_heuristic sign_def rand_freq restarts forget_on_step",
    "asp": "supp_models eq trans_ext backprop",
    "": "configuration stats sat_prepro share",
}


class Configuration:
    """A group of options, or the root of the groups. Reading gives a string, and writing takes any value's text.

    An option that only tunes clasp's search keeps what it is set to, and has no effect.
    """

    _configure: Callable[[list[str]], dict[str, str]]
    _group: str
    _tuning: dict[str, str]

    def __init__(self, configure: Callable[[list[str]], dict[str, str]], tuning: dict[str, str], group: str = "") -> None:
        vars(self).update(_configure=configure, _tuning=tuning, _group=group)

    @property
    def keys(self) -> list[str]:
        return [group for group in _GROUPS if group and not self._group] + _GROUPS[self._group].split()

    @property
    def is_array(self) -> bool:
        return self._group == "solver"

    def __len__(self) -> int:
        return int(self.is_array)

    def __getitem__(self, index: int) -> Configuration:
        if not 0 <= index < len(self):
            raise IndexError(index)
        return self

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self.keys:
            raise AttributeError(f"no attribute: {name}")
        if name in _GROUPS:
            return Configuration(self._configure, self._tuning, name)
        return self._configure([]).get(name, self._tuning.get(name, "auto"))

    def __setattr__(self, name: str, value: object) -> None:
        if name not in self.keys or name in _GROUPS:
            raise AttributeError(f"no attribute: {name}")
        self._configure([f"--{name.replace('_', '-')}={value}"])
        self._tuning[name] = str(value)
