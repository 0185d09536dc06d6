"""Write the crosswalk report (後設資料對照報告), a web page that explains a mapping to curators.

It follows the layout of the reports that the union catalogue's metadata team wrote.
"""
