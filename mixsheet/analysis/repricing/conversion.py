"""Whether the prices in the results are in another unit than they were typed in."""

from mixsheet.i18n import listed
from mixsheet.problem import Problem, schema


def price_conversion(problem: Problem) -> str:
    """As Inputs words it, such as "per dozen → $ per unit (÷ 12)". Empty if no Price was converted."""
    price = schema.PRODUCTS["price"]
    names = (price.en, price.pt)
    conversions = [line.conversion for line in problem.inputs.read if line.conversion and line.read_as in names]
    return listed(list(dict.fromkeys(conversions)))
