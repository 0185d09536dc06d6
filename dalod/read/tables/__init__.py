"""Read tables: CSV and other delimited text, and xlsx, xls and ods workbooks."""
