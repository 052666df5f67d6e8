"""The language of a workbook, from the headings of Products."""

import pandas as pd
import pytest
from workshop import read

from mixsheet.inputs.frames import frame_grid
from mixsheet.inputs.language import language_of
from mixsheet.problem import schema

PORTUGUESE_SYNONYMS = """
    produtos, nome do produto, código do produto, código, nome, artigo, descrição, família, categoria, preço de venda,
    preço unitário, preço de venda unitário, preço unit, PV, custo, custo unitário, custo variável unitário,
    custos variáveis, custo unit, CVU, margem de contribuição, margem unitária, margem de contribuição unitária,
    lucro unitário, MC, MCU, comissão, comissão %, despesas variáveis %, vendas mínimas, mínimo, demanda mínima,
    quantidade mínima, pedidos, venda mín, vendas máximas, demanda, máximo, demanda máxima, quantidade máxima,
    venda máx, produção máxima, vendas atuais, atual, quantidade atual, volume atual, inteiro, unidade inteira,
    custo fixo, custo de setup, custo fixo direto, custo de descontinuação, custo de armazenagem
"""


def language_with(heading):
    """That of a sheet named Products that has this one heading."""
    grid = frame_grid(schema.PRODUCTS, pd.DataFrame({heading: [1]}))
    return language_of({"products": grid})


def test_each_heading_counts_for_its_own_language():
    columns = schema.PRODUCTS.columns
    headings = {heading for column in columns for heading in (column.en, column.pt, *column.synonyms)}
    portuguese = {column.pt for column in columns} | {heading.strip() for heading in PORTUGUESE_SYNONYMS.split(",")}
    assert {heading for heading in headings if language_with(heading) == "pt"} == portuguese


@pytest.mark.parametrize(
    ("sheet", "headings", "language"),
    [
        ("Produtos", ["Código", "Categoria", "PV", "CVU", "Demanda", "Atual"], "pt"),
        ("Itens", ["SKU", "Família", "PV", "Custo", "Max", "Min"], "pt"),
        ("Produtos", ["SKU", "Family", "Price", "Cost", "Max", "Min"], "en"),
    ],
)
def test_a_sheet_of_synonyms_gets_their_language(sheet, headings, language):
    assert read({sheet: [headings, ["A1", "X", 10, 6, 50, 20]]}).settings.language == language
