# `make -j2 models DATA=folder` rebuilds every shipped model; docs/training.md describes the folder.

SHIPPED := src/kakari/models/shipped
TRAIN = $(KAKARI) train
TERMS := --licences recipes/licences.toml
RAW = $(sort $(wildcard $(DATA)/raw/*))
TREEBANKS = $(DATA)/treebanks/kwdlc-train.tar.xz $(DATA)/treebanks/wac-train.tar.xz
FOLDS := $(foreach k,1 2 3,build/fold$(k))
FIRST_PARSER := build/first-parser
COMPANIONS := build/companions.knp

TEACHERS = $(FOLDS:%=--teacher %) --teacher $(FIRST_PARSER)
FOLD_PARSERS = $(FOLDS:%=--fold-parser %) --cache $(CACHE)
# Old and formulaic sources count for less. The three trainers that count share one set of parses.
WEIGHTS := --weight 'aozora-*=0.35' --weight 'law-*=0.15' --weight 'chat-asdc-*=0.2' --weight 'wikipedia-kyoto*=0.7'
PARSES := --work build/parses
# The text that parsers learn from their teachers: modern and varied, in units of --raw-per-file.
SAMPLE = $(RAW:%=--raw %) --weight 'wikipedia-misc*=4' --weight 'wikinews*=2.5' --weight 'wikipedia-kyoto*=2' \
	--weight 'chat-realpersona*=2' --weight 'tanaka*=2' --weight 'chat-asdc*=1.5' --weight 'law-*=0.5' \
	--weight 'cooking*=0.5' --weight 'aozora-*=0.2'
ENCODER := --encoder FacebookAI/xlm-roberta-base
# The encoder's states and the teachers' labels: about 3 GB, and an hour to make again.
CACHE := build/cache.sqlite

.PHONY: models model-data $(addprefix model-,supplement vectors large-parser parser functional frames voice coordination \
	synonyms particles validation pronunciations reading entities ud)

models: $(addprefix model-,voice coordination synonyms particles validation reading entities ud)

model-data: .venv/.with-train .venv/.with-large
	@test -d "$(DATA)/raw" || { echo "usage: make models DATA=folder" >&2; exit 2; }

model-supplement: model-data
	$(BIN)/python recipes/supplement.py $(SHIPPED)/supplement $(DATA)/lexicon/edict.txt.xz $(TREEBANKS)

model-vectors: model-supplement
	$(BIN)/pip download --quiet --no-deps --dest build ja-ginza==5.3.0
	$(TRAIN) vectors build/ja_ginza-5.3.0-py3-none-any.whl $(RAW) $(TERMS) -o $(SHIPPED)/vectors

# Each of these never sees one third of the treebanks. Together they teach the shipped parsers,
# and singly they parse their own third for the models stacked on those.
build/fold%: model-vectors
	$(TRAIN) parser $(TREEBANKS) $(ENCODER) --hold-out $*/3 --epochs 7 --seed $* --cache $(CACHE) $(TERMS) -o $@

# Four parsers without an encoder taught this one on 180,000 raw sentences; its commit has that recipe.
# It errs differently from the folds, so it is a good fourth teacher, and the small parser starts from it.
$(FIRST_PARSER):
	mkdir -p $@
	git archive 7992458:$(SHIPPED)/parser | tar -x -C $@

model-large-parser: $(FOLDS) $(FIRST_PARSER)
	$(TRAIN) parser $(TREEBANKS) $(ENCODER) $(TEACHERS) $(SAMPLE) --raw-per-file 1200 --raw-passes 3 \
		--epochs 7 --cache $(CACHE) $(TERMS) -o $(SHIPPED)/large-parser

$(COMPANIONS): model-large-parser
	$(BIN)/python recipes/companions.py $(SHIPPED)/large-parser $(RAW) > $@

model-parser: $(COMPANIONS)
	rm -rf build/parses
	$(TRAIN) parser $(TREEBANKS) $(COMPANIONS) --start-from $(FIRST_PARSER) --teacher $(SHIPPED)/large-parser \
		$(FOLDS:%=--teacher %) $(SAMPLE) --raw-per-file 2500 --raw-passes 10 --epochs 10 \
		--cache $(CACHE) $(TERMS) -o $(SHIPPED)/parser

model-functional: model-data
	$(TRAIN) functional $(DATA)/ud-gsd/train.conllu.xz recipes/functional-examples.txt --from-scratch \
		$(TERMS) -o $(SHIPPED)/functional

model-frames: model-parser model-functional
	$(TRAIN) frames $(RAW) --from-scratch $(WEIGHTS) $(TREEBANKS:%=--treebank %) $(FOLD_PARSERS) $(PARSES) $(TERMS) -o $(SHIPPED)/frames

model-voice: model-frames
	$(BIN)/python recipes/voices.py $(SHIPPED)/voice $(RAW)

model-coordination: model-frames
	$(TRAIN) coordination $(TREEBANKS) $(COMPANIONS) $(RAW:%=--raw %) $(FOLD_PARSERS) $(PARSES) \
		$(TERMS) -o $(SHIPPED)/coordination

model-synonyms: model-frames
	$(TRAIN) synonyms $(sort $(wildcard $(DATA)/pairs/*)) --lexicons $(DATA)/lexicon --hold-out 1/50 \
		--labels recipes/synonym-labels.tsv \
		$(foreach name,blog-knbc chat-multiparty chat-realpersona wikinews wikipedia-misc,--raw $(DATA)/raw/$(name).txt.xz) \
		$(TERMS) -o $(SHIPPED)/synonyms

model-particles: model-vectors
	$(TRAIN) particles $(RAW) --from-scratch --epochs 4 --weight 'aozora-*=0.14' --weight 'law-*=0.03' \
		--weight 'chat-asdc-*=0.06' --weight 'chat-*=0.5' --weight 'wikipedia-kyoto*=0.55' $(TERMS) -o $(SHIPPED)/particles

model-validation: model-coordination
	$(TRAIN) validation $(addprefix recipes/substitutions/,train.tsv senses.tsv) --from-scratch $(RAW:%=--raw %) $(WEIGHTS) \
		$(TREEBANKS:%=--treebank %) $(PARSES) $(TERMS) -o $(SHIPPED)/validation

READING_TEXT = $(foreach name,aozora-fiction-1 chat-realpersona tanaka-tatoeba wikinews wikipedia-misc,$(DATA)/raw/$(name).txt.xz)

model-pronunciations: model-supplement
	$(BIN)/pip install --quiet --no-deps --upgrade --target build/names japanese-personal-name-dataset==0.4.0
	$(TRAIN) pronunciations $(DATA)/lexicon/edict.txt.xz --names $(DATA)/lexicon/enamdict.txt.xz \
		--surnames build/names/japanese_personal_name_dataset/dataset/last_name_org.csv \
		--categories $(DATA)/lexicon/juman-categories.tsv.xz --corrections recipes/corrections.tsv \
		$(READING_TEXT:%=--raw %) $(TERMS) -o $(SHIPPED)/pronunciations

model-reading: model-parser model-pronunciations
	mkdir -p build
	$(BIN)/python recipes/contexts.py $(READING_TEXT) > build/contexts.txt
	$(TRAIN) reading $(DATA)/readings/jsut-train.txt $(DATA)/readings/rohan-train.txt \
		--marked $(DATA)/readings/kanji-in-context.txt --marked build/contexts.txt \
		--words $(DATA)/lexicon/juman-categories.tsv.xz \
		$(TERMS) -o $(SHIPPED)/reading

ENTITIES = $(TRAIN) entities $(TREEBANKS) --names $(DATA)/lexicon/enamdict.txt.xz --from-scratch --cache $(CACHE) $(TERMS)

build/entity-teacher: model-vectors
	$(ENTITIES) $(ENCODER) --epochs 6 -o $@

model-entities: build/entity-teacher
	$(ENTITIES) --teacher $< $(SAMPLE) --raw-per-file 2500 --raw-passes 4 --epochs 6 -o $(SHIPPED)/entities

model-ud: model-coordination model-voice
	$(TRAIN) ud $(DATA)/ud-gsd/train.conllu.xz --from-scratch $(TERMS) -o $(SHIPPED)/ud
