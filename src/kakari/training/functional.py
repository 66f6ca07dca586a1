"""Turn labelled sentences into contexts, count similar examples, and fit the scorer."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy import sparse

from kakari.corpus.progress import note
from kakari.models.core.arrays import Array
from kakari.models.core.linear import LinearModel
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance, StoredModel
from kakari.models.functional.evidence import scorer_features, similarity_keys, vector_owners
from kakari.models.functional.lexicon import SHIPPED_LEXICON, Lexicon, read_entries
from kakari.models.functional.matching import Context, Match, context_of, find_matches
from kakari.models.functional.model import FORMAT
from kakari.models.functional.usage import neighbour_vectors
from kakari.models.grammar.lexemes import lexemes_of
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.vectors.model import WordVectors, load_vectors
from kakari.protocol.errors import InputError
from kakari.training.datasets.functional import Labelled, read_labelled
from kakari.training.logistic import fit_logistic
from kakari.training.provenance import UNRECORDED, building_on

Examples = defaultdict[tuple[Context, bool], float]  # with their weights

_PENALTY = 0.4
_VECTOR_SCALE = 2.0  # the larger, the less the penalty holds the vectors' weights back


def train_functional(
    files: Sequence[Path],
    output: Path,
    *,
    lexicons: Sequence[Path] = (),
    from_scratch: bool = False,
    vectors: Path | None = None,
    provenance: Provenance = UNRECORDED,
) -> None:
    """`lexicons` add to the shipped lexicon, and unless `from_scratch`, `files` add to the shipped examples."""
    FORMAT.check_destination(output)
    word_vectors = load_vectors(vectors)
    lexicon = Lexicon.build(entry for path in [*lexicons, SHIPPED_LEXICON] for entry in read_entries(path))
    sentences = (sentence for path in files for sentence in read_labelled(path))
    shipped = None if from_scratch else FORMAT.open()
    examples = _collect_examples(sentences, lexicon, shipped)
    if not examples:
        raise InputError("no example marks a form of the lexicon")
    arrays = {**lexicon.arrays, "contexts": _pack_examples(examples)}
    arrays |= _count_similar_examples(examples) | _fit_scorer(examples, word_vectors)
    FORMAT.save(output, arrays, {"vectors": word_vectors.fingerprint}, building_on(shipped, provenance))


def _collect_examples(sentences: Iterable[Labelled], lexicon: Lexicon, base: StoredModel | None) -> Examples:
    examples: Examples = defaultdict(float, _stored_examples(base) if base else {})
    for text, marks, weight, place in sentences:
        tokens = shared_tokenizer()(text)
        words = lexemes_of(tokens)
        matches = {(tokens[m.first]["start"], m.entry.headword): m for m in find_matches(lexicon, words)}
        for start, end, is_functional in marks:
            # The match may be longer than the mark: ています where てい is marked.
            headwords = [entry.headword for entry in lexicon.entries_of(text[start:end])]
            found = [match for headword in headwords if (match := matches.get((start, headword)))]
            if found:
                examples[context_of(found[0], words), is_functional] += weight
                for rival in matches.values() if is_functional else ():
                    if _crosses(rival, found[0]):  # 買ったものの: if ものの is functional, たもの is not
                        examples[context_of(rival, words), False] += weight
            elif place and is_functional:
                note(f"{place}: skipped {text[start:end]}, which is not a form of the lexicon on token boundaries")
    return examples


def _crosses(one: Match, other: Match) -> bool:
    return one.first < other.first < one.stop < other.stop or other.first < one.first < other.stop < one.stop


def _pack_examples(examples: Examples) -> Array:
    """A model keeps its examples, so that a user's can be added to them."""
    records = ("\t".join([*context, str(usage), f"{weight:.3g}"]) for (context, usage), weight in examples.items())
    return StringIndex.build(records).array


def _stored_examples(stored: StoredModel) -> dict[tuple[Context, bool], float]:
    examples = {}
    for record in StringIndex(stored.arrays["contexts"]).strings():
        *fields, usage, weight = record.split("\t")
        examples[Context(*fields), usage == "True"] = float(weight)
    return examples


def _count_similar_examples(examples: Examples) -> dict[str, Array]:
    """`votes` is (keys, 2): the examples of content usage, and of functional usage, that have each key."""
    keys = StringIndex.build(key for context, _ in examples for key in similarity_keys(context))
    votes = np.zeros((len(keys), 2), np.int32)
    for context, is_functional in examples:
        votes[[keys[key] for key in similarity_keys(context)], int(is_functional)] += 1
    return {"likeness": keys.array, "votes": votes}


def _fit_scorer(examples: Examples, vectors: WordVectors) -> dict[str, Array]:
    contexts = [context for context, _ in examples]
    features = StringIndex.build(name for context in contexts for name in scorer_features(context))
    owners = StringIndex.build(owner for context in contexts for owner in vector_owners(context))
    width = 2 * vectors.matrix.shape[1]  # the words to the left and to the right

    def cells(context: Context) -> Iterator[tuple[Array, Array]]:
        """Columns and values: the named features, then the neighbours' vectors in each owner's block of columns."""
        named = np.array([features[name] for name in scorer_features(context)])
        yield named, np.ones(len(named))
        for owner in vector_owners(context):
            columns = len(features) + owners[owner] * width + np.arange(width)
            yield columns, _VECTOR_SCALE * neighbour_vectors([context], vectors)[0]

    rows = np.array([np.hstack(list(cells(context))) for context in contexts])  # (contexts, 2, cells of a context)
    columns, values = rows[:, 0], rows[:, 1]
    row_starts = np.arange(len(contexts) + 1) * columns.shape[1]
    shape = len(contexts), len(features) + len(owners) * width
    matrix = sparse.csr_array((values.ravel(), columns.ravel().astype(int), row_starts), shape)
    labels = np.array([is_functional for _, is_functional in examples], float)
    fitted = fit_logistic(matrix, labels, _PENALTY, np.array(list(examples.values())))
    return {
        **LinearModel.from_names(features.strings(), fitted[: len(features)]).to_arrays(),
        "owners": owners.array,
        "vector_weights": (_VECTOR_SCALE * fitted[len(features) :]).reshape(-1, width).astype(np.float16),
    }
