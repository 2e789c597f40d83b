"""A query in the form that the index is asked in."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from beryllium_lsp.features.describe import describe
from beryllium_lsp.features.gist import gist_of
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column, TermTable
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.features.words import OWN_NAME, SURROUNDINGS, name_terms, word_terms
from beryllium_lsp.search.rarity import rarity
from beryllium_lsp.steps.procedures import Query


@dataclass(frozen=True, slots=True)
class Terms:
    table: TermTable
    terms: Array  # sorted, each once
    rarity: Array


@dataclass(frozen=True, slots=True)
class EncodedQuery:
    query: Query
    tables: Tables
    shapes: Terms
    words: Terms
    title_words: Terms
    title_as_name: Terms
    title_as_place: Terms  # the name of a class, a file or a folder
    helper_names: Terms
    gist: Array  # of all but the title


def encode(query: Query, model: Model) -> EncodedQuery:
    def terms(table: TermTable, found: Iterable[int]) -> Terms:
        distinct = np.array(sorted(set(found)), np.uint32)
        return Terms(table, distinct, rarity(model, table, distinct))

    def names(found: Iterable[str], mark: str) -> Terms:
        return terms("name", (term for name in found for term in name_terms(name, mark)))

    tables = describe(query.procedures, (), "", model)
    # A caption describes the algorithm, and the procedure's own name may say something else.
    titles = {query.title, *(procedure.name for procedure in query.procedures[:1])}
    helpers = [procedure.name for procedure in query.procedures[1:]]
    parameters = [name for procedure in query.procedures for name in procedure.parameters]
    wording = " ".join([query.notes, *helpers, *parameters])
    shapes = terms("shape", tables[Column.SHAPE_TERM].tolist())
    words = terms("word", [*tables[Column.WORD_TERM].tolist(), *word_terms(wording)])
    return EncodedQuery(
        query,
        tables,
        shapes,
        words,
        terms("word", word_terms(" ".join(titles))),
        names(titles, OWN_NAME),
        names(titles, SURROUNDINGS),
        names(helpers, OWN_NAME),
        gist_of({"shape": shapes.terms, "word": words.terms}, model.parts["gist"]),
    )
