"""Run a notebook's cell without a kernel."""

import ast


def run_cell(source: str, names: dict[str, object], filename: str = "cell") -> object:
    """The value of the cell's last expression, as a notebook would show it."""
    tree = ast.parse(source, filename)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, filename, "exec"), names)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), filename, "eval"), names)
    return None
