"""The search for tight bounds, where quantities or fuzzy entries stand in A, or a formula is asked for.

``in_a_box`` finds one bound while each quantity runs through an interval. ``by_levels`` does so for the cuts
of a fuzzy system: at a number, as formulas in α, or as an enclosure.
"""
