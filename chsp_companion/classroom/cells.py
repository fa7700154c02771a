"""Run a notebook's cells without a kernel: one whole, or only what an answer needs of them."""

import ast
from collections.abc import Sequence
from symtable import SymbolTable, symtable

DEFINITION = ast.FunctionDef | ast.Import | ast.ImportFrom


def run_cell(source: str, names: dict[str, object], filename: str = "cell") -> object:
    """The value of the cell's last expression, as a notebook would show it."""
    tree = ast.parse(source, filename)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, filename, "exec"), names)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), filename, "eval"), names)
    return None


def _used(table: SymbolTable) -> set[str]:
    """The global names that some code reads, in its functions too."""
    own = {each.get_name() for each in table.get_symbols() if each.is_global() and each.is_referenced()}
    return own.union(*map(_used, table.get_children()))


def _defined(table: SymbolTable) -> set[str]:
    return {each.get_name() for each in table.get_symbols() if each.is_assigned() or each.is_imported()}


def needed_by(code: str, cells: Sequence[str], answers: Sequence[str] = ()) -> str:
    """The statements that define a name which the code uses, itself or through others."""
    own = [each for answer in answers for each in ast.parse(answer).body if isinstance(each, DEFINITION)]
    statements = list(map(ast.unparse, own + [each for cell in cells for each in ast.parse(cell).body]))
    tables = [symtable(statement, "the lesson", "exec") for statement in statements]
    wanted = _used(symtable(code, "your code", "exec"))
    while more := set().union(*(_used(table) for table in tables if _defined(table) & wanted)) - wanted:
        wanted |= more
    return "\n".join(statement for statement, table in zip(statements, tables) if _defined(table) & wanted)
