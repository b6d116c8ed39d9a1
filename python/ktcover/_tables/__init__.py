"""Data frames and arrays, which go to the solver as CSV, so that its rules for tables say what they hold."""

from .frames import is_frame, of_frame, only_numbers_rows
from .table import Table

__all__ = ["Table", "is_frame", "of_frame", "only_numbers_rows"]
