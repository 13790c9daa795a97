"""The widget. www/notebook.ts is its other half."""

from pathlib import Path
from typing import Any

import anywidget
import traitlets
from numpy.typing import NDArray

from .results import Trajectory, columns, trajectory

NOT_READY = (
    "The results have not arrived. The browser computes them, and Python hears of them only between cells. "
    "Show the Lab in one cell, and read it in a later one once lab.ready is True."
)


class Lab(anywidget.AnyWidget):
    """Shows a setup such as "problem=kepler&e=0.9", and gives its results as NumPy arrays.

    `setup` follows both ways: assign to it, or use the controls. Each trajectory has the start and `samples` steps.
    """

    _esm = Path(__file__).with_name("notebook.js").read_text(encoding="utf-8")

    setup = traitlets.Unicode().tag(sync=True)
    samples = traitlets.Int(1000, min=1).tag(sync=True)
    ready = traitlets.Bool(False, read_only=True, help="Whether the browser has answered for the present setup.")
    _answer = traitlets.Dict().tag(sync=True, echo_update=False)

    def __init__(self, setup: str = "", *, samples: int = 1000) -> None:
        super().__init__(setup=setup, samples=samples)

    @traitlets.observe("setup", "samples", "_answer")
    def _update_ready(self, _change: object) -> None:
        # A new setup and its answer may come in one message, and an observer of `ready` must hear of that too.
        self.set_trait("ready", False)
        self.set_trait("ready", self._answer.get("request") == [self.setup, self.samples])

    def _results(self) -> dict[str, Any]:
        if not self.ready:
            raise RuntimeError(NOT_READY)
        if "error" in self._answer:
            raise ValueError(self._answer["error"])
        return self._answer

    @property
    def report(self) -> dict[str, NDArray[Any]]:
        """Maps each field of the report, such as "maxEnergyError", to an array with an entry for each method."""
        return columns(self._results()["report"]["runs"])

    @property
    def trajectories(self) -> list[Trajectory]:
        """Has one trajectory for each method, in the order of the setup."""
        results = self._results()
        return [trajectory(*pair) for pair in zip(results["report"]["runs"], results["samples"], strict=True)]

    @property
    def notices(self) -> list[str]:
        """Lists remarks on the setup, such as keys that were ignored."""
        return list(self._results()["report"]["notices"])
