"""Workbooks, written by libraries other than the one that reads them."""

import datetime
import io

import openpyxl
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P


def xlsx(**sheets):
    workbook, saved = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(saved)
    return saved.getvalue()


def ods(**sheets):
    document, saved = OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        table = Table(name=name)
        for values in rows:
            table.addElement(row := TableRow())
            for value in values or [None]:
                row.addElement(_cell(value))
        document.spreadsheet.addElement(table)
    document.write(saved)
    return saved.getvalue()


def _cell(value):
    match value:
        case None:
            return TableCell()
        case datetime.date():
            return TableCell(valuetype="date", datevalue=value.isoformat())
        case datetime.timedelta():
            hours, minutes = divmod(round(value.total_seconds() / 60), 60)
            return TableCell(valuetype="time", timevalue=f"PT{hours:02}H{minutes:02}M00S")
        case int() | float():
            return TableCell(valuetype="float", value=value)
    cell = TableCell(valuetype="string")
    cell.addElement(P(text=value))
    return cell
