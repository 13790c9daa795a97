"""Driftlab in a notebook. All numbers are computed in the browser, by the same code as on the page."""

from .lab import Lab
from .results import Trajectory

__all__ = ["Lab", "Trajectory"]
