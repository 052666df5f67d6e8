"""What the chosen prices add, and how far that rests on the user's estimate of how buyers respond.

`figures` has the types, and `appraise` fills them. It sets the plan beside others whose prices are fixed: today's,
the new ones with other buyers (`responses`), and each main price moved on its own (`curves`).
"""
