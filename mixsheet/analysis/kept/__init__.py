"""What becomes of the base plan if it is kept although the inputs have moved.

`market` holds it against the new demand and orders, by arithmetic. If it then breaks a limit, `shortage` has a solver
cut it back. `keeper` joins the two. `chain` and `chain_cutter` do the same where a product is not plain.
"""
