"""One reader for each kind of sheet, and the modules that it draws on.

Settings              settings: setting_entries, stray_settings, fixed_costs
Resources             resources: resource_units
Products              products: margins, cost_parts, cost_names
Usage, Mixes          usage, mixes: grids
Rules, Tiers          rules, tiers
Scenarios, Periods    changes: change_rows, edits, edit_units, period_totals
Uncertainty           uncertainty: change_rows, edits, edit_units
"""
