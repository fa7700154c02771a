"""Checking the paper: its `index`, the ledger of its `claims`, and the `experiments` of §5."""
