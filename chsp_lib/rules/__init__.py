"""What a schedule must obey: the checker, the exact timing of an order, and bounds on the cycle time."""
