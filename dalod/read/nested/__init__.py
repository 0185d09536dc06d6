"""What the JSON and XML readers share: finding the records in a file, and flattening each into fields."""
