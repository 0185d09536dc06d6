"""Maps of records, drawn on the server as SVG, and the same records as GeoJSON."""
