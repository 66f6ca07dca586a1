"""Run stages over a batch, so that one sentence's failure costs no other anything."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from threadpoolctl import LibController

from kakari.plugins.discovery import Offer, Warn
from kakari.plugins.hooks import Annotate
from kakari.plugins.registry import GIVEN, Registry
from kakari.plugins.runtime import blas_libraries, collector_paused, one_thread
from kakari.plugins.shared import KEY, Shared, shared
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft, Work, result_of, whole_text
from kakari.protocol.errors import KakariError, SetupError, unknown_name
from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.protocol.messages import pack, unpack
from kakari.protocol.sentence import StageError, Validation
from kakari.text.endings import WholeWords

Announce = Callable[[str], None]


class _StageFailedError(Exception):
    def __init__(self, stage: str, cause: BaseException) -> None:
        message = f"{type(cause).__name__}: {cause}"[:500].encode(errors="replace").decode()
        self.error = StageError(stage=stage, code="stage_failed", message=message)


class Pipeline:
    def __init__(self, registry: Registry, tables: Mapping[str, dict[str, Any]], folder: Path, warn: Warn) -> None:
        """`tables` holds each stage's settings, and `folder` is where their paths start."""
        for name in tables.keys() - registry.names:
            raise SetupError(f"[stages.{name}]: {unknown_name('stage', name, registry.names)}")
        self.registry = registry
        self.models: dict[str, str] = {}
        self.paths: dict[tuple[str, str], list[Path]] = {}  # what the loaded stages read, by stage and setting
        self.whole_words = WholeWords()
        self._tables, self._folder, self._warn = tables, folder, warn
        self._loaded: dict[Offer, Annotate] = {}
        self._blas: list[LibController] = []

    def load(self, offers: Iterable[Offer]) -> None:
        """Load those not yet loaded. That happens when they are first needed, or in a daemon before it forks."""
        if missing := [offer for offer in offers if offer not in self._loaded]:
            for offer in missing:
                self._loaded[offer] = self._load(offer)
            self._blas = blas_libraries()

    def run(self, work: Work, announce: Announce | None = None) -> list[Draft]:
        """One result for each sentence. `announce` hears of each stage before it starts."""
        plan = self.loaded_plan(work)
        with one_thread(self._blas), collector_paused():  # what only the stages needed is freed before it resumes
            return [result_of(work.op, draft) for draft in self._isolate(plan, work, announce)]

    def annotate(self, work: Work) -> list[Draft]:
        """The sentences as the stages leave them, private keys and all. Trainers read these."""
        plan = self.loaded_plan(work)
        with one_thread(self._blas), collector_paused():
            return self._isolate(plan, work, None)

    def loaded_plan(self, work: Work) -> list[Offer]:
        plan = self.registry.plan(work.stages) if work.op == "analyze" else self.registry.plan_for_layer("validation")
        self.load(plan)
        return plan

    def _validate_rewrites(self, plan: list[Offer], source: Draft, texts: Sequence[str]) -> list[Validation | None]:
        """The verdict on each text as a rewriting of `source`, which `plan` has analysed; None where a stage failed."""
        if not texts:
            return []
        # A rewriting is not itself rewritten, even if some plugin makes validation depend on that.
        stages = [o for o in self.registry.part_for_layer(plan, "validation") if "paraphrases" not in o.stage.provides]
        sentences = [{**whole_text(text), "_source": source} for text in texts]
        drafts = self._isolate(stages, Work("validate", None, sentences, has_analysed_sources=True), None)
        return [None if "errors" in draft else draft["validation"] for draft in drafts]

    def _load(self, offer: Offer) -> Annotate:
        settings = StageSettings(self._tables.get(offer.stage.name, {}), self._folder, self._warn)
        try:
            annotate = offer.stage.load(settings)
        except (Exception, SystemExit) as error:
            cause = error if isinstance(error, KakariError) else f"{type(error).__name__}: {error}"
            raise SetupError(f"{offer} failed to load: {cause}") from error
        if not callable(annotate):
            raise SetupError(f"{offer}: `load` must return the function that annotates sentences")
        self.models |= settings.models
        if settings.words:
            self.whole_words = WholeWords(settings.words)
        self.paths |= {(offer.stage.name, key): paths for key, paths in settings.resolved.items()}
        return annotate

    def _isolate(self, plan: list[Offer], work: Work, announce: Announce | None) -> list[Draft]:
        """Annotate, and narrow any failure down by halves, from clean sentences: a stage may have half changed them."""
        try:
            return self._annotate(plan, work, announce)
        except _StageFailedError as failure:
            if len(work.sentences) == 1:
                return self._isolate(plan, work._replace(failed=(*work.failed, failure.error)), announce)
        half = len(work.sentences) // 2
        halves = work.sentences[:half], work.sentences[half:]
        return [draft for part in halves for draft in self._isolate(plan, work._replace(sentences=part), announce)]

    def _annotate(self, plan: list[Offer], work: Work, announce: Announce | None) -> list[Draft]:
        drafts = [_fresh_copy(sentence) for sentence in work.sentences]
        batch = [draft for draft in drafts if "errors" not in draft]
        sources = [draft["_source"] for draft in batch if "_source" in draft and not work.has_analysed_sources]
        validate_rewrites = partial(self._validate_rewrites, plan)
        for draft in batch + sources:
            draft[KEY] = Shared(validate_rewrites)
        failed = {error["stage"] for error in work.failed}
        lost: set[str] = set()
        for offer in plan if batch else ():
            if offer.stage.name in failed or not lost.isdisjoint(offer.needs):
                lost.update(offer.stage.provides)
                continue
            if announce:
                announce(offer.stage.name)
            self._run_stage(offer, batch if offer is plan[-1] else batch + sources)
        for draft in batch if work.failed else ():
            draft["errors"] = list(work.failed)
        return drafts

    def _run_stage(self, offer: Offer, batch: list[Draft]) -> None:
        try:
            if offer.is_built_in:
                self._loaded[offer](batch)
                return
            keys_before = [set(draft) for draft in batch]
            self._loaded[offer](list(batch))
            for draft, before in zip(batch, keys_before, strict=True):
                _hold_to_declaration(offer, draft, before)
                shared(draft).forget_views()
        except (Exception, SystemExit) as error:
            raise _StageFailedError(offer.stage.name, error) from error


