"""Draw the words that UniDic lacks from EDICT."""
