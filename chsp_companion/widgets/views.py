"""Turn what a notebook computes into a picture and a sentence."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from textwrap import shorten
from typing import Any

from IPython.display import display
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chsp_lib.diagram.lettering import shortened
from chsp_lib.diagram.style import picture_bytes
from chsp_lib.line import InputError, Line, Schedule, as_list, expect, rounded
from chsp_lib.rules import Timing, check, forced_schedule
from chsp_lib.solving import Result, solve

from ..analysis.conflicts import conflict
from ..analysis.explaining import chain_highlight, explain, proof_of
from ..analysis.finder import Finding
from ..display import alt_texts, markup
from ..display.svg import checked_plot
from .panels import Diagrams, of_results, title_of
from .relaxation import fractional_figure

MOST_SENTENCES = 6
SHOWN = "a line, results, a line and a schedule, a timed order, a figure or text to show"


@dataclass(frozen=True, repr=False)
class View:
    text: str = ""
    picture: bytes | Diagrams = b""  # a chart is a PNG from the start
    html: str = ""  # our own markup, shown after the text
    markdown: str = ""  # the same for readers without a kernel, where it holds maths
    line: Line | None = None
    result: Result | None = None
    schedule: Schedule | None = None  # one that was brought, and so has no result
    figure: Figure | None = field(default=None, compare=False)  # of a chart, for saving it
    alt: str = ""  # the picture in words

    @property
    def png(self) -> bytes:
        return self.picture.png if isinstance(self.picture, Diagrams) else self.picture

    @property
    def svg(self) -> str:
        return self.picture.html(self.alt) if isinstance(self.picture, Diagrams) else ""

    def parts(self) -> list[dict]:
        """The picture and the words, as notebook outputs."""
        parts: list[dict] = []
        if self.png:
            parts.append({"image/png": self.png, "text/plain": "<picture>"})
        if self.markdown:
            parts.append({"text/markdown": self.markdown, "text/plain": self.text or "<table>"})
        elif page := markup.paragraph(self.text) + self.html:
            parts.append({"text/html": page, "text/plain": self.text or "<table>"})
        return parts

    def display(self, part: dict) -> None:
        display(part, raw=True, metadata={"image/png": {"alt": self.alt}} if "image/png" in part else {})

    def _ipython_display_(self) -> None:
        for part in self.parts():
            self.display(part)

    def as_html(self, live: bool = False, roomy: bool = False) -> str:
        """A diagram is an SVG only in a live panel, which brings its style sheet and its script."""
        drawn = live and isinstance(self.picture, Diagrams) and self.picture.html(self.alt, roomy)
        picture = drawn or markup.picture(self.png, self.alt)
        return picture + markup.paragraph(self.text) + self.html

    def saying(self, text: str) -> "View":
        """The same view with one more sentence."""
        return replace(self, text=f"{self.text}\n{text}".strip())


def table(header: Sequence[object], rows: Iterable[Sequence[object]], text: str = "") -> View:
    """A small table. Fractions are written exactly, and None as a dash."""
    header = as_list(list(header) if isinstance(header, Mapping) else header, "the header")
    rows = [as_list(row, "each row") for row in as_list(rows, "rows")]
    for number, row in enumerate(rows):
        if len(row) < len(header):
            raise InputError(f"row {number} has {len(row)} cells, but the header has {len(header)}")
    return View(str(text), html=markup.table(header, rows))


def show(*things: Any, alt: str = "", **options: Any) -> View:
    """A picture with its sentence.

    Takes a line (which it solves), one result or several, a line and a schedule, a timed order,
    what the finder returns, a figure or text. `options` go to `time_way`; several results may have `titles`.
    `alt` replaces the alternative text that is worked out for the picture.
    """
    view = view_of(things[0] if len(things) == 1 else things, **options)
    return replace(view, alt=str(alt or view.alt))


def view_of(thing: Any, **options: Any) -> View:
    if isinstance(thing, View):
        return thing
    if isinstance(thing, str):
        return View(thing)
    if isinstance(thing, Axes | Figure):
        figure: Any = thing.figure
        png = picture_bytes(figure)
        pyplot.close(figure)
        return View(picture=png, figure=figure, alt=in_words(figure))
    if isinstance(thing, Line):
        thing = solve(thing)
    if isinstance(thing, Result):
        return _of_result(thing, options)
    if isinstance(thing, Timing):
        return _of_timing(thing, options)
    if isinstance(thing, Finding):
        return _of_finding(thing, options)
    expect(thing, Collection, SHOWN)
    thing = as_list(thing, "several things to show")
    if len(thing) == 2 and isinstance(thing[1], Schedule):
        line, schedule = thing
        faults = [f"- {violation}" for violation in check(line, schedule)]
        verdict = "The checker objects:" if faults else "The checker finds no violation."
        view = View(_few("\n".join([verdict, *faults])), line=line, schedule=schedule)
        return _with_diagram(view, line, schedule, options)
    for item in thing or [None]:
        expect(item, Line | Result, SHOWN)
    results = [solve(item) if isinstance(item, Line) else item for item in thing]
    text = "\n".join(_few(repr(result)) for result in results)
    picture = of_results(results, **options)
    alts = (alt_texts.of_diagram(r.line, r.schedule) if r.schedule else "No schedule." for r in results)
    return View(text, picture, line=results[-1].line, result=results[-1], alt=" Below it: ".join(alts))


def in_words(figure: Figure) -> str:
    """What is written on it: the titles, the axes, the legends and the labels."""
    parts = []
    for ax in figure.axes:
        parts.append(ax.get_title("left") or ax.get_title())
        parts.append(" against ".join(label for label in (ax.get_ylabel(), ax.get_xlabel()) if label))
        legend = ax.get_legend()
        parts.append("; ".join(text.get_text() for text in (legend.texts if legend else ax.texts)))
    return shorten(". ".join(["A chart", *filter(None, parts)]), alt_texts.MOST_LETTERS, placeholder=" …")


def _with_diagram(view: View, line: Line, schedule: Schedule, options: dict) -> View:
    picture = Diagrams([checked_plot(line, schedule, **options)])
    return replace(view, picture=picture, alt=alt_texts.of_diagram(line, schedule, options.get("highlight")))


def _few(text: str) -> str:
    lines = text.splitlines()
    if len(lines) <= MOST_SENTENCES:
        return text
    return "\n".join([*lines[: MOST_SENTENCES - 1], f"… and {len(lines) - MOST_SENTENCES + 1} more"])


def _of_result(result: Result, options: dict[str, Any]) -> View:
    view = View(_few(repr(result)), line=result.line, result=result)
    if result.schedule and result.schedule.cycle_time > 0:
        return _with_diagram(view, result.line, result.schedule, {"title": title_of(result)} | options)
    if result.relaxed and result.cycle_time is not None:
        alt = f"The moves of an LP solution on a time axis, beside the values of its switches. {view.text}"
        return replace(view, picture=picture_bytes(fractional_figure(result)), alt=alt)
    if result.status == "infeasible" and not result.formulation:
        return view.saying(repr(conflict(result.line) or "A cycle of another degree has one."))
    return view


def _of_timing(timing: Timing, options: dict[str, Any]) -> View:
    line = timing.cycle.line
    if timing.schedule:
        chain = explain(Result(line, "feasible", schedule=timing.schedule))
        marks: dict[str, Any] = {"highlight": chain.highlight}
        view = _with_diagram(View(f"{timing!r}.", line=line), line, timing.schedule, marks | options)
        return view if "highlight" in options else view.saying(f"The yellow chain sets it: {chain.sum()}.")
    forced = forced_schedule(timing)
    title = (
        f"{shortened(line.name, 30)}: this order cannot run "
        f"(drawn at {rounded(forced.cycle_time)} {line.unit}, ignoring upper limits)"
    )
    highlight = {name: chain_highlight(timing.cycle, chain) for name, chain in proof_of(timing).items()}
    marks = {"title": title, "highlight": highlight}
    return _with_diagram(View(repr(timing), line=line), line, forced, marks | options)


def _of_finding(finding: Finding, options: dict[str, Any]) -> View:
    if finding.line is None:
        return View(repr(finding))
    view = view_of([finding.first, finding.second], **options)
    opening = f"The search found a counterexample at its try number {finding.tried}. Here it is, shrunk."
    return replace(view, text=f"{opening}\n{view.text}", html=markup.line_tables(finding.line))


def reveal(*things: Any, label: str = "Show the result", **options: Any) -> View:
    """Like `show`, but folded away until the reader opens it, so that it spoils no prediction."""
    view = show(*things, **options)
    page = f"<details><summary>{markup.escape(str(label))}</summary>{view.as_html()}</details>"
    return replace(view, text="", picture=b"", markdown="", html=page)
