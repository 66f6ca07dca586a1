"""Tell passive れる from honorific (社長が戻られる) and potential (納豆が食べられる)."""

import math
from collections.abc import Iterator, Sequence
from operator import itemgetter

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.linking import Linked
from kakari.models.case.predicates import Head
from kakari.models.case.valency import Valency
from kakari.models.core.linear import LinearModel
from kakari.models.core.store import ModelFormat
from kakari.models.grammar.phrases import frame_key
from kakari.models.parser.outputs import CORE_CASES

FORMAT = ModelFormat("voice", 1)
PASSIVE, HONORIFIC, POTENTIAL = "passive", "honorific", "potential"
_PLAIN_ENDINGS = dict(zip("わかがたなばまら", "うくぐつぬぶむる", strict=True))  # 飲ま(す) is from 飲む
_SIGNS_OF_RESPECT = frozenset("お ご 御 さん 様 さま 方 先生 あなた 皆さん どなた".split())
_TELLING_ROLES = frozenset({"ガ", "ヲ", "ニ", "カラ", "ニヨッテ", "topic"})
_TITLES = tuple("長 様 さま さん 氏 先生 教授 先輩 大臣 監督 陛下 殿下 方".split())


class Voices:
    def __init__(self, dictionary: FrameDictionary, valency: Valency, model: LinearModel | None = None) -> None:
        self._thesaurus, self._valency = dictionary.thesaurus, valency
        self._model = model or LinearModel.from_arrays(FORMAT.open().arrays)

    def resolve(self, sentences: Sequence[Linked], heads: Sequence[Sequence[Head]]) -> None:
        """Revise each sentence's heads that look passive."""
        asked = []
        for sentence, own in zip(sentences, heads, strict=True):
            for head in own:
                if head.voice == "passive":
                    if plain := self._verb_of_short_causative(head.word):
                        head.word, head.voice = plain, "causative_passive"
                    else:
                        asked.append((head, self.options(sentence, head)))
        scores = iter(self._model.scores(names for _, options in asked for names in options.values()))
        for head, options in asked:
            sense, _ = max(zip(options, scores, strict=False), key=itemgetter(1))
            if sense != PASSIVE:
                head.voice = "active"
                head.features |= {"honorific"} if sense == HONORIFIC else {"potential"}

    def options(self, sentence: Linked, head: Head) -> dict[str, list[str]]:
        """Each sense that the verb's conjugation allows, with the names of its features."""
        takes_rareru = any(word.lemma == "られる" for word in head.phrase.words)
        evidence = [f"られる {takes_rareru}", *self._evidence(sentence, head)]
        senses = (HONORIFIC, POTENTIAL) if takes_rareru else (HONORIFIC,)
        options = {sense: [f"{kind} {name}" for kind in (sense, "active") for name in evidence] for sense in senses}
        return {PASSIVE: [], **options}

    def _evidence(self, sentence: Linked, head: Head) -> Iterator[str]:
        phrase, valency, roles = head.phrase, self._valency, {link.case or link.kind for link in head.links}
        active, passive = frame_key(head.word, True), head.frame_key
        odds = round(math.log((valency.frequency(passive) + 0.5) / (valency.frequency(active) + 5)))
        shares, passive_shares = (dict(zip(CORE_CASES, row, strict=True)) for row in valency.shares([active, passive]))
        yield from ("bias", f"verb {head.word}", f"form {phrase.head.lemma == 'する'}", f"passive odds {odds}")
        habits = [f"passive odds over {bound} {odds > bound}" for bound in (-5, -4, -3, -2, -1)]
        # A verb's habits say less where it keeps its object, which most passives do not.
        yield from (f"{habit} object {'ヲ' in roles}" for habit in [*habits, f"transitive {shares['ヲ'] > 0.15}"])
        yield from head.features
        yield f"mood {sorted(head.features & {'polite', 'question', 'negative'})}"
        after = [word.lemma for word in phrase.words[phrase.head_index + 2 :]]
        yield from (f"next {after[:1]}", *(f"later {lemma}" for lemma in after))
        yield f"sentence asks {sentence.text.rstrip('。 ').endswith(('か', '?', '？'))}"
        yield f"sentence is polite {any(token['lemma'] in ('です', 'ます') for token in sentence.tokens)}"
        yield f"respect {any(token['lemma'] in _SIGNS_OF_RESPECT for token in sentence.tokens)}"
        pattern = sorted(roles & _TELLING_ROLES)  # 部長が資料を: no room for another doer
        yield from (f"pattern {pattern}", f"pattern {pattern} polite {'polite' in head.features}")
        for link in head.links:
            argument = sentence.phrases[link.argument]
            role = link.case or link.kind
            yield from (f"has {role}", f"has {role} agent {self._thesaurus.is_agent(argument.word)}")
            if role in ("ガ", "topic"):
                is_titled = argument.word.endswith(_TITLES)
                is_person = is_titled or self._thesaurus.is_agent(argument.word)
                yield from (f"subject titled {is_titled}", f"subject person {is_person} with object {'ヲ' in roles}")
            if link.case in shares:
                yield f"has {role} usual in passive {passive_shares[role] > 0.3} in active {shares[role] > 0.3}"

    def _verb_of_short_causative(self, word: str) -> str | None:
        """飲まされる is 飲ませられる, but 動かされる is the passive of 動かす, which is common in its own right."""
        if not word.endswith("す") or word[-2:-1] not in _PLAIN_ENDINGS:
            return None
        plain, frequency = word[:-2] + _PLAIN_ENDINGS[word[-2]], self._valency.frequency
        return plain if frequency(frame_key(plain, True, "causative")) > frequency(word) / 2 else None
