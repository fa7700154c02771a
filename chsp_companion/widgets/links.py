"""The graph of an order's links, beside its diagram."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from chsp_lib.line import InputError, Schedule, as_list, brief, expect, flag
from chsp_lib.rules import Chain, Timing, forced_schedule, order_links
from chsp_lib.solving import Result

from ..analysis.explaining import chain_highlight, explain, proof_of
from ..analysis.link_chart import KINDS, link_chart
from .views import View, show


def links(
    timed: Timing | Result,
    lit: Mapping[str, Sequence] | None = None,
    trial: Schedule | None = None,
    maxima: bool = True,
) -> View:
    """The graph of links, with the chain that sets the cycle time or the chains that rule the order out.

    `lit` names other links to light, as in {"(a)": [("hoist", 2, 1), ("minimum", 1, 2)]}; the first entry
    is yellow. `trial` gives other start times to show, and `maxima=False` leaves the backward links out.
    """
    expect(timed, Timing | Result, "a timed order or a Result, as in links(time_order(line, order))")
    expect(lit, Mapping | None, "a dict of the links to light, by name")
    expect(trial, Schedule | None, "a Schedule as the trial")
    timing = explain(timed).timing if isinstance(timed, Result) else timed
    chains = proof_of(timing) if lit is None else {str(name): _find(timing, lit[name]) for name in lit}
    marks: dict = {"highlight": {name: chain_highlight(timing.cycle, chains[name]) for name in chains}}
    if trial:
        if len(trial.moves) != len(timing.order):
            raise InputError(f"the trial must have a start time for each of the {len(timing.order)} moves")
        timing = replace(timing, schedule=trial)
    elif not timing.schedule:
        marks["title"] = "No schedule: drawn without the maxima"
    schedule = timing.schedule or forced_schedule(timing)
    figure, alt = link_chart(timing, schedule, chains, flag(maxima, "maxima"), **marks)
    return replace(show(figure, alt=alt), text="" if trial or lit is not None else repr(timing))


def _find(timing: Timing, wanted: Sequence) -> Chain:
    known = {
        (KINDS[k.kind], k.tail, k.head): k for k in order_links(timing.cycle, timing.order, timing.spans)
    }
    keys = [tuple(as_list(link, "a link")[:3]) for link in as_list(wanted, "the links to light")]
    if unknown := [key for key in keys if key not in list(known)]:
        raise InputError(f"this order has no link {brief(unknown[0])}; it has {brief(list(known))}")
    return tuple(known[key] for key in keys)
