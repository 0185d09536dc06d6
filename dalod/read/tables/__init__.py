"""Read tables: CSV and its kin, and xlsx, xls and ods workbooks."""
