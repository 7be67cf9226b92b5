"""Writes the workbooks in this folder. It needs openpyxl, XlsxWriter, xlwt, pandas and odfpy."""
from datetime import date, datetime, time, timedelta

import openpyxl
import pandas
import xlsxwriter
import xlwt

HEADER = ["Date", "Open", "High", "Low", "Close", "Volume"]
BARS = [
    [date(2024, 3, 22), 10.5, 11.25, 10.0, 11.125, 1200],
    [date(2024, 3, 21), 10.0, 10.75, 9.5, 10.5, 900],
    [date(2024, 3, 20), 9.75, 10.25, 9.25, 10.0, 1100],
]


def with_openpyxl(name, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "Scratch" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(name)


with_openpyxl("several-sheets.xlsx", {
    "Notes": [["Invented prices"], ["Exported", date(2024, 3, 23)]],
    "Scratch": [[row, row * 2] for row in range(100)],
    "Prices": [["Invented prices"], [], [None] + HEADER] + [[None] + bar for bar in BARS] + [[], [None, "Source: none"]],
    "Staff": [["Team", "Size"], ["North", 4], ["South", 5]],
})
with_openpyxl("cell-types.xlsx", {"Sheet": [
    ["Date", "Time", "Ready", "Amount"],
    [date(2024, 3, 20), time(9, 30), True, 1.5],
    [date(2024, 3, 20), time(16, 0, 5), False, "#DIV/0!"],
    [45372, time(0, 0), True, "1,234.5"],
]})

# What a month-first spreadsheet makes of the 11th to the 14th of March, written day first.
with_openpyxl("half-converted.xlsx", {"Sheet": [
    ["Date", "Count"], [datetime(2024, 11, 3), 1], [datetime(2024, 12, 3), 2], ["13/03/2024", 3], ["14/03/2024", 4],
]})

with xlsxwriter.Workbook("from-1904.xlsx", {"date_1904": True, "default_date_format": "dd.mm.yyyy"}) as book:
    sheet = book.add_worksheet()
    for index, row in enumerate([HEADER] + BARS):
        sheet.write_row(index, 0, row)

book = xlwt.Workbook()
sheet = book.add_sheet("Kurse")
for index, row in enumerate([["Datum", "Eröffnung", "Hoch", "Tief", "Schluss", "Stück"]] + BARS):
    for column, value in enumerate(row):
        sheet.write(index, column, value, xlwt.easyxf(num_format_str="D-MMM-YY" if column == 0 else "General"))
book.save("legacy.xls")

pandas.DataFrame(BARS, columns=HEADER).to_excel("prices.ods", index=False)

book = openpyxl.Workbook()
book.active.append(["Task", "Start", "Took", "Fee"])
for task in [["Build", time(9, 30), timedelta(hours=13, seconds=5), 12.5], ["Test", time(16), timedelta(hours=9), 7]]:
    book.active.append(task)
    book.active.cell(book.active.max_row, 4).number_format = '#,##0.00 [$€-407]'
book.create_sheet("Wide").append(range(1200))
book.save("formats.xlsx")
