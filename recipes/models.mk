# `make -j2 models DATA=folder` rebuilds every shipped model; docs/training.md describes the folder.

SHIPPED := src/kakari/models/shipped
TRAIN = $(KAKARI) train
TERMS := --licences recipes/licences.toml
RAW = $(sort $(wildcard $(DATA)/raw/*))
TREEBANKS = $(DATA)/treebanks/kwdlc-train.tar.xz $(DATA)/treebanks/wac-train.tar.xz
FOLDS := $(foreach k,1 2 3 4,build/fold$(k))

FOLD_PARSERS := $(FOLDS:%=--fold-parser %)
# Old and formulaic sources count for less. The three trainers that count share one set of parses.
WEIGHTS := --weight 'aozora-*=0.35' --weight 'law-*=0.15' --weight 'chat-asdc-*=0.2' --weight 'wikipedia-kyoto*=0.7'
PARSES := --work build/parses

.PHONY: models model-data $(addprefix model-,vectors parser functional frames coordination synonyms validation reading)

models: model-coordination model-synonyms model-validation model-reading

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
	rm -rf build/parses
	$(TRAIN) parser $(TREEBANKS) $(FOLDS:%=--teacher %) $(RAW:%=--raw %) --raw-per-file 12000 --epochs 12 \
		$(TERMS) -o $(SHIPPED)/parser

model-functional: model-data
	$(TRAIN) functional $(DATA)/ud-gsd/train.conllu.xz recipes/functional-examples.txt --from-scratch \
		$(TERMS) -o $(SHIPPED)/functional

model-frames: model-parser model-functional
	$(TRAIN) frames $(RAW) $(WEIGHTS) $(TREEBANKS:%=--treebank %) $(FOLD_PARSERS) $(PARSES) $(TERMS) -o $(SHIPPED)/frames

model-coordination: model-frames
	$(BIN)/python recipes/companions.py > build/companions.knp
	$(TRAIN) coordination $(TREEBANKS) build/companions.knp $(RAW:%=--raw %) $(FOLD_PARSERS) $(PARSES) \
		$(TERMS) -o $(SHIPPED)/coordination

model-synonyms: model-frames
	$(TRAIN) synonyms $(sort $(wildcard $(DATA)/pairs/*)) --lexicons $(DATA)/lexicon --hold-out 1/50 \
		$(TERMS) -o $(SHIPPED)/synonyms

model-validation: model-coordination
	$(TRAIN) validation $(addprefix recipes/substitutions/,train.tsv senses.tsv) --from-scratch $(RAW:%=--raw %) $(WEIGHTS) \
		$(TREEBANKS:%=--treebank %) $(PARSES) $(TERMS) -o $(SHIPPED)/validation

model-reading: model-parser
	$(TRAIN) reading $(DATA)/readings/jsut-train.txt recipes/heteronyms.txt $(TREEBANKS:%=--treebank %) \
		--words $(DATA)/lexicon/juman-categories.tsv.xz $(TERMS) -o $(SHIPPED)/reading
