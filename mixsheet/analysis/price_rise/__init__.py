"""How much volume a product could lose before a rise in its price stopped paying.

Its price rises by RISE in every market, tier and period. Its sales in each are capped at a share of the plan's, its
Min sales no longer bind, the units that it loses may still be made and left unsold, and all else is planned afresh.
The answer is the least share that still earns the plan's profit. Prices that the plan chose are held.
"""
