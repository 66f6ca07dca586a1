# `make -j2 models DATA=folder` rebuilds every shipped model; docs/training.md describes the folder.

SHIPPED := src/kakari/models/shipped
TRAIN = $(KAKARI) train
TERMS := --licences recipes/licences.toml
RAW = $(sort $(wildcard $(DATA)/raw/*))
TREEBANKS = $(DATA)/treebanks/kwdlc-train.tar.xz $(DATA)/treebanks/wac-train.tar.xz
FOLDS := $(foreach k,1 2 3,build/fold$(k))
FIRST_PARSER := build/first-parser
PARSER_TEACHER := build/parser-teacher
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

MODELS := supplement vectors large-parser parser functional frames voice coordination synonyms particles validation \
	pronunciations reading entities ud
# A file here says that a step has finished, so an interrupted run goes on. Remove one to redo that step and what follows.
DONE := build/done

.PHONY: models model-data

models: $(MODELS:%=$(DONE)/%)

model-data: .venv/.with-train .venv/.with-large
	@test -d "$(DATA)/raw" || { echo "usage: make models DATA=folder" >&2; exit 2; }
	mkdir -p $(DONE)

$(DONE)/supplement: | model-data
	$(BIN)/python recipes/supplement.py $(SHIPPED)/supplement $(DATA)/lexicon/edict.txt.xz $(TREEBANKS)
	@touch $@

$(DONE)/vectors: $(DONE)/supplement
	$(BIN)/pip download --quiet --no-deps --dest build ja-ginza==5.3.0
	$(TRAIN) vectors build/ja_ginza-5.3.0-py3-none-any.whl $(RAW) $(TERMS) -o $(SHIPPED)/vectors
	@touch $@

# Each of these never sees one third of the treebanks. Together they teach the shipped parsers,
# and singly they parse their own third for the models stacked on those.
$(FOLDS:build/%=$(DONE)/%): $(DONE)/fold%: $(DONE)/vectors
	$(TRAIN) parser $(TREEBANKS) $(ENCODER) --hold-out $*/3 --epochs 7 --seed $* --cache $(CACHE) $(TERMS) -o build/fold$*
	@touch $@

# Four parsers without an encoder taught this one on 180,000 raw sentences; its commit has that recipe.
# It errs differently from the folds, so it is a good fourth teacher, and the small parser starts from it.
$(DONE)/first-parser: | model-data
	mkdir -p $(FIRST_PARSER)
	git archive 7992458:$(SHIPPED)/parser | tar -x -C $(FIRST_PARSER)
	@touch $@

$(DONE)/parser-teacher: $(FOLDS:build/%=$(DONE)/%) $(DONE)/first-parser
	$(TRAIN) parser $(TREEBANKS) $(ENCODER) $(TEACHERS) $(SAMPLE) --raw-per-file 1200 --raw-passes 3 \
		--epochs 7 --cache $(CACHE) $(TERMS) -o $(PARSER_TEACHER)
	@touch $@

$(DONE)/companions: $(DONE)/parser-teacher $(DONE)/functional
	$(BIN)/python recipes/companions.py $(PARSER_TEACHER) $(RAW) > $(COMPANIONS)
	@touch $@

DISTIL = $(TRAIN) parser $(TREEBANKS) $(COMPANIONS) --teacher $(PARSER_TEACHER) $(FOLDS:%=--teacher %) \
	$(SAMPLE) --raw-per-file 2500 --cache $(CACHE) $(TERMS)

$(DONE)/large-parser: $(DONE)/companions
	$(DISTIL) $(ENCODER) --start-from $(PARSER_TEACHER) --raw-passes 3 --epochs 4 -o $(SHIPPED)/large-parser
	@touch $@

$(DONE)/parser: $(DONE)/companions
	rm -rf build/parses
	$(DISTIL) --start-from $(FIRST_PARSER) --raw-passes 10 --epochs 10 -o $(SHIPPED)/parser
	@touch $@

$(DONE)/functional: $(DONE)/vectors
	$(TRAIN) functional $(DATA)/ud-gsd/train.conllu.xz recipes/functional-examples.txt --from-scratch \
		$(TERMS) -o $(SHIPPED)/functional
	@touch $@

$(DONE)/frames: $(DONE)/parser
	$(TRAIN) frames $(RAW) --from-scratch $(WEIGHTS) $(TREEBANKS:%=--treebank %) $(FOLD_PARSERS) $(PARSES) $(TERMS) -o $(SHIPPED)/frames
	@touch $@

$(DONE)/voice: $(DONE)/coordination
	$(BIN)/python recipes/voices.py $(SHIPPED)/voice $(RAW)
	@touch $@

$(DONE)/coordination: $(DONE)/frames
	$(TRAIN) coordination $(TREEBANKS) $(COMPANIONS) $(RAW:%=--raw %) $(FOLD_PARSERS) $(PARSES) \
		$(TERMS) -o $(SHIPPED)/coordination
	@touch $@

$(DONE)/synonyms: $(DONE)/frames
	$(TRAIN) synonyms $(sort $(wildcard $(DATA)/pairs/*)) --lexicons $(DATA)/lexicon --hold-out 1/50 \
		--labels recipes/synonym-labels.tsv \
		$(foreach name,blog-knbc chat-multiparty chat-realpersona wikinews wikipedia-misc,--raw $(DATA)/raw/$(name).txt.xz) \
		$(TERMS) -o $(SHIPPED)/synonyms
	@touch $@

$(DONE)/particles: $(DONE)/vectors
	$(TRAIN) particles $(RAW) --from-scratch --epochs 4 --weight 'aozora-*=0.14' --weight 'law-*=0.03' \
		--weight 'chat-asdc-*=0.06' --weight 'chat-*=0.5' --weight 'wikipedia-kyoto*=0.55' $(TERMS) -o $(SHIPPED)/particles
	@touch $@

$(DONE)/validation: $(DONE)/voice
	$(TRAIN) validation $(addprefix recipes/substitutions/,train.tsv senses.tsv) --from-scratch $(RAW:%=--raw %) $(WEIGHTS) \
		$(TREEBANKS:%=--treebank %) $(PARSES) $(TERMS) -o $(SHIPPED)/validation
	@touch $@

READING_TEXT = $(foreach name,aozora-fiction-1 chat-realpersona tanaka-tatoeba wikinews wikipedia-misc,$(DATA)/raw/$(name).txt.xz)

$(DONE)/pronunciations: $(DONE)/supplement
	$(BIN)/pip install --quiet --no-deps --upgrade --target build/names japanese-personal-name-dataset==0.4.0
	$(TRAIN) pronunciations $(DATA)/lexicon/edict.txt.xz --names $(DATA)/lexicon/enamdict.txt.xz \
		--surnames build/names/japanese_personal_name_dataset/dataset/last_name_org.csv \
		--categories $(DATA)/lexicon/juman-categories.tsv.xz --corrections recipes/corrections.tsv \
		$(READING_TEXT:%=--raw %) $(TERMS) -o $(SHIPPED)/pronunciations
	@touch $@

$(DONE)/reading: $(DONE)/parser $(DONE)/pronunciations
	$(BIN)/python recipes/contexts.py $(READING_TEXT) > build/contexts.txt
	$(TRAIN) reading $(DATA)/readings/jsut-train.txt $(DATA)/readings/rohan-train.txt \
		--marked $(DATA)/readings/kanji-in-context.txt --marked build/contexts.txt \
		--words $(DATA)/lexicon/juman-categories.tsv.xz \
		$(TERMS) -o $(SHIPPED)/reading
	@touch $@

ENTITIES = $(TRAIN) entities $(TREEBANKS) --names $(DATA)/lexicon/enamdict.txt.xz --from-scratch --cache $(CACHE) $(TERMS)

$(DONE)/entity-teacher: $(DONE)/vectors
	$(ENTITIES) $(ENCODER) --epochs 6 -o build/entity-teacher
	@touch $@

$(DONE)/entities: $(DONE)/entity-teacher
	$(ENTITIES) --teacher build/entity-teacher $(SAMPLE) --raw-per-file 2500 --raw-passes 4 --epochs 6 -o $(SHIPPED)/entities
	@touch $@

$(DONE)/ud: $(DONE)/voice
	$(TRAIN) ud $(DATA)/ud-gsd/train.conllu.xz --from-scratch $(TERMS) -o $(SHIPPED)/ud
	@touch $@
