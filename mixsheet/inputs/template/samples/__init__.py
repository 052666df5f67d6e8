"""The samples. All but the two from Motta's article are made-up businesses."""

from mixsheet.inputs.template.filling import Filling
from mixsheet.inputs.template.samples import bakery, cafe, dairy, furniture, machine_shop, motta, seasonal, supermarket

# Each sample is made when it is asked for, since its names are in the language in use.
_MAKERS = {
    "bakery": bakery.filling,
    "furniture": furniture.filling,
    "supermarket": supermarket.filling,
    "seasonal": seasonal.filling,
    "dairy": dairy.filling,
    "machine-shop": machine_shop.filling,
    "cafe": cafe.filling,
    "motta": motta.three_machines,
    "motta-one-limit": motta.one_limit,
}


def sample(name: str) -> Filling:
    """The sample that has this name on the command line, in the language in use."""
    return _MAKERS[name]()
