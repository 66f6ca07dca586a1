"""A frozen multilingual transformer, whose states the large parser reads beside its own embeddings.

This is the only module outside `training` that imports torch.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import torch
import transformers

from kakari.models.core.arrays import Array
from kakari.models.parser.subwords import EncoderSpec, Subwords
from kakari.protocol.errors import SetupError

_WINDOW = 256  # subwords read together; a longer sentence is read in several windows
_BATCH_SUBWORDS = 768


class Encoder:
    def __init__(self, spec: EncoderSpec, dtype: torch.dtype = torch.float32) -> None:
        """The network is used only if the model is neither a folder nor in Hugging Face's cache."""
        self._layers = spec.layers
        try:
            self._tokenizer, self._model = _load(spec, dtype, may_download=False)
        except OSError:
            try:
                self._tokenizer, self._model = _load(spec, dtype, may_download=True)
            except (OSError, ValueError) as error:
                raise SetupError(
                    f"cannot get the encoder {spec.name!r} ({str(error).splitlines()[0]}); run this once where "
                    "huggingface.co can be reached, or copy the model's folder here and name it in `encoder`"
                ) from error
        self.width: int = self._model.config.hidden_size

    def __call__(self, texts: Sequence[str]) -> list[Subwords]:
        windows = self._tokenizer(
            list(texts),
            truncation=True,
            max_length=_WINDOW,
            return_overflowing_tokens=True,
            return_offsets_mapping=True,
        )
        states = self._states(windows["input_ids"])
        parts: list[list[Subwords]] = [[] for _ in texts]
        for owner, offsets, own in zip(
            windows["overflow_to_sample_mapping"], windows["offset_mapping"], states, strict=True
        ):
            spans = np.array(offsets, np.int32)
            is_text = spans[:, 0] < spans[:, 1]  # the marks of a window's start and end cover nothing
            parts[owner].append(Subwords(spans[is_text], own[is_text]))
        return [Subwords(*map(np.concatenate, zip(*own, strict=True))) for own in parts]

    def _states(self, windows: list[list[int]]) -> list[Array]:
        """For each window, the mean of the chosen layers: (subwords, width)."""
        states: dict[int, Array] = {}
        with torch.inference_mode(), _one_thread():
            for batch in _batches_by_length(windows):
                padded = self._tokenizer.pad({"input_ids": [windows[index] for index in batch]}, return_tensors="pt")
                layers = self._model(**padded, output_hidden_states=True).hidden_states
                mean = torch.stack([layers[number] for number in self._layers]).float().mean(0).numpy()
                states |= {index: own[: len(windows[index])] for index, own in zip(batch, mean, strict=True)}
        return [states[index] for index in range(len(windows))]


def _load(spec: EncoderSpec, dtype: torch.dtype, may_download: bool) -> tuple[Any, Any]:
    """Only the layers that are read, which the library would otherwise report at length."""
    logging: Any = transformers.utils.logging
    verbosity, had_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    if not may_download:
        logging.disable_progress_bar()
    try:
        source = {"pretrained_model_name_or_path": spec.name, "local_files_only": not may_download}
        with _one_thread():
            model = transformers.AutoModel.from_pretrained(
                **source, num_hidden_layers=max(spec.layers), add_pooling_layer=False, dtype=dtype
            )
        return transformers.AutoTokenizer.from_pretrained(**source), model.eval()
    finally:
        logging.set_verbosity(verbosity)
        if had_bars:
            logging.enable_progress_bar()


def _batches_by_length(windows: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Their indices, grouped so that little is padding."""
    batch: list[int] = []
    for index in sorted(range(len(windows)), key=lambda index: len(windows[index])):
        if batch and (len(batch) + 1) * len(windows[index]) > _BATCH_SUBWORDS:
            yield batch
            batch = []
        batch.append(index)
    if batch:
        yield batch


@contextmanager
def _one_thread() -> Iterator[None]:
    """Each worker has a core of its own, and torch's pool of threads does not survive a fork."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)
