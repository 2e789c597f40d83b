"""The part `background`: how many procedures of ordinary code hold each term."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.model import Part
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.index.postings import invert
from beryllium_lsp.search.rarity import BUCKET_BITS, RARITY_STEP, buckets
from beryllium_lsp.training.job import Job, Trained
from beryllium_lsp.training.lessons import read_library

# Counts are raised by this, since a term that is seen once may be as rare as one never seen.
_SMOOTHING = 3


def train(job: Job) -> Trained:
    return Trained(count_terms(read_library(job).tables))


def count_terms(tables: Tables) -> Part:
    part: dict[str, Array] = {}
    for table, bits in BUCKET_BITS.items():
        postings = invert(tables, table)
        holders = np.bincount(buckets(table, postings.terms), np.diff(postings.starts), 1 << bits)
        rarity = np.log((len(tables) + _SMOOTHING) / (holders + _SMOOTHING)).clip(RARITY_STEP)
        part[table] = np.rint(rarity / RARITY_STEP).clip(max=255).astype(np.uint8)
    return part
