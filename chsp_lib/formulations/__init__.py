"""The paper's formulations, each a short list of named constraint families."""

MIPS = ("phillips", "leung", "leung+", "zhou", "imp1", "imp1+", "liu", "imp2")
NAMES = ("cp", *MIPS)
