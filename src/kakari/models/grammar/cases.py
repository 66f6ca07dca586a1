"""The names of cases, as the Kyoto treebanks write them, and the particles that show them."""

GA, WO, NI, DE, TO, HE, NO = "ガ", "ヲ", "ニ", "デ", "ト", "ヘ", "ノ"
KARA, YORI, MADE = "カラ", "ヨリ", "マデ"
# No particle shows these three.
GA2 = "ガ2"  # the outer of two subjects: 象, in 象は鼻が長い
OUTER = "外の関係"  # a modified noun that has no place in its clause: 匂い, in 魚を焼く匂い
TIME = "時間"

CASE_OF_PARTICLE = {
    "が": GA,
    "を": WO,
    "に": NI,
    "で": DE,
    "と": TO,
    "へ": HE,
    "の": NO,
    "から": KARA,
    "より": YORI,
    "まで": MADE,
}
PARTICLE_OF_CASE = {case: particle for particle, case in CASE_OF_PARTICLE.items()}
OBJECT_CASES = (WO, NI)
