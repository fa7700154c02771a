"""Numbers quoted from the paper's tables. None of these is computed by us.

Where there are eight in a row, they follow formulations.MIPS.
"""

# Table 1: the optima that the literature reports for PU and for Mini.
REPORTED = {
    "Phillips and Unger (1976)": (580, None),
    "Armstrong et al. (1994)": (521, None),
    "Leung et al. (2004)": (521, 281),
    "Che et al. (2011)": (521, None),
    "Che et al. (2015)": (521, 287),
    "Mao et al. (2018)": (None, 284),
    "Laajili et al. (2021)": (521, 340),
    "Liu et al. (2025)": (518, 284),
}

# The same table for BO1, in seconds.
REPORTED_BO1 = {
    "Armstrong et al. (1994)": 304.1,
    "Leung et al. (2004)": 299.5,
    "Che et al. (2015)": 281.9,
    "Laajili et al. (2021)": 333.2,
    "Liu et al. (2025)": 267,
}

# What §2.2 and §3 call a line, by the routes of its part types.
SHOPS = {
    "2.2": {"one sequence": "job shop", "own sequences": "flow shop"},
    "3": {"one sequence": "flow shop"},
}

# Table 3: the cycle, the stations, multifunction tanks and multi-tank operations of each MIP,
# by first author and year.
VARIANTS = {
    "Phillips 1976": ("simple", None, "(yes)", None),
    "Liu 2002": ("simple", "associated", "yes", "variable"),
    "Zhou 2003": ("simple", "associated", "(yes)", "fixed"),
    "Leung 2004": ("simple", None, None, None),
    "Feng 2014": ("simple", None, None, None),
    "Che 2015": ("simple", None, None, None),
    "Amraoui 2012a": ("simple", "associated", "yes", "variable"),
    "Nait 2016": ("simple", "associated", "yes", "variable"),
    "Zhou 2012": ("multi-degree", None, None, None),
    "Li 2014": ("multi-degree", None, "yes", None),
    "Amraoui 2008": ("two part types", None, None, None),
    "Amraoui 2012b": ("two part types", "associated", "yes", "variable"),
    "Amraoui 2013": ("several part types", None, None, None),
    "Feng 2018": ("several part types", None, "yes", "variable"),
}

# Figure 2: the start and the end of each move.
FIGURE_2_STARTS = (0, 191, 304, 485, 76, 131, 272, 354, 450, 378, 41, 168, 220)
FIGURE_2_ENDS = (31, 213, 326, 507, 101, 154, 294, 376, 472, 425, 68, 190, 250)

# Figure 4: the start of each move.
FIGURE_4_STARTS = (0, 60, 180, 240, 80, 150)

# §5.1.1: optima with dissociated and with associated stations.
OPTIMA = {
    "philu": (521, 521),
    "philu_mini": (284, 340),
    "bo1": (281.9, 333.2),
    "bo2": (279.3, 279.3),
    "cu": (1847.2, 1847.2),
    "zn": (1743.4, 1743.4),
    "ligne1": (392, 425),
    "ligne2": (712, 712),
}
TENFOLD = ("bo1", "bo2", "cu", "zn")  # the paper multiplies their times by 10

# Table 7: the optimum without loading rows, and the LP relaxations.
BENCHMARK_LP = {
    "philu": (521, (211.0, 211.0, 211.0, 211.0, 211.0, 211.0, 217.0, 217.0)),
    "philu_mini": (284, (203.0, 203.0, 203.0, 203.0, 203.0, 203.0, 217.0, 217.0)),
    "cu": (18472, (2756.4, 9316.5, 9316.6, 2756.0, 9316.6, 9316.6, 2834.0, 9404.5)),
    "zn": (17434, (2709.0, 8725.5, 8725.6, 2709.0, 8725.5, 8725.5, 2875.0, 8879.0)),
    "bo1": (2819, (2205.0, 2205.0, 2206.3, 2205.5, 2205.0, 2206.3, 2378.0, 2378.0)),
    "bo2": (2793, (2205.0, 2205.0, 2206.5, 2205.0, 2205.0, 2206.5, 2378.0, 2378.0)),
    "ligne1": (392, (107.0, 188.0, 188.0, 107.0, 188.0, 188.0, 124.0, 191.0)),
    "ligne2": (712, (215.0, 369.0, 369.1, 215.0, 369.0, 369.1, 224.0, 380.5)),
}

