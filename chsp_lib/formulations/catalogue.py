"""Which families make up a named formulation, given the reader's options."""

from collections.abc import Iterable

from ..cycle import Cycle
from ..errors import Unsupported, unknown
from . import cp, improved, leung, liu, mip, mip_extensions, orders, phillips, zhou
from .model import Family

FORMULATIONS: dict[str, tuple[Family, ...]] = {
    "cp": cp.CP,
    "phillips": phillips.PHILLIPS,
    "leung": leung.LEUNG,
    "leung+": leung.LEUNG_PLUS,
    "zhou": zhou.ZHOU,
    "imp1": improved.IMP1,
    "imp1+": improved.IMP1_PLUS,
    "liu": liu.LIU,
    "imp2": improved.IMP2,
}
PRINTED_TRAVEL = {
    "phillips": mip.travel_without_reverse,
    "zhou": mip.travel_without_reverse.labelled("(C5), (C6)"),
    "imp2": mip.travel_without_move_0,
}
NO_OVERLAP = {
    "pairwise": orders.pairwise,
    "cyclic_shift": orders.cyclic_shift,
    "phillips": phillips.spaced_drops,
}
COPIES = {"pairwise": orders.copies_pairwise, "aggregated": orders.copies_aggregated}


def families(
    formulation: str,
    *,
    longer: bool = False,
    as_printed: bool = False,
    no_overlap: str | None = None,
    copies: str = "pairwise",
    linear_ordering: bool = False,
    without: Iterable[str] | str = (),
) -> list[Family]:
    """The families of a formulation; `longer` is for a cycle in which several carriers enter."""
    for kind, name, known in ("formulation", formulation, FORMULATIONS), ("rule for copies", copies, COPIES):
        if not isinstance(name, str) or name not in known:
            raise unknown(kind, name, known)
    chosen = {item.name: item for item in FORMULATIONS[formulation]}
    swaps = [orders.linear_ordering] if linear_ordering else []
    if no_overlap is not None:
        if no_overlap not in NO_OVERLAP:
            raise unknown("no-overlap rule", no_overlap, NO_OVERLAP)
        if (formulation, no_overlap) == ("cp", "phillips"):
            raise Unsupported("Phillips' rule is made of big-M rows; try it in a MIP, such as imp2")
        swaps.append(NO_OVERLAP[no_overlap])
    if longer:
        rows = cp if formulation == "cp" else mip_extensions
        swaps += [
            orders.symmetry,
            COPIES[copies],
            rows.loading_as_printed if as_printed else rows.loading_in_longer_cycles,
        ]
    elif as_printed:
        swaps.append(orders.carriers_as_printed)
        if chosen.get("bottleneck") is mip_extensions.bottleneck:
            swaps.append(mip_extensions.bottleneck_as_printed)
    if as_printed and formulation in PRINTED_TRAVEL:
        swaps.append(PRINTED_TRAVEL[formulation])
    chosen |= {item.name: item for item in swaps}
    off = [without] if isinstance(without, str) else list(without)
    for name in off:
        if name not in chosen:
            raise unknown(f"family of {formulation}", name, chosen)
    return [item for name, item in chosen.items() if name not in off]


def refuse_what_it_cannot_say(formulation: str, cycle: Cycle, copies: str, as_printed: bool) -> None:
    """No feature of a line is ever ignored: a model either has rows for it or stops here."""
    line, default = cycle.line, "the default method (name no formulation) can"
    for i in cycle.soaks:
        tank = f"tank {line.tank_name(cycle.s[i])}"
        if cycle.capacity(i) > 1 and not cycle.simple:
            raise Unsupported(
                f"{formulation} cannot use the multi-capacity {tank} in a multi-degree cycle; {default}"
            )
        if cycle.capacity(i) > 1 and len(cycle.by_tank[cycle.s[i]]) > 1:
            raise Unsupported(
                f"{formulation} cannot share the multi-capacity {tank} between operations; {default}"
            )
        if formulation == "zhou" and len(cycle.levels(i)) > 1:
            raise Unsupported(
                f"zhou cannot choose how many places of {tank} to use; fix that with in_use, or use imp2"
            )
    if copies == "aggregated" and any(len(op.tanks) > 1 for part in line.parts for op in part.operations):
        raise Unsupported(
            'the aggregated rule cannot handle duplicated tanks, where carriers may overtake; use "pairwise"'
        )
    if line.associated and any(
        len({cycle.changeover(p, q)[1] for p in cycle.lasts}) > 1 for q in cycle.firsts
    ):
        raise Unsupported(
            f"{formulation} cannot give part types different unloading limits at one station; {default}"
        )
    if as_printed and not cycle.simple and cycle.station_limits:
        raise Unsupported("§3.3.5 prints no upper limits on loading; leave out as_printed to get ours")
