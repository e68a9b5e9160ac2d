#!/usr/bin/python3 -I
"""Prints the cells of an .xlsx file as JSON, for workbook.c. Debian's Python has openpyxl.

Usage: panelrig-read-workbook FILE MAX_ROWS MAX_COLUMNS
"""
import json
import re
import sys
import warnings
import zipfile
from typing import Any, BinaryIO

MAX_UNPACKED_MIB = 32
EXACT_DIGITS = 15


class Refusal(Exception):
    """Why the file is not taken, with the mend."""


def text_of(cell: Any, written: Any) -> str:
    """As the sheet shows it, but unrounded. `written` is the same cell with its formula."""
    value = cell.value
    if value is None:
        # A formula that no spreadsheet has worked out must not pass for an empty cell.
        return "=?" if written.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        return str(value)
    style = str(cell.number_format)
    if abs(value) >= 10**EXACT_DIGITS:
        return f"{value:.5E}"
    if re.fullmatch("0+", style) and value == int(value):
        return f"{int(value):0{len(style)}d}"
    if "%" in re.sub(r'"[^"]*"|\\.', "", style):
        return f"{100 * value:.{EXACT_DIGITS}g}%"
    return f"{value:.{EXACT_DIGITS}g}"


def rows_of(sheet: Any, written: Any, max_rows: int, max_columns: int) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    sheet.reset_dimensions()  # some programs state them too small
    written.reset_dimensions()
    for line, (values, formulas) in enumerate(zip(sheet.rows, written.rows), 1):
        cells = [text_of(*pair) for pair in zip(values, formulas)]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > max_columns or line > 2**20:
            raise Refusal(f"row {line} has more than {max_columns} columns; is it the right file?")
        if cells:
            rows.append({"line": line, "cells": cells})
        if len(rows) > max_rows:
            raise Refusal("too many rows; split the file")
    return rows


def sheets_of(file: BinaryIO, max_rows: int, max_columns: int) -> list[dict[str, Any]]:
    import openpyxl  # type: ignore

    if sum(part.file_size for part in zipfile.ZipFile(file).infolist()) > MAX_UNPACKED_MIB << 20:
        raise Refusal(f"over {MAX_UNPACKED_MIB} MiB when unpacked; save its sheet as CSV")
    values, formulas = (
        openpyxl.load_workbook(file, read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    return [
        {"name": sheet.title, "rows": rows_of(sheet, written, max_rows, max_columns)}
        for sheet, written in zip(values.worksheets, formulas.worksheets)
    ]


def main() -> None:
    warnings.simplefilter("ignore")  # of the features that openpyxl leaves out
    reply: dict[str, Any] = {}
    try:
        with open(sys.argv[1], "rb") as file:
            reply["sheets"] = sheets_of(file, int(sys.argv[2]), int(sys.argv[3]))
    except Refusal as refusal:
        reply["error"] = str(refusal)
    except ImportError:
        reply["error"] = "a workbook; install python3-openpyxl, or save its sheet as CSV"
    except Exception:  # a damaged file raises whatever the part that reads it does
        reply["error"] = "a damaged workbook, or none in .xlsx format; save its sheet as CSV"
    json.dump(reply, sys.stdout)


if __name__ == "__main__":
    main()
