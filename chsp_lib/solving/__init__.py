"""The engine that gets answers: `solve`, our own exact search, and the solvers behind named models."""

from .budget import Budget
from .dispatch import solve
from .result import Result
