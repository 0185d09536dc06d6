"""Write output to a stream, a file, a folder or a zip, so that a failed run leaves earlier output untouched."""
