"""The model, stated once.

A network is five tables, which `compile` fills from a problem, one family of constraints at a time:

- activities: what can be decided, such as how many to make, sell or hold, and what a unit of each earns;
- constraints: what must hold, such as a product's balance, a capacity or a rule;
- flows: what one unit of an activity takes from a constraint;
- switches: the yes/no choices that gate an activity;
- limits: the bounds that the user typed, each traceable to its cell.

A plan gives each activity a level. `evaluate` prices it and `audit` lists the limits that it breaks.
Nothing here calls a solver.
"""
