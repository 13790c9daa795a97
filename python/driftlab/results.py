"""Turns what the browser sends into NumPy arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Trajectory:
    """One method's samples. A row of `states` is all q and then all p, at the time of the same index in `t`."""

    method: str
    h: float
    t: NDArray[np.float64]
    states: NDArray[np.float64]
    observed: NDArray[np.float64] | None


def doubles(buffer: bytes) -> NDArray[np.float64]:
    return np.frombuffer(buffer, dtype="<f8").copy()


def trajectory(run: dict[str, Any], samples: dict[str, Any]) -> Trajectory:
    t = doubles(samples["t"])
    observed = None if samples["observed"] is None else doubles(samples["observed"])
    return Trajectory(run["method"], run["h"], t, doubles(samples["states"]).reshape(len(t), -1), observed)


COUNTS = {"steps", "evaluations"}
NOT_NUMBERS = {"method", "status", "reason", "globalVerdict", "energyVerdict", "properties", "warnings"}


def column(field: str, values: list[Any]) -> NDArray[Any]:
    """The type follows from the field, since JSON does not tell 1 from 1.0. A missing number becomes NaN."""
    if field in NOT_NUMBERS:
        return np.fromiter(values, dtype=object)
    if isinstance(values[0], bool):
        return np.array(values, dtype=bool)
    return np.array(values, dtype=np.int64 if field in COUNTS else np.float64)


def columns(runs: list[dict[str, Any]]) -> dict[str, NDArray[Any]]:
    return {field: column(field, [run[field] for run in runs]) for field in runs[0]}
