# `make -j2 models DATA=folder` rebuilds every shipped model; docs/training.md describes the folder.

SHIPPED := src/kakari/models/shipped
TRAIN = $(KAKARI) train
TERMS := --licences training/licences.toml
RAW = $(sort $(wildcard $(DATA)/raw/*))
TREEBANKS = $(DATA)/treebanks/kwdlc-train.tar.xz $(DATA)/treebanks/wac-train.tar.xz
FOLDS := $(foreach k,1 2 3 4,build/fold$(k))

.PHONY: models model-data model-vectors model-parser

models: model-parser

model-data: .venv/.with-train
	@test -d "$(DATA)/raw" || { echo "usage: make models DATA=folder" >&2; exit 2; }

model-vectors: model-data
	$(BIN)/pip download --quiet --no-deps --dest build ja-ginza==5.3.0
	$(TRAIN) vectors build/ja_ginza-5.3.0-py3-none-any.whl $(RAW) $(TERMS) -o $(SHIPPED)/vectors

# Each of these never sees one quarter of the treebanks. Together they teach the shipped parser,
# and singly they parse their own quarter for the models stacked on it.
build/fold%: model-vectors
	$(TRAIN) parser $(TREEBANKS) --size large --hold-out $*/4 --seed $* $(TERMS) -o $@

model-parser: $(FOLDS)
	$(TRAIN) parser $(TREEBANKS) $(FOLDS:%=--teacher %) $(RAW:%=--raw %) --raw-per-file 12000 --epochs 12 \
		$(TERMS) -o $(SHIPPED)/parser
