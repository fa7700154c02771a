"""References to the paper, as our texts write them and as a reader types them."""

import re
import unicodedata

from chsp_lib.line import InputError, brief, expect

from ..claims.filters import has_words
from .contents import Item, contents

EQUATIONS = r"(?<![\w}])\(([A-F]?)(\d+)\)(?:(?:–| to )\(\1(\d+)\))?"
FLOATS = r"(Table|Figure)s? (\d+)[ab]?(?: and (\d+))?"
TYPED = {
    r"(?:eq\w*|rows?|constraints?|formula)?\.?\(?([a-f]?\d+)\)?": "({})",
    r"tab\w*?\.?(\d+)": "Table {}",
    r"fig\w*?\.?(\d+)\(?[ab]?\)?": "Figure {}",
    r"(?:§|sec\w*?\.?)(\d+(?:\.\d+)*)\.?": "§{}",
    r"(\d+(?:\.\d+)+)\.?": "§{}",
}
RANGES = {
    "equation": "the equations are (1) to (48), and those of the models, from (A1) to (F7)",
    "table": "it has ten tables",
    "figure": "it has six figures",
    "section": "`chsp paper` lists its sections",
}


def mentioned(text: str) -> set[str]:
    """The equations, tables and figures that a text names, with ranges such as (A2)–(A4) spelt out."""
    found = set()
    for letter, first, last in re.findall(EQUATIONS, text):
        found |= {f"({letter}{number})" for number in range(int(first), int(last or first) + 1)}
    for kind, *numbers in re.findall(FLOATS, text):
        found |= {f"{kind} {number}" for number in numbers}
    return found & contents().keys()


def search(query: str) -> list[Item]:
    """The item with this number, however it is spelt; or else those that have these words; or all."""
    expect(query, str, 'a reference in quotes, such as "(14)", "Table 7" or "§3.2.5"')
    squeezed = "".join(unicodedata.normalize("NFKC", query).lower().split())
    for pattern, spelling in TYPED.items():
        if typed := re.fullmatch(pattern, squeezed):
            ref = spelling.format(typed[1].upper())
            if ref not in contents():
                raise InputError(f"the paper has no {ref}; {RANGES[Item(ref, '', '').kind]}")
            return [contents()[ref]]
    found = [item for item in contents().values() if has_words(f"{item.ref} {item.says}", query)]
    if not found:
        raise InputError(
            f"nothing in the index has {brief(query)}; try a number, such as (14), Table 7 or §3.2.5"
        )
    return found
