"""Tokens from MeCab and UniDic, placed in the text as the user wrote it."""
