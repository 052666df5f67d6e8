"""Why each product stands where it does. `kinds` lists the reasons, and `finder` gives each product its own."""
