"""What chosen prices have to do with there being no plan."""

from mixsheet.analysis.conflicts.diagnosis import Diagnosis
from mixsheet.i18n import N_, _, listed, number

_WIDER_LIMITS: dict[tuple[str, ...], str] = {
    ("min_price",): N_("Lowering Min price far enough would also allow a plan."),
    ("max_price",): N_("Raising Max price far enough would also allow a plan."),
    ("min_price", "max_price"): N_("Lowering Min price and raising Max price far enough would also allow a plan."),
}


def price_sentences(diagnosis: Diagnosis) -> list[str]:
    """Empty where no price is chosen on a demand line."""
    sentences = []
    if diagnosis.most_demands:
        demands = [
            _("{units} of {name}", units=number(most.units), name=most.limit.title) for most in diagnosis.most_demands
        ]
        sentences.append(
            _(
                "Max sales is the demand at today's price. At Min price, buyers take {demands}.",
                demands=listed(demands),
            )
        )
    if diagnosis.price_limits_to_widen:
        sentences.append(_(_WIDER_LIMITS[diagnosis.price_limits_to_widen]))
    return sentences
