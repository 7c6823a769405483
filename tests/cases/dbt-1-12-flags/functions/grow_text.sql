select word || word
