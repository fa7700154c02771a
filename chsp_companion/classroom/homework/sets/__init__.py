"""Each set is a module that draws and judges its problems, and a file of the same name with their texts."""

from . import models, orders, richer_lines, wrong_rows

SETS = {
    "1-orders": orders.PROBLEMS,
    "2-models": models.PROBLEMS,
    "3-wrong-rows": wrong_rows.PROBLEMS,
    "4-richer-lines": richer_lines.PROBLEMS,
}
