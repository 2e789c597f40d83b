"""Fits the matcher's weights. A tenth of the packages is held out for its figures."""

from __future__ import annotations

from random import Random

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits

from beryllium_lsp.search.alignment.network import ROUNDS, Inputs, Outputs, run_matcher
from beryllium_lsp.training.job import Job, Trained, TrainingError
from beryllium_lsp.training.matcher.examples import Example

_EPOCHS = 3
_WIDTH = 16
_EXAMPLES_PER_STEP = 4
_LEARNING_RATE = 0.01
# Turns a candidate's share of evidence into a logit.
_SHARPNESS = 10.0
# Independent implementations do most of each other's steps, though nobody says which.
_LENIENCY = 0.15
_REMOVAL_WEIGHT, _STAY_WEIGHT = 1.5, 0.15
_HIDDEN_SHARE, _SURE = 0.2, 0.6
# Changed steps are few among all counterparts.
_ALTERED_WEIGHT = 4.0


def fit(examples: list[Example], job: Job) -> Trained:
    if not examples:
        raise TrainingError("the training code has no function that reads as an algorithm")
    torch.manual_seed(job.seed)
    torch.set_num_threads(1)  # the tensors are too small to share out
    held_out = [example for example in examples if example.package % 10 == 9]
    taught = [example for example in examples if example.package % 10 != 9] or held_out
    random = Random(job.seed)
    lessons = [example for _ in range(_EPOCHS) for example in random.sample(taught, len(taught))]
    weights = _initial_weights(examples[0].inputs)
    optimiser = torch.optim.Adam(weights.values(), _LEARNING_RATE, fused=True)
    for done, example in enumerate(lessons, 1):
        inputs = _tensors(example)
        outputs = run_matcher(torch, weights, inputs)
        loss = _loss(outputs, example) + _removal_loss(weights, inputs, outputs, 2 + example.namesakes)
        torch.autograd.backward(loss)
        if done % _EXAMPLES_PER_STEP == 0:
            job.progress("Training the matcher", done, len(lessons))
            torch.nn.utils.clip_grad_norm_(weights.values(), 10.0)
            optimiser.param_groups[0]["lr"] = _LEARNING_RATE * (1 - done / len(lessons))
            optimiser.step()
            optimiser.zero_grad()
    with torch.no_grad():
        figures = _figures(
            [(run_matcher(torch, weights, _tensors(example)), example) for example in held_out]
        )
    return Trained({name: weight.detach().numpy() for name, weight in weights.items()}, figures)


def _initial_weights(inputs: Inputs) -> dict[str, torch.Tensor]:
    step_features = inputs.query_steps.shape[-1]
    shapes = {
        "pairs": (inputs.pairs.shape[-1], _WIDTH),
        **dict.fromkeys(("query", "source", "stress"), (step_features, _WIDTH)),
        "importance": (_WIDTH, 1),
        "heads": (_WIDTH, 3),
    }
    for turn in range(ROUNDS):
        shapes[f"odds{turn}"] = (_WIDTH, 1)
        shapes[f"keep{turn}"] = shapes[f"overall{turn}"] = (_WIDTH, _WIDTH)
        shapes[f"messages{turn}"] = (2 + len(inputs.query_relations), _WIDTH)
    weights = {name: torch.randn(shape) * 0.15 for name, shape in shapes.items()}
    for turn in range(ROUNDS):
        weights[f"keep{turn}"] = torch.eye(_WIDTH)
    return {name: weight.requires_grad_() for name, weight in weights.items()}


def _tensors(example: Example) -> Inputs:
    return Inputs(*(torch.from_numpy(array).float() for array in example.inputs))


def _removal_loss(
    weights: dict[str, torch.Tensor], inputs: Inputs, outputs: Outputs, count: int
) -> torch.Tensor:
    """Hide the surest counterparts in the first `count` candidates: no other step may stand in for them."""
    sure, slots = outputs.chances[:count].detach().max(2)
    hidden = (torch.rand_like(sure) < _HIDDEN_SHARE) & (sure > _SURE)
    kept = 1 - torch.zeros_like(inputs.present[:count]).scatter_add(1, slots, hidden.float()).clamp(max=1)
    own = inputs.of(slice(count))
    fewer = own._replace(source_relations=own.source_relations * kept[:, None, :], present=own.present * kept)
    found = run_matcher(torch, weights, fewer).chances
    orphans = (kept.gather(1, slots) == 0) & (sure > _SURE)
    others = ~orphans & (sure > _SURE)
    stays = found.gather(2, slots[..., None])[..., 0]
    errors = (
        orphans * (1 - found.sum(2)).clamp(min=1e-4).log()
        + _STAY_WEIGHT * others * stays.clamp(min=1e-4).log()
    )
    loss: torch.Tensor = -_REMOVAL_WEIGHT * errors.sum() / sure.shape[1]
    return loss


def _shares(outputs: Outputs) -> torch.Tensor:
    shares: torch.Tensor = outputs.evidence @ outputs.importance / outputs.importance.sum()
    return shares


def _loss(outputs: Outputs, example: Example) -> torch.Tensor:
    truth, known = torch.from_numpy(example.truth), torch.from_numpy(example.known)
    chances, rivals = outputs.chances, 2 + example.namesakes
    right = torch.where(truth.any(2), (chances[:2] * truth).sum(2), 1 - chances[:2].sum(2))
    # A removed step is one among many, and so are the steps of a helper: the rarer answer counts for more.
    lacking = known & ~truth.any(2)
    holding = known & ~lacking
    rarities = [kind / kind.sum(1, keepdim=True).clamp(min=1) for kind in (lacking, holding)]
    stress = known + 3 * (rarities[0] + rarities[1] * lacking.any(1, keepdim=True))
    loss: torch.Tensor = -(right.clamp(min=1e-6).log() * stress).mean()

    altered = torch.zeros(rivals, 1, chances.shape[2])
    altered[1, 0] = torch.from_numpy(example.altered)
    errors = binary_cross_entropy_with_logits(
        outputs.altered[:rivals], altered.expand(-1, len(known), -1), reduction="none"
    )
    loss += (errors * chances[:rivals].detach() * (1 + _ALTERED_WEIGHT * altered)).sum() / len(known)

    logits = _SHARPNESS * _shares(outputs)
    logits = logits + torch.cat([torch.zeros(rivals), torch.from_numpy(example.stands_for)])
    loss += 0.3 * (logits[[0, *range(rivals, len(logits))]].logsumexp(0) - logits[0])
    if example.namesakes:
        # Some namesakes only share a name, so it is enough that they win together.
        loss += logits[2:].logsumexp(0) - logits[2:rivals].logsumexp(0)
        found = chances[2:rivals].sum(2).clamp(min=1e-3).log().mean(1)
        loss -= _LENIENCY * found @ logits[2:].detach().softmax(0)[: example.namesakes]
    return loss


def _figures(results: list[tuple[Outputs, Example]]) -> dict[str, float]:
    steps: list[bool] = []
    firsts = []
    for outputs, example in results:
        best = outputs.chances[0].argmax(1).numpy()
        steps += example.truth[0][np.arange(len(best)), best][example.known].tolist()
        if example.namesakes:
            firsts.append(int(_shares(outputs)[2:].argmax()) < example.namesakes)
    figures = {"steps placed right": steps, "namesake above all rivals": firsts}
    return {name: float(np.mean(values)) for name, values in figures.items() if values}
