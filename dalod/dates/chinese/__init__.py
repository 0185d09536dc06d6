"""Read Chinese and Japanese dates: dynasties, reigns, lunar months and the sexagenary cycle (干支)."""
