"""An amount of a measure, such as 1,000 kg, and the ratio between two amounts."""

from dataclasses import dataclass

from mixsheet.inputs.units.currency import may_be_same
from mixsheet.inputs.units.vocabulary import Dimension, UnitOfMeasure

# The dimensions of a single thing that goes by its own name, whether the vocabulary knows it (bottle) or not (loaf).
NAMED_THINGS = (Dimension.ITEM, Dimension.UNKNOWN)
# The dimensions of what is counted rather than measured. None is that of an amount with no measure.
COUNTABLE = (None, Dimension.COUNT, *NAMED_THINGS)


@dataclass(frozen=True)
class Amount:
    """So many of a measure: a kilogram, a thousand hours, a hundred of whatever is meant.

    An amount that states neither a measure nor a scale is false.
    """

    measure: UnitOfMeasure | None = None
    scale: float = 1.0

    def __bool__(self) -> bool:
        return self.measure is not None or self.scale != 1

    @property
    def dimension(self) -> Dimension | None:
        """The measure's dimension; None if there is no measure."""
        if self.measure is None:
            return None
        return self.measure.dimension

    @property
    def name(self) -> str:
        """The measure's name in the vocabulary, as "kg" for "quilos"; "" if there is no measure."""
        if self.measure is None:
            return ""
        return self.measure.name

    @property
    def container(self) -> UnitOfMeasure | None:
        """The bag, of a "25 kg bag"; None unless the measure is a pack of a stated size."""
        if self.measure is None:
            return None
        return self.measure.container

    @property
    def unscaled(self) -> "Amount":
        """One of the measure: a kilogram, for a thousand kilograms."""
        return Amount(self.measure)

    @property
    def is_multiple(self) -> bool:
        """Whether the measure is a count of several, as a dozen is."""
        return self.measure is not None and self.dimension == Dimension.COUNT and self.measure.size != 1

    @property
    def is_single(self) -> bool:
        """Whether the measure is one thing: a unit, a bottle, a loaf."""
        return self.dimension in COUNTABLE and not self.is_multiple

    @property
    def may_be_percent(self) -> bool:
        """Whether a resource in this unit could be counted in percent: nothing says that it is not."""
        return self.dimension in (None, Dimension.PERCENT, Dimension.UNKNOWN)

    @property
    def is_abbreviation(self) -> bool:
        """Whether it is an unknown word so short that it is more likely a unit than a remark."""
        return self.dimension == Dimension.UNKNOWN and self.measure is not None and self.measure.is_short


def ratio(given: Amount, wanted: Amount) -> float | None:
    """How many of the wanted amount make the given one: 60, for an hour in minutes. None if they do not convert.

    ratio = (given scale ÷ wanted scale) × given size ÷ wanted size
    """
    scale = given.scale / wanted.scale
    source = given.measure
    target = wanted.measure
    if source is None or target is None or source == target:
        return scale

    is_same_dimension = source.dimension == target.dimension
    if is_same_dimension and source.dimension == Dimension.MONEY:
        # There are no exchange rates, so only the scale of money converts.
        return scale if may_be_same(source.name, target.name) else None
    if is_same_dimension and source.size and target.size:
        return scale * source.size / target.size
    if source.container == target or target.container == source:
        return scale  # a "case of 12" is one case
    return _ratio_with_count(source, target, scale)


def _ratio_with_count(source: UnitOfMeasure, target: UnitOfMeasure, scale: float) -> float | None:
    """The ratio between a count and something that can be counted, such as a dozen and a bottle; otherwise None."""
    if Dimension.COUNT not in (source.dimension, target.dimension):
        return None
    if source.dimension in NAMED_THINGS or target.dimension in NAMED_THINGS:
        return scale * (source.size or 1) / (target.size or 1)
    if source.container or target.container:
        # A 750 ml bottle is counted as a bottle.
        return ratio(Amount(source.container or source, scale), Amount(target.container or target))
    return None
