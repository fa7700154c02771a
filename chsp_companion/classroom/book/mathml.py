"""A Sphinx extension that sets maths as MathML, so that a page has nothing to fetch or to run."""

import html
import re

from docutils import nodes
from math_core import LatexToMathML
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

_CONVERTER = LatexToMathML(fancy_error=False)
# markup.escape puts a dollar sign that is mere text into a <span>.
_FORMULA = re.compile(r"(?<!<span>)(\$\$?)(.+?)\1", re.S)


def typeset(latex: str, displayed: bool) -> str:
    tag = re.search(r"\\tag\{([^}]*)\}", latex)
    formula = latex.replace(tag[0], "") if tag else latex
    formula = formula.replace(r"\color{orangered}", r"\color[RGB]{255,69,0}")
    mathml = _CONVERTER.convert_with_local_state(formula, displaystyle=displayed)
    if not displayed:
        return mathml
    number = f"<span>({html.escape(tag[1])})</span>" if tag else ""
    return f'<div class="chsp-equation"><div>{mathml}</div>{number}</div>'


def typeset_within(page: str) -> str:
    return _FORMULA.sub(lambda found: typeset(html.unescape(found[2]), found[1] == "$$"), page)


def _visit(writer: HTML5Translator, node: nodes.Element) -> None:
    writer.body.append(typeset(node.astext(), isinstance(node, nodes.math_block)))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
