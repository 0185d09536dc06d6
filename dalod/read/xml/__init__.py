"""Read XML records, including DACatalog and oai_dc."""
