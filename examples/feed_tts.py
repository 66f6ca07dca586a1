"""Turn text into the moras and pitches that an acoustic model takes, a sentence at a time as it arrives.

python feed_tts.py < script.txt
"""

import json
import re
import sys

import kakari


def pitches(phrase):
    for number, mora in enumerate(re.findall(".[ァィゥェォャュョ]?", phrase["reading"]), 1):
        is_high = (number > 1 or phrase["nucleus"] == 1) and not 0 < phrase["nucleus"] < number
        yield [mora, "H" if is_high else "L"]
    if phrase["pause"]:
        yield ["pau", "L"]


with kakari.Client() as client:
    for sentences in client.stream(sys.stdin, stages=["reading"]):
        for sentence in sentences:
            for span in sentence["unread"]:
                print("add to the user dictionary:", sentence["text"][span["start"] : span["end"]], file=sys.stderr)
            moras = [mora for phrase in sentence["accent_phrases"] for mora in pitches(phrase)]
            print(json.dumps(moras, ensure_ascii=False), flush=True)
