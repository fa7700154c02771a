"""References to the paper, as our texts write them and as a reader types them: by number, or in words."""

import re
import unicodedata
from functools import cache

from chsp_lib.line import InputError, brief, expect

from .contents import Item, contents

EQUATIONS = r"(?<![\w}])\(([A-F]?)(\d+)\)(?:(?:–| to )\(\1(\d+)\))?"
FLOATS = r"(Table|Figure)s? (\d+)[ab]?(?: and (\d+))?"
# For text in lower case and without spaces. The book's search box runs these patterns too, in JavaScript.
TYPED = {
    r"(?:eq(?:n|u|uation)?s?|rows?|constraints?|formulas?|inequalit(?:y|ies))?\.?\(?([a-f]?\d+)\)?": "({})",
    r"(?:tab|tbl|table)s?\.?(\d+)": "Table {}",
    r"fig(?:ure)?s?\.?(\d+)\(?[ab]?\)?": "Figure {}",
    r"(?:§+|(?:sub)*sec(?:t|tion)?s?|ch(?:ap|apter)?s?)\.?(\d+(?:\.\d+)*)\.?": "§{}",
    r"(\d+(?:\.\d+)+)\.?": "§{}",
}
RANGES = {
    "equation": "the equations are (1) to (48), and those of the models, from (A1) to (F7)",
    "table": "it has ten tables",
    "figure": "it has six figures",
    "section": "`chsp paper` lists its sections",
}
FILLERS = {"and", "et", "al", "of", "the", "s"}
OUR_WORDS = {"constraint": "row", "formulation": "model", "modeling": "modelling", "bigm": "big"}


def mentioned(text: str) -> set[str]:
    """The equations, tables and figures that a text names, with ranges such as (A2)–(A4) spelt out."""
    found = set()
    for letter, first, last in re.findall(EQUATIONS, text):
        found |= {f"({letter}{number})" for number in range(int(first), int(last or first) + 1)}
    for kind, *numbers in re.findall(FLOATS, text):
        found |= {f"{kind} {number}" for number in numbers}
    return found & contents().keys()


def _reference(typed: str) -> str:
    """As the paper would print it, whether it has such a part or not; empty if this is no reference."""
    for pattern, spelling in TYPED.items():
        if found := re.fullmatch(pattern, typed):
            return spelling.format(found[1].upper())
    return ""


def _numbered(typed: str) -> list[Item]:
    """The items of one reference, of a list or of a range; none if anything else was typed."""
    parts = re.split(r"(,and|,|&|and|to|-|–)", typed)
    kind = re.split(r"\d", parts[0])[0]  # in "tables 7 and 8" it holds for both
    refs = [_reference(kind + part) or _reference(part) for part in parts[::2]]
    if not all(refs):
        return []
    if missing := [ref for ref in refs if ref not in contents()]:
        raise InputError(f"the paper has no {missing[0]}; {RANGES[Item(missing[0], '', '').kind]}")
    for first, link, last in zip(refs.copy(), parts[1::2], refs[1:]):
        if link in ("to", "-", "–"):
            alike = [ref for ref in contents() if ref[0] in (first[0], last[0])]
            start, end = sorted([alike.index(first), alike.index(last)])
            refs += alike[start:end]
    return [item for item in contents().values() if item.ref in refs]


@cache
def _words(text: str) -> frozenset[str]:
    """Without case, accents, hyphens or plurals."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()
    words = set(re.findall(r"\d+(?:\.\d+)+|\w+", plain)) - FILLERS
    singular = (re.sub("ies$", "y", word).removesuffix("s") for word in words)
    return frozenset(OUR_WORDS.get(word, word) for word in singular)


def _has(item: Item, word: str) -> bool:
    """A long word may end in another way. A short one must be whole, or Che would find the checker."""
    own = _words(f"{item.ref} {item.says} {item.words} {item.cites}")
    return word in own or (len(word) > 3 and any(each.startswith(word[:7]) for each in own))


def having(query: str) -> list[Item]:
    return [item for item in contents().values() if all(_has(item, word) for word in _words(query))]


def search(query: str) -> list[Item]:
    """The items with these numbers, however they are spelt; or else those that have these words; or all."""
    expect(query, str, 'a reference in quotes, such as "(14)", "Table 7" or "§3.2.5"')
    plain = unicodedata.normalize("NFKC", query).lower()
    typed = "".join(re.sub(r"(?<=\d)\s+(?=\d)", ",", plain).split())  # 3 4 is not 34
    if re.fullmatch(r"\d{3,}(\.\d+)?", typed) and (found := having(typed)):  # a cycle time or a year
        return found
    if found := _numbered(typed) or having(query):
        return found
    known = [word for word in query.split() if word.isalpha() and 0 < len(having(word)) < len(contents())]
    advice = f"{brief(known[0])} alone" if known else "a number, such as (14), Table 7 or §3.2.5"
    raise InputError(f"nothing in the index has {brief(query)}; try {advice}")
