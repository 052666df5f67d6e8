"""The measures that mixsheet knows, in English and Portuguese. Spellings are in lower case, without accents."""

from dataclasses import dataclass, field
from enum import Enum, auto


class Dimension(Enum):
    """What a measure measures. Two measures of one dimension convert if both have a size."""

    TIME = auto()
    MASS = auto()
    LENGTH = auto()
    AREA = auto()
    VOLUME = auto()
    GALLONS = auto()  # American or imperial: they convert among themselves, but not to litres
    ENERGY = auto()
    COUNT = auto()  # a known number of things: a unit, a dozen
    ITEM = auto()  # one thing, by its own name: a bottle
    PACK = auto()  # an unknown number of things: a case
    UNKNOWN = auto()  # a word that is not in this vocabulary
    MONEY = auto()
    PERCENT = auto()


@dataclass(frozen=True)
class UnitOfMeasure:
    """A measure, for short: a kilogram, an hour, a case.

    `size` is in the base unit of the dimension. It is None where businesses differ: a day, a shift, a ton.
    """

    name: str
    dimension: Dimension
    size: float | None = None
    container: "UnitOfMeasure | None" = None  # the bag, of a "25 kg bag"
    is_short: bool = field(default=False, compare=False)  # whether an unknown word looks like an abbreviation


LITRES_IN_CUBIC_METRE = 1000
# The international yard and pound of 1959, and the gallons of the US and of the UK. Each is exact.
INCH = 0.0254  # metres
FOOT = 12 * INCH
YARD = 3 * FOOT
POUND = 453.59237  # grams
US_GALLON = 231 * INCH**3 * LITRES_IN_CUBIC_METRE
IMPERIAL_GALLON = 4.54609  # litres

