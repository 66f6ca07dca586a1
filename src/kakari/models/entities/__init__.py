"""Named entities of IREX's eight types, from a tagger that runs in numpy."""
