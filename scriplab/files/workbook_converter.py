"""The script that `workbook` runs. It imports nothing of scriplab, so that it starts at once.

The workbook comes on standard input. Out go a line of JSON, and then the CSV. That line is "done",
"unreadable", or the names of the sheets to choose from. Past a limit there is no output.
"""

import csv
import datetime
import io
import json
import re
import sys
from contextlib import suppress

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

_MEMORY_PER_BYTE, _LEAST_MEMORY = 6, 2**29
_LIKE_THOUSANDS = re.compile(r"-?[0-9]{1,3}\.[0-9]{3}")


def _as_text(cell: object) -> str:
    match cell:
        case float():
            # A spreadsheet shows 15 digits. The 0 tells a decimal point from a thousands mark.
            text = f"{cell:.15g}"
            return text + "0" * bool(_LIKE_THOUSANDS.fullmatch(text))
        case datetime.timedelta():
            minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
            return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case datetime.time():
            since_midnight = datetime.datetime.combine(datetime.date.min, cell)
            return _as_text(since_midnight - datetime.datetime.min)
    return str(cell)


def _chosen(workbook: CalamineWorkbook, wanted: str | None) -> CalamineSheet | list[str]:
    if wanted is None:
        shown = [s.name for s in workbook.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        filled = [name for name in shown if workbook.get_sheet_by_name(name).height]
        return filled if len(filled) > 1 else workbook.get_sheet_by_name((filled or shown)[0])
    names, key = workbook.sheet_names, wanted.strip().casefold()
    found = [name for name in names if name.strip().casefold() == key]
    found += [name for number, name in enumerate(names, 1) if str(number) == key]
    return workbook.get_sheet_by_name(found[0]) if found else names


def _convert(packed: bytes, sheet: str | None, most_bytes: int) -> tuple[object, str]:
    try:
        chosen = _chosen(CalamineWorkbook.from_filelike(io.BytesIO(packed)), sheet)
    except (CalamineError, IndexError) as error:
        if "limit" in str(error):
            raise MemoryError from error
        return "unreadable", ""
    if isinstance(chosen, list):
        return chosen, ""
    text = io.StringIO()
    # The empty rows and columns before the table stay, so that numbers are the spreadsheet's.
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    indent = [""] * (chosen.start or (0, 0))[1]
    for row in chosen.iter_rows() if chosen.height else ():
        writer.writerow([*indent, *map(_as_text, row)])
        if text.tell() > most_bytes:
            raise MemoryError
    return "done", text.getvalue()


def main() -> None:
    wishes = json.loads(sys.argv[1])
    with suppress(ImportError, ValueError, OverflowError):  # Not every platform has this limit.
        import resource

        memory = max(_LEAST_MEMORY, _MEMORY_PER_BYTE * wishes["most_bytes"])
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    status, text = _convert(sys.stdin.buffer.read(), **wishes)
    sys.stdout.buffer.write(f"{json.dumps(status)}\n{text}".encode(errors="replace"))


if __name__ == "__main__":
    main()
