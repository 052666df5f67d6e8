"""The singular and the plural of a unit that the user typed, in English or in Portuguese.

Only the words listed here ever change. A rule of endings would make "ga" of "gas", and "lápi" of "lápis".
"""

import re
import unicodedata
from typing import NamedTuple

from mixsheet.i18n.translation import language


class _Forms(NamedTuple):
    singular: str
    plural: str


def _without_accents(word: str) -> str:
    return unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode()


def _forms_by_spelling(words: str) -> dict[str, _Forms]:
    """Each of the words is "singular/plural", or a singular whose plural adds an s."""
    by_spelling = {}
    for word in words.split():
        singular, _slash, plural = word.partition("/")
        accented = _Forms(singular, plural or f"{singular}s")
        plain = _Forms(*map(_without_accents, accented))
        for forms in (plain, accented):
            by_spelling[forms.singular] = forms
            by_spelling[forms.plural] = forms
    return by_spelling


_ENGLISH_NOUNS = _forms_by_spelling("""
    second minute hour manhour shift day workday manday night week weekend fortnight month quarter season year
    milligram gram gramme kilo kilogram kilogramme tonne ton ounce pound carat
    millimetre millimeter centimetre centimeter metre meter kilometre kilometer inch/inches foot/feet yard mile
    hectare acre millilitre milliliter litre liter hectolitre hectoliter gallon quart pint cup barrel bushel
    watt kilowatt megawatt joule calorie therm gigabyte terabyte core
    unit piece item part pair set bottle can tin jar bag sack roll reel coil spool sheet bar tube board plank panel
    block brick log slab rod hide egg loaf/loaves leaf/leaves bunch/bunches bundle dose portion serving meal
    case box/boxes carton pack packet package parcel crate tray pallet batch/batches lot bale drum keg cask tank vat
    bin bucket basket container load truckload ream cycle run setup set-up changeover pass/passes trip
    delivery/deliveries order job visit call session appointment lesson class/classes test page copy/copies ticket
    person/persons person/people man/men woman/women worker employee operator crew team driver nurse
    machine oven line station bench/benches truck lorry/lorries van vehicle bus/buses mould mold tool licence license
    room bed seat table desk shelf/shelves rack slot space place position bay berth facing plot
    point credit dollar euro
""")
_PORTUGUESE_NOUNS = _forms_by_spelling("""
    segundo minuto hora turno dia diária noite jornada plantão/plantões semana quinzena mês/meses bimestre trimestre
    semestre ano safra miligrama grama quilo quilograma tonelada arroba onça libra
    milímetro centímetro metro quilômetro polegada pé jarda milha hectare alqueire
    mililitro litro hectolitro galão/galões barril/barris xícara quilowatt caloria
    unidade peça item/itens par/pares dúzia dezena cento milheiro jogo conjunto garrafa lata pote frasco saco saca
    rolo bobina carretel/carretéis chapa folha barra tubo tábua placa painel/painéis bloco tijolo tora ovo pão/pães
    porção/porções refeição/refeições caixa pacote embalagem/embalagens engradado bandeja palete lote batelada fornada
    fardo tambor/tambores tonel/tonéis tanque balde cesta botijão/botijões contêiner/contêineres carga resma ciclo
    viagem/viagens entrega pedido visita consulta sessão/sessões aula teste página cópia ponto crédito cabeça
    pessoa homem/homens funcionário operário operador/operadores trabalhador/trabalhadores equipe motorista
    máquina forno linha posto bancada caminhão/caminhões veículo molde ferramenta licença
    sala quarto leito cama assento lugar/lugares mesa prateleira vaga posição/posições frente canteiro
    real/reais dólar/dólares
""")
# These follow their noun, and agree with it.
_PORTUGUESE_ADJECTIVES = _forms_by_spelling("""
    quadrado quadrada cúbico cúbica linear/lineares útil/úteis corrido extra normal/normais mensal/mensais
    semanal/semanais diário diária anual/anuais trabalhado trabalhada produtivo produtiva disponível/disponíveis
""")
# These follow a noun and stay as they are, with or without a hyphen: "horas máquina".
_PORTUGUESE_QUALIFIERS = {"máquina", "maquina", "homem", "hora", "dia", "aula", "forno", "padrão", "padrao"}
# After one of these a noun is plural whatever the amount: "1 thousand hours".
_MULTIPLES = {"k", "dozen", "hundred", "thousand", "million", "billion"}

# What starts here only describes the unit: "bags of flour", "horas por mês", "days (net)".
_DESCRIPTION = re.compile(r"\s+(?:of|per|an?|in|on|at|d[aeo]s?|por|em|n[ao])\s|\s*[/(,]", re.IGNORECASE)
_BETWEEN_WORDS = re.compile(r"(\s+|(?<!set)-)", re.IGNORECASE)


def agreeing(unit: str, count: float) -> str:
    """The unit as it is written after this number. A symbol, or a word that is not known, stays as it is."""
    name = _DESCRIPTION.split(unit, maxsplit=1)[0]
    parts = _BETWEEN_WORDS.split(name)
    words = parts[::2]
    in_english = _in_english(words, count)
    in_portuguese = _in_portuguese(words, count)
    # A word of both languages, such as "item", is taken to be in the reader's.
    if language() == "pt":
        parts[::2] = in_portuguese or in_english or words
    else:
        parts[::2] = in_english or in_portuguese or words
    return "".join(parts) + unit.removeprefix(name)


def _in_english(words: list[str], count: float) -> list[str] | None:
    """The noun comes last: "machine hours". None if it is not known."""
    *before, noun = words
    if noun.lower() not in _ENGLISH_NOUNS:
        return None
    if before and (before[-1].lower() in _MULTIPLES or before[-1][-1:].isdigit()):
        return None
    return [*before, _inflected(noun, _ENGLISH_NOUNS, is_plural=abs(count) != 1)]


def _in_portuguese(words: list[str], count: float) -> list[str] | None:
    """The noun comes first: "metros quadrados". None unless all the words are known, as any may have to agree."""
    noun, *after = words
    if noun.lower() not in _PORTUGUESE_NOUNS:
        return None
    # The plural starts at two: "1,5 hora".
    is_plural = count == 0 or abs(count) >= 2
    inflected = [_inflected(noun, _PORTUGUESE_NOUNS, is_plural)]
    for word in after:
        if word.lower() in _PORTUGUESE_ADJECTIVES:
            inflected.append(_inflected(word, _PORTUGUESE_ADJECTIVES, is_plural))
        elif word.lower() in _PORTUGUESE_QUALIFIERS:
            inflected.append(word)
        else:
            return None
    return inflected


def _inflected(word: str, known: dict[str, _Forms], is_plural: bool) -> str:
    """With the capitals that were typed."""
    forms = known[word.lower()]
    wanted = forms.plural if is_plural else forms.singular
    if word.isupper():
        return wanted.upper()
    if word[0].isupper():
        return wanted.capitalize()
    return wanted
