"""One file for each family of activities and constraints.

Its `add_` function states the family. Where the levels of its activities follow from what is made and sold, its
`settle_` function works them out.
"""