# Table 8: mean LP relaxations on the author's random lines, the same for each window width.
RANDOM_LP = {
    "n = 14": (147.3, 165.0, 165.1, 147.3, 165.0, 165.1, 156.9, 170.3),
    "n = 19": (147.9, 156.7, 156.7, 147.9, 156.7, 156.7, 161.6, 168.1),
    "n = 24": (135.1, 157.8, 157.9, 135.1, 157.8, 157.9, 171.6, 175.2),
    "all": (143.4, 159.8, 159.9, 143.4, 159.8, 159.9, 163.4, 171.2),
}

# Tables 9 and 10, by Gurobi's threads: lines proved optimal in 600 s, and geometric mean seconds.
SOLVED = {
    1: {
        "μ = 1.5": (30,) * 8,
        "μ = 2": (30,) * 8,
        "μ = 2.5": (24, 21, 24, 23, 22, 24, 26, 26),
        "n = 14": (30,) * 8,
        "n = 19": (28, 26, 28, 28, 26, 28, 29, 29),
        "n = 24": (26, 25, 26, 25, 26, 26, 27, 27),
        "all": (84, 81, 84, 83, 82, 84, 86, 86),
    },
    8: {
        "μ = 1.5": (30,) * 8,
        "μ = 2": (30,) * 8,
        "μ = 2.5": (27, 28, 28, 27, 28, 29, 29, 30),
        "n = 14": (30,) * 8,
        "n = 19": (30,) * 8,
        "n = 24": (27, 28, 28, 27, 28, 29, 29, 30),
        "all": (87, 88, 88, 87, 88, 89, 89, 90),
    },
}
SECONDS = {
    1: {
        "μ = 1.5": (0.6, 0.9, 0.7, 0.7, 0.7, 0.7, 0.3, 0.3),
        "μ = 2": (8.8, 8.8, 7.3, 8.3, 8.5, 6.6, 3.7, 3.9),
        "μ = 2.5": (89.5, 90.9, 70.6, 94.1, 90.7, 65.2, 40.9, 37.9),
        "n = 14": (4.3, 4.7, 3.7, 4.1, 3.5, 3.0, 2.1, 2.2),
        "n = 19": (9.5, 11.8, 8.5, 12.3, 11.5, 9.0, 4.1, 4.0),
        "n = 24": (11.9, 12.3, 12.3, 11.5, 12.7, 11.7, 4.9, 5.3),
        "all": (7.9, 8.8, 7.3, 8.3, 8.0, 6.8, 3.5, 3.6),
    },
    8: {
        "μ = 1.5": (0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.2, 0.2),
        "μ = 2": (3.0, 3.4, 3.1, 3.6, 2.9, 3.3, 1.9, 1.7),
        "μ = 2.5": (27.8, 26.6, 19.8, 24.6, 28.1, 17.7, 12.0, 11.5),
        "n = 14": (1.5, 1.5, 1.3, 1.3, 1.3, 1.3, 0.8, 0.9),
        "n = 19": (3.9, 4.3, 3.5, 3.8, 3.9, 3.3, 1.9, 1.8),
        "n = 24": (5.1, 5.4, 5.3, 6.4, 5.8, 5.9, 2.6, 2.7),
        "all": (3.1, 3.3, 2.9, 3.2, 3.0, 3.0, 1.6, 1.6),
    },
}
# The same tables over all lines, in per cent: the solver's own gap, and the gap to the optimum.
SOLVER_GAP = {
    1: (3.49, 4.14, 2.82, 3.89, 4.01, 2.79, 2.11, 2.06),
    8: (1.26, 1.05, 0.67, 1.10, 1.11, 0.53, 0.31, 0.00),
}
TRUE_GAP = {
    1: (0.63, 0.52, 0.58, 0.39, 0.29, 0.22, 0.14, 0.07),
    8: (0.38, 0.34, 0.26, 0.00, 0.01, 0.00, 0.00, 0.00),
}
