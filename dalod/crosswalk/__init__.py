"""The crosswalk report (後設資料對照報告): a mapping, told as the metadata team told theirs."""
