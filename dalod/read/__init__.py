"""From bytes to source records that know their position."""
