"""Which families a formulation is built from, given the reader's options."""

from collections.abc import Iterable

from ..line import Unsupported, as_names, flag, require_known
from . import bottlenecks, orders, phillips, stations
from .formulation import Formulation
from .model import Family

NO_OVERLAP = {
    "pairwise": orders.pairwise,
    "cyclic_shift": orders.cyclic_shift,
    "phillips": phillips.spaced_drops,
}
# The slips of §3, which come with its rows into any model.
SLIPS = {
    orders.carriers: orders.carriers_as_printed,
    bottlenecks.bottleneck: bottlenecks.bottleneck_as_printed,
}
SLIPS_IN_LONGER_CYCLES = {stations.loading_in_longer_cycles: stations.loading_as_printed}


def families(
    formulation: Formulation,
    *,
    longer: bool = False,
    as_printed: bool = False,
    no_overlap: str | None = None,
    copies: str = "pairwise",
    linear_ordering: bool = False,
    without: Iterable[str] | str = (),
) -> list[Family]:
    """`longer` is for a cycle in which several carriers enter; `build` describes the rest."""
    require_known("rule for copies", [copies], ("pairwise", "aggregated"))
    for name, value in ("longer", longer), ("as_printed", as_printed), ("linear_ordering", linear_ordering):
        flag(value, name)
    if longer and formulation.copies_in_time_order and (no_overlap or copies != "pairwise"):
        raise Unsupported(
            f"{formulation.name} does not number copies by carrier, as those rules do; use imp2"
        )
    listed = list(formulation.families)
    variants = {}
    if linear_ordering:
        listed.append(orders.linear_ordering)
    if no_overlap is not None:
        require_known("no-overlap rule", [no_overlap], NO_OVERLAP)
        if formulation.kind == "cp" and no_overlap == "phillips":
            raise Unsupported("Phillips' rule is made of big-M rows; try it in a MIP, such as imp2")
        listed.append(NO_OVERLAP[no_overlap])
    if longer:
        listed += formulation.longer
    if copies == "aggregated":
        variants[orders.copies_pairwise] = orders.copies_aggregated
    if as_printed:
        listed += formulation.printed
        variants |= SLIPS_IN_LONGER_CYCLES if longer else SLIPS
    # A later family takes the place of an earlier one with its name.
    chosen = {item.name: variants.get(item, item) for item in listed}
    off = as_names(without, "without")
    require_known(f"family of {formulation.name}", off, chosen)
    return [item for name, item in chosen.items() if name not in off]
