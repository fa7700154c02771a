"""What a schedule must obey: the checker, the exact timing of an order, and bounds on the cycle time."""

from .bounds import (
    journey_time,
    lower_bound,
    primitive_time,
    upper_bound,
    valid_lower_bound,
    valid_upper_bound,
)
from .chains import Chain, Link, earliest_starts, order_links, ratio, total
from .checker import Violation, check
from .gaps import Gaps, gaps_of, has_shortcuts
from .timing import Timing, forced_schedule, longest_cycle, time_exactly, time_order, time_schedule
from .wording import limit_term, operation_name, terms
