"""The part of a lesson's code that an answer needs. The rest would draw, or take time."""

import ast
from collections.abc import Sequence
from symtable import SymbolTable, symtable


def _used(table: SymbolTable) -> set[str]:
    """The global names that some code reads, in its functions too."""
    own = {each.get_name() for each in table.get_symbols() if each.is_global() and each.is_referenced()}
    return own.union(*map(_used, table.get_children()))


def _defined(table: SymbolTable) -> set[str]:
    return {each.get_name() for each in table.get_symbols() if each.is_assigned() or each.is_imported()}


def needed_by(code: str, cells: Sequence[str]) -> str:
    """The statements of the cells that define a name which the code uses, itself or through others."""
    statements = [ast.unparse(statement) for cell in cells for statement in ast.parse(cell).body]
    tables = [symtable(statement, "the lesson", "exec") for statement in statements]
    wanted = _used(symtable(code, "your code", "exec"))
    while more := set().union(*(_used(table) for table in tables if _defined(table) & wanted)) - wanted:
        wanted |= more
    return "\n".join(statement for statement, table in zip(statements, tables) if _defined(table) & wanted)
