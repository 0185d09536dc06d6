"""Read files, streams and dicts into source records that know their position."""
