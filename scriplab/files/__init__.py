"""From the bytes of a CSV file or a workbook to typed columns. It knows nothing of scrip.

`text` and `workbook` turn bytes into lines, and `table` finds the separator and the header. `cells`
and `rows` give a `column` of text for each heading, some thousands of rows at a time. `amounts` and
`dates` read such a column by way of its `shapes`, and `names` numbers its names.
"""
