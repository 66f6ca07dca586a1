"""Tell polite sentences from plain ones: to keep a document in one style, or to pass formality on to a translator."""

import kakari


def load(settings):
    polite_words = {"です", "ます", "ください", "下さい", *settings.get("also_polite", [])}

    def annotate(sentences):
        for sentence in sentences:
            # Only the main predicate counts, so a quotation inside the sentence does not.
            start = sentence["bunsetsu"][-1]["start"] if sentence["bunsetsu"] else 0
            ending = [token for token in sentence["tokens"] if token["start"] >= start]
            if any(polite_words & {token["lemma"], token["surface"]} for token in ending):
                sentence["politeness"] = "polite"
            else:
                sentence["politeness"] = "plain" if any(token["conjugation_form"] for token in ending) else None

    return annotate


@kakari.hookimpl
def kakari_stages():
    return [kakari.Stage(name="politeness", requires=["tokens", "bunsetsu"], provides=["politeness"], load=load)]