def _fresh_copy(sentence: Draft) -> Draft:
    draft = {**sentence, "_source": dict(sentence["_source"])} if "_source" in sentence else dict(sentence)
    if max(len(draft["text"]), len(draft.get("_source", draft)["text"])) > MAX_SENTENCE_CHARACTERS:
        message = f"a sentence holds at most {MAX_SENTENCE_CHARACTERS} characters"
        draft["errors"] = [StageError(stage=None, code="too_long", message=message)]
    return draft


def _after_the_wire(value: object) -> object:
    """The value as a client would get it. msgpack limits depth, so it is tried as deep as a reply holds it."""
    return unpack(pack({"results": [[{"layer": value}]]}))["results"][0][0]["layer"]


def _hold_to_declaration(offer: Offer, draft: Draft, keys_before: set[str]) -> None:
    declared = {*offer.stage.provides, *offer.stage.revises}
    for layer in (declared | keys_before) - draft.keys():
        raise LookupError(f"the stage left a sentence without {layer!r}")
    for layer in draft.keys() - declared - keys_before - GIVEN:
        if not layer.startswith("_"):
            raise LookupError(f"the stage added {layer!r}, which it does not name in `provides`")
    for layer in declared:
        try:
            draft[layer] = draft[layer] if layer.startswith("_") else _after_the_wire(draft[layer])
        except (TypeError, ValueError, OverflowError) as error:
            raise TypeError(f"{layer!r} will not pack as msgpack: {error}") from error
