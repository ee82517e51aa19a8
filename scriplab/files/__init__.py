"""From the bytes of a CSV file or a workbook to typed columns. It knows nothing of scrip.

text, workbook   bytes to lines
table            the separator, the header, and where the data begin
cells, rows      lines to columns of text, a few thousand rows at a time
amounts, dates, names   a column of text to an array
"""
