"""What is found for each product."""

from typing import NamedTuple

RISE = 0.05


class Headroom(NamedTuple):
    """The share of its volume that one product could lose. 1 is all of it."""

    product: int
    share: float  # NaN if the rise does not pay at any volume, as where it breaks a rule on revenue
    on_margin_alone: float  # the textbook's rise ÷ (margin + rise), in which nothing else changes
    is_stopped_by_limit: bool  # with less of it no plan meets the limits, whatever the profit
    leaves_unsold: bool  # the share would be smaller if all that is made had to be sold
    is_rough: bool  # the plan's yes/no choices were kept, and fractions of a unit allowed
