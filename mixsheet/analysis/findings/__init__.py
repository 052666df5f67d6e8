"""The few things that a manager should hear, chosen by the money at stake.

`kinds` has a type for each thing that can be said. `capacity`, `limits`, `plan`, `prices`, `supply`, `today` and
`alternatives` look for them, `selection` keeps the weightiest, and `wording.findings` puts them into words.
"""
