"""A query in the form that the index is asked in."""

from __future__ import annotations

from dataclasses import dataclass

from beryllium_lsp.features.describe import describe
from beryllium_lsp.features.gist import gist_of
from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.phrases import is_constant
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.features.words import OWN_NAME, SURROUNDINGS, word_terms
from beryllium_lsp.search.lexical.subject import Subject, subject_of
from beryllium_lsp.search.lexical.terms import Terms, counted_terms, joined, phrases_in, words_in
from beryllium_lsp.steps.procedures import Query


@dataclass(frozen=True, slots=True)
class EncodedQuery:
    query: Query
    subject: Subject
    tables: Tables
    gist: Array  # of all but the title
    shapes: Terms
    words: Terms  # of its steps and notes
    title_words: Terms
    text_words: Terms  # these three come from the text as written
    text_pairs: Terms
    constants: Terms
    title: Terms  # words and pairs, the heading's too
    topic: Terms
    spelt_names: Terms  # the title's runs and initials, as any kind of name


def titles_of(query: Query) -> set[str]:
    """A caption describes the algorithm, and the procedure's own name may say something else."""
    return {query.title, *(procedure.name for procedure in query.procedures[:1])}


def encode(query: Query, model: Model) -> EncodedQuery:
    def wording(text: str) -> Terms:
        return joined(words_in(text, model), phrases_in(text, model))

    tables, subject = describe(query.procedures, (), "", model), subject_of(query)
    helpers = [procedure.name for procedure in query.procedures[1:]]
    parameters = [name for procedure in query.procedures for name in procedure.parameters]
    asides = word_terms(" ".join([query.notes, *helpers, *parameters]))
    shapes = counted_terms(model, "shape", tables[Column.SHAPE_TERM].tolist())
    words = counted_terms(model, "word", [*tables[Column.WORD_TERM].tolist(), *asides])
    phrases = phrases_in(subject.text, model)
    spellings = subject.title_spellings
    return EncodedQuery(
        query=query,
        subject=subject,
        tables=tables,
        gist=gist_of({"shape": shapes.terms, "word": words.terms}, model.parts["gist"]),
        shapes=shapes,
        words=words,
        title_words=words_in(" ".join(titles_of(query)), model),
        text_words=joined(words_in(subject.text, model), words),
        text_pairs=phrases[~is_constant(phrases.terms)],
        constants=phrases[is_constant(phrases.terms)],
        title=wording(subject.title),
        topic=wording(subject.topic),
        spelt_names=counted_terms(
            model, "name", (term_hash(mark + each) for each in spellings for mark in (OWN_NAME, SURROUNDINGS))
        ),
    )
