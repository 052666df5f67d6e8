"""The two examples in Jorge Motta's article of 1980."""

from collections.abc import Sequence

from mixsheet.i18n import _
from mixsheet.inputs.template.filling import Entry, Filling
from mixsheet.inputs.template.samples.tables import table

PRODUCT_NAMES = ("A", "B", "C")
PRICES_AND_COSTS = ((10, 5), (8, 6), (5, 3))  # of A, B and C
BUNDLES = ((5, 3, 2), (5, 2, 3), (3, 5, 2), (3, 2, 5), (2, 5, 3), (2, 3, 5))  # the units of A, B and C in each mix
HOURS_PER_YEAR = 3146


def three_machines() -> Filling:
    """Three products that each pass through three machines."""
    resources = table(
        keys=["name", "capacity", "unit", "multiplier"],
        rows=[
            (_("Machine {numeral}", numeral="I"), 205, "h", HOURS_PER_YEAR),
            (_("Machine {numeral}", numeral="II"), 140, "h", HOURS_PER_YEAR),
            (_("Machine {numeral}", numeral="III"), 100, "h", HOURS_PER_YEAR),
        ],
    )
    usage = [(0.5, 0.3, 0.2), (0.1, 0.15, 0.25), (0.05, 0.18, 0.12)]
    return _filling(_("Three products on three machines"), resources, _products(resources, usage), _bundle_mixes())


def one_limit() -> Filling:
    """The same products with one pool of machine time. Each product alone is also tried as a mix."""
    resources = table(keys=["name", "capacity", "unit"], rows=[(_("Machine time"), 1_400_000, "h")])
    usage = [(1.0,), (0.5,), (0.35,)]
    single_products = table(
        keys=["mix"],
        own_columns=PRODUCT_NAMES,
        rows=[
            (_("Only {product}", product="A"), 1, None, None),
            (_("Only {product}", product="B"), None, 1, None),
            (_("Only {product}", product="C"), None, None, 1),
        ],
    )
    mixes = _bundle_mixes() + single_products
    return _filling(_("Three products, one limit"), resources, _products(resources, usage), mixes)


def _products(resources: list[Entry], usage: Sequence[Sequence[float]]) -> list[Entry]:
    """`usage` has a row for each product, with what it takes of each resource."""
    rows = []
    for name, (price, cost), amounts in zip(PRODUCT_NAMES, PRICES_AND_COSTS, usage):
        rows.append((name, price, cost, *amounts))
    resource_names = [str(resource["name"]) for resource in resources]
    return table(keys=["name", "price", "cost"], own_columns=resource_names, rows=rows)


def _bundle_mixes() -> list[Entry]:
    """A mix for each bundle, named like 5A-3B-2C."""
    rows = [(f"{a}A-{b}B-{c}C", a, b, c) for a, b, c in BUNDLES]
    return table(keys=["mix"], own_columns=PRODUCT_NAMES, rows=rows)


def _filling(title: str, resources: list[Entry], products: list[Entry], mixes: list[Entry]) -> Filling:
    return Filling(
        about=_(
            "The example in Jorge Motta, “Resolução do problema do composto ótimo de produtos pela técnica de "
            "programação”, Revista de Administração de Empresas, March 1980. All amounts are for a year."
        ),
        settings={"title": title, "currency": "Cr$", "fixed_costs": 5_000_000},
        sheets={"resources": resources, "products": products, "mixes": mixes},
    )
