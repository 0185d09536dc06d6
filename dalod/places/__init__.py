"""Places: the bundled table of Taiwan's divisions, outlines for maps, and the reading of coordinates."""

from dalod.places.outline_files import outlines
from dalod.places.taiwan import Place, taiwan_places

__all__ = ["Place", "outlines", "taiwan_places"]
