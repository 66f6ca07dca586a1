"""A peer's analyses as kakari's layers, in the peers' own environment: peer_layers.py NAME < sentences."""

import json
import os
import sys
from functools import partial

from peers import load_ginza


def from_ginza(doc):
    import ginza

    spans = list(ginza.bunsetu_spans(doc))
    bunsetsu = []
    for span in spans:
        heads = [index for index, other in enumerate(spans) if span.root.head in other and other is not span]
        bunsetsu.append({"start": span.start_char, "end": span.end_char, "head": heads[0] if heads else -1})
    return {
        "bunsetsu": bunsetsu,
        "tokens": [{"start": word.idx, "end": word.idx + len(word)} for word in doc],
        "ud": [{"upos": w.pos_, "head": -1 if w.head == w else w.head.i, "deprel": w.dep_.lower()} for w in doc],
    }


def from_open_jtalk(words, get):
    """A word joins the phrase before it if it is chained to it, and no pause lies between."""
    phrases, is_open = [], False
    for word in words:
        if get(word, "mora_size"):
            sounds = get(word, "pron").replace("’", "")
            if is_open and get(word, "chain_flag") == 1:
                phrases[-1]["reading"] += sounds
            else:
                phrases.append({"reading": sounds, "nucleus": get(word, "acc")})
        is_open = bool(get(word, "mora_size"))
    return {"reading": "".join(phrase["reading"] for phrase in phrases), "accent_phrases": phrases}


def analyses(name, texts):
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    if name == "ginza":
        return map(from_ginza, load_ginza().pipe(texts))
    if name == "haqumei":
        from haqumei import Haqumei

        return map(partial(from_open_jtalk, get=getattr), map(Haqumei().run_frontend, texts))
    import pyopenjtalk

    return map(partial(from_open_jtalk, get=dict.get), map(pyopenjtalk.run_frontend, texts))


if __name__ == "__main__":
    print(json.dumps(list(analyses(sys.argv[1], json.load(sys.stdin)))))
