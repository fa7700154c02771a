"""No feature of a line is ever ignored: a model either has rows for it, or says here that it has none."""

from ..line.cycle import Cycle

DEFAULT_CAN = "the default method (name no formulation) can"


def large_tanks(cycle: Cycle) -> str | None:
    for tank, users in cycle.by_tank.items():
        large_tank = f"the multi-capacity tank {cycle.line.tank_name(tank)}"
        if cycle.capacity(users[0]) > 1 and not cycle.simple:
            return f"cannot use {large_tank} in a multi-degree cycle; {DEFAULT_CAN}"
        if cycle.capacity(users[0]) > 1 and len(users) > 1:
            return f"cannot share {large_tank} between operations; {DEFAULT_CAN}"
    return None


def unloading_limits(cycle: Cycle) -> str | None:
    limits = ({cycle.changeover(p, q)[1] for p in cycle.lasts} for q in cycle.firsts)
    if cycle.line.associated and any(len(found) > 1 for found in limits):
        return f"cannot give part types different unloading limits at one station; {DEFAULT_CAN}"
    return None


SHARED = (large_tanks, unloading_limits)