# Each measure's size and its spellings, with | between them. The first spelling is its name. A plural in -s or -es
# needs no entry, nor does the square or the cube of a length. The base units are the second, the gram, the metre,
# the square metre, the litre, the pint, the watt-hour and the piece.
_TABLE: dict[Dimension, list[tuple[float | None, str]]] = {
    Dimension.TIME: [
        (1, "s|sec|second|seg|segundo"),
        (60, "min|minute|minuto"),
        (900, "quarter hour"),
        (1800, "half hour|meia hora|meias horas"),
        (3600, "h|hr|hour|hora|hs|hh|hm|manhour|mh"),
        (None, "shift|turno"),
        (None, "day|d|dia|workday|manday|dia util|dias uteis"),
        (None, "week|wk|semana|sem"),
        (None, "fortnight|quinzena"),
        (None, "month|mo|mth|mes"),
        (None, "bimestre"),
        (None, "quarter|qtr|trimestre"),
        (None, "half year|semester|semestre"),
        (None, "year|yr|annum|ano"),
    ],
    Dimension.MASS: [
        (1e-6, "mcg|μg|ug|microgram|micrograma"),
        (1e-3, "mg|milligram|miligrama"),
        (1, "g|gr|gm|gram|gramme|grama"),
        (1e3, "kg|kilo|kilogram|kilogramme|quilo|quilograma"),
        (1e6, "t|tonne|tonelada|metric ton|metric tonne"),
        (POUND / 16, "oz|ounce|onca"),
        (POUND, "lb|pound|libra"),
        (31.1034768, "troy oz|troy ounce|ozt"),
        (2000 * POUND, "short ton|us ton"),
        (2240 * POUND, "long ton|imperial ton|uk ton"),
        (None, "ton"),
        (None, "cwt|hundredweight"),
        (None, "arroba"),
    ],
    Dimension.LENGTH: [
        (1e-3, "mm|millimetre|millimeter|milimetro"),
        (1e-2, "cm|centimetre|centimeter|centimetro"),
        (1e-1, "dm|decimetre|decimeter|decimetro"),
        (1, "m|metre|meter|metro|mtr|mts|lm|linear m"),
        (1e3, "km|kilometre|kilometer|quilometro"),
        (INCH, "in|inch|polegada|pol"),
        (FOOT, "ft|foot|feet|pe|pes|lf"),
        (YARD, "yd|yard|jarda"),
        (1760 * YARD, "mile|milha"),
    ],
    Dimension.AREA: [
        (1e4, "ha|hectare"),
        (4840 * YARD**2, "acre|ac"),
    ],
    Dimension.VOLUME: [
        (1e-3, "ml|millilitre|milliliter|mililitro|cc"),
        (1e-2, "cl|centilitre|centiliter|centilitro"),
        (1e-1, "dl|decilitre|deciliter|decilitro"),
        (1, "l|lt|ltr|litre|liter|litro"),
        (1e2, "hl|hectolitre|hectoliter|hectolitro"),
        (1e3, "kl|kilolitre|kiloliter|cbm"),
        (144 * INCH**3 * LITRES_IN_CUBIC_METRE, "board foot|board feet|board ft|bd ft|bf"),
        (US_GALLON, "us gal|us gallon|gal us"),
        (US_GALLON / 4, "us qt|us quart"),
        (US_GALLON / 8, "us pt|us pint"),
        (US_GALLON / 128, "us fl oz|fl oz us"),
        (IMPERIAL_GALLON, "imp gal|imperial gal|imperial gallon|uk gal|uk gallon|gal uk"),
        (IMPERIAL_GALLON / 8, "imp pt|imperial pint|uk pint"),
        (IMPERIAL_GALLON / 160, "imp fl oz|uk fl oz"),
        (None, "fl oz|floz|fluid ounce"),
        (None, "bbl|barrel|barril|barris"),
        (None, "bushel|bu"),
    ],
    Dimension.GALLONS: [
        (8, "gal|gallon|galao|galoes"),
        (2, "qt|quart"),
        (1, "pt|pint"),
    ],
    Dimension.ENERGY: [
        (1, "wh"),
        (1e3, "kwh"),
        (1e6, "mwh"),
        (1e6 / 3600, "mj"),
        (1e9 / 3600, "gj"),
    ],
    Dimension.COUNT: [
        (1, "unit|un|und|unid|unidade|u|qty|qtd|qtde"),
        (1, "each|ea|cada"),
        (1, "piece|pc|pce|peca|item|itens|part"),
        (6, "half dozen|meia duzia"),
        (10, "dezena"),
        (12, "dozen|doz|dz|duzia"),
        (144, "gross|grosa"),
        (100, "cento"),
        (1000, "milheiro|mlh|milh"),
    ],
    Dimension.ITEM: [
        (None, "bottle|btl|garrafa"),
        (None, "can|tin|lata"),
        (None, "jar|pote"),
        (None, "bag|sack|saco|saca|sc"),
        (None, "roll|rolo"),
        (None, "reel|coil|bobina"),
        (None, "sheet|chapa|folha"),
        (None, "bar|barra"),
        (None, "tube|tubo"),
    ],
    Dimension.PACK: [
        (None, "case|cs"),
        (None, "box|caixa|cx"),
        (None, "carton|ctn"),
        (None, "pack|packet|pk|pacote|pct"),
        (None, "crate|engradado"),
        (None, "tray|bandeja"),
        (None, "pallet|palete|plt"),
        (None, "batch|lot|lote|batelada|fornada"),
        (None, "bale|fardo"),
        (None, "drum|tambor"),
        (None, "keg|cask"),
        (None, "container|conteiner"),
        (None, "load|truckload|carga"),
        (None, "cycle|ciclo"),
        (None, "pair|par"),
        (None, "ream|resma"),
    ],
    Dimension.PERCENT: [(1, "%|percent|porcento")],
}

# Spellings that would be other words with -s or -es after them. So would any single letter: "ms" is no metres.
_WITHOUT_PLURAL = ("in", "pe", "mo")
# The ways to write the square and the cube of a length.
_SQUARE_FORMS = ("{}2", "sq {}", "sq{}", "square {}", "{} quadrado", "{} quadrados", "{} quadradas")
_CUBE_FORMS = ("{}3", "cu {}", "cu{}", "cubic {}", "{} cubico", "{} cubicos", "{} cubicas")


def _with_plurals(singulars: list[str]) -> list[str]:
    """Each spelling with both endings. The wrong one, such as "boxs", does no harm."""
    spellings = []
    for singular in singulars:
        spellings.append(singular)
        if len(singular) > 1 and singular not in _WITHOUT_PLURAL:
            spellings += [f"{singular}s", f"{singular}es"]
    return spellings


