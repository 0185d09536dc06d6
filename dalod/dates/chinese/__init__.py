"""Read Chinese and Japanese dates: dynasties, reigns, lunar months and the cycle of sixty."""
