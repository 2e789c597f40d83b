"""Signals to scores, by the model's part `ranker`.

It holds two linear models. One gives each candidate a merit, which says *which* is best. The other says
*whether* a candidate of that merit is the algorithm at all, or merely the nearest thing that the project has.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np

from beryllium_lsp.features.model import Part
from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.results import Confidence

STRONG, LIKELY = 0.75, 0.25
_TIE_BREAK = 0.02
MERIT = "merit"  # the first model's output, as a signal of the second


def signals_named_by(ranker: Part) -> list[str]:
    named = [*ranker["signals"].tolist(), *ranker.get("verdict.signals", np.array([])).tolist()]
    return [name for name in dict.fromkeys(named) if name != MERIT]


def fault_in(ranker: Part, known: Collection[str]) -> str:
    """Completes the sentence "The ranker ...", or is empty when it can be used."""
    is_double = "verdict.signals" in ranker
    for prefix in ("", "verdict.") if is_double else ("",):
        names, weights = ranker.get(f"{prefix}signals"), ranker.get(f"{prefix}weights")
        if names is None or weights is None or names.dtype.kind != "U" or weights.dtype.kind not in "fi":
            return f"lacks {prefix}signals or {prefix}weights"
        if names.ndim != 1 or names.shape != weights.shape or not names.size:
            return "does not hold one weight for each signal"
        if unknown := [
            name for name in names.tolist() if name not in known and not (prefix and name == MERIT)
        ]:
            return (
                f"names the signal {unknown[0]!r:.60}, which this release lacks; upgrade Beryllium or retrain"
            )
    for key in ("verdict.bias", "verdict.rivalry") if is_double else ("bias",):
        if key not in ranker or ranker[key].size != 1 or ranker[key].dtype.kind not in "fi":
            return f"lacks the number {key}"
    return ""


def scores_of(signals: Mapping[str, Array], ranker: Part, owners: Array) -> Array:
    """The chance that each candidate is an implementation. `owners` numbers their classes or files."""
    merits = merits_of(signals, ranker)
    if "verdict.signals" not in ranker:  # version 1 has one model for both questions
        return _chances(merits + ranker["bias"])
    odds = _weighted({**signals, MERIT: merits}, ranker["verdict.signals"], ranker["verdict.weights"])
    # The second model may not overturn the first.
    order = np.argsort(-merits, kind="stable")
    odds[order] = np.minimum.accumulate(odds[order])
    odds -= _TIE_BREAK * (merits.max() - merits)
    # A class's methods share its topic, so the lesser ones would borrow their score from the best.
    behind = np.where(owners[:, None] == owners, merits, -np.inf).max(1) - merits
    return _chances(odds + ranker["verdict.bias"] - ranker["verdict.rivalry"] * behind)


def merits_of(signals: Mapping[str, Array], ranker: Part) -> Array:
    return _weighted(signals, ranker["signals"], ranker["weights"])


def confidence_of(score: float) -> Confidence:
    return "strong" if score >= STRONG else "likely" if score >= LIKELY else "weak"


def _weighted(signals: Mapping[str, Array], names: Array, weights: Array) -> Array:
    # Summed in one order for every candidate, so that copies tie.
    sums: Array = np.sum(
        [signals[name] * weight for name, weight in zip(names, weights, strict=True)], axis=0
    )
    return sums


def _chances(log_odds: Array) -> Array:
    chances: Array = 1 / (1 + np.exp(-log_odds.clip(-60, 30)))
    return chances