def _square_and_cube(length: UnitOfMeasure, spellings: list[str]) -> dict[str, UnitOfMeasure]:
    """The area and the volume that are made from a length, by each of their spellings."""
    assert length.size is not None
    square = UnitOfMeasure(f"{length.name}²", Dimension.AREA, length.size**2)
    cube = UnitOfMeasure(f"{length.name}³", Dimension.VOLUME, length.size**3 * LITRES_IN_CUBIC_METRE)
    measures = {}
    for spelling in spellings:
        for form in _SQUARE_FORMS:
            measures[form.format(spelling)] = square
        for form in _CUBE_FORMS:
            measures[form.format(spelling)] = cube
    return measures


def _measures_by_spelling() -> dict[str, UnitOfMeasure]:
    measures: dict[str, UnitOfMeasure] = {}
    for dimension, rows in _TABLE.items():
        for size, names in rows:
            singulars = names.split("|")
            measure = UnitOfMeasure(singulars[0], dimension, size)
            spellings = _with_plurals(singulars)
            if dimension == Dimension.LENGTH:
                measures.update(_square_and_cube(measure, spellings))
            for spelling in spellings:
                measures[spelling] = measure
    return measures


MEASURES = _measures_by_spelling()
UNIT = MEASURES["unit"]
EACH = MEASURES["each"]
HOUR = MEASURES["h"]

# Words that multiply a measure, and by how much.
SCALES = {
    **dict.fromkeys(("hundredths", "centesimo", "centesimos"), 1e-2),
    **dict.fromkeys(("tenths", "decimos"), 1e-1),
    "tens": 1e1,
    **dict.fromkeys(("hundred", "hundreds", "centena", "centenas", "cem"), 1e2),
    **dict.fromkeys(("k", "thousand", "thousands", "mil", "milhar", "milhares"), 1e3),
    **dict.fromkeys(("lakh", "lakhs"), 1e5),
    **dict.fromkeys(("million", "millions", "mn", "mio", "milhao", "milhoes"), 1e6),
    **dict.fromkeys(("crore", "crores"), 1e7),
    **dict.fromkeys(("billion", "billions", "bn", "bilhao", "bilhoes"), 1e9),
}
MILLIONS_OF_MONEY = {"m", "mm", "mi"}  # "$m" is no length
CENTS = {"cent", "cents", "centavo", "centavos", "centimo", "centimos", "cts", "ctv", "ctvs", "¢"}
PENCE = {"pence", "penny", "gbx"}
# Signs that are a unit where they stand alone, and the word that each is read as. ' may be feet or minutes, and #
# pounds or a count, so these stay unknown words.
SIGNS = {"@": "arroba", '"': "inch", "″": "inch", "'": "'", "′": "'", "#": "#"}
# Short words that are remarks, and not the abbreviation of some unit.
SHORT_REMARKS = {
    *("new", "old", "now", "list", "base", "plan", "real", "full", "low", "high", "max", "var", "run", "prep", "line"),
    *("ex", "exc", "excl", "inc", "incl", "vat", "gst", "tax", "fob", "cif", "exw", "ddp", "dap", "fca", "rrp", "msrp"),
    *("novo", "liq", "iva", "icms", "ipi", "pvp", "com", "hoje", "loja", "act", "ytd", "bom", "erp", "sap", "sell"),
}
# Words that say nothing about the size of a number.
FILLERS = {
    *("of", "de", "do", "da", "em", "x", "one", "the", "no", "total", "net", "avg", "average", "medio", "media"),
    *("std", "standard", "padrao", "est", "estimate", "estimated", "estimado", "approx", "aprox"),
    *("use", "used", "usage", "uso", "consumo", "needed", "required", "time", "tempo", "sold", "made"),
}
# Patterns for a span of time as an adjective or an abbreviation. "Per month" is read as a division.
SPAN_WORDS = {
    "day": r"daily|diari[ao]s?",
    "week": r"weekly|wkly|semana(?:l|is)|p\.w|pw",
    "fortnight": r"fortnightly|quinzena(?:l|is)",
    "month": r"monthly|mthly|mensa(?:l|is)|pcm|p\.m|a\.m",
    "bimestre": r"bimestra(?:l|is)",
    "season": r"season|safra",
    "quarter": r"quarterly|trimestra(?:l|is)",
    "half year": r"half-yearly|semestra(?:l|is)",
    "year": r"annual(?:ly)?|yearly|anua(?:l|is)|p\. ?a|pa|a\.a|fy|12 (?:months|meses)",
}
