"""The staff's work on the store's authorities: finding, editing, uploading, starting and reviewing them."""
