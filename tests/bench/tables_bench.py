#!/usr/bin/env python3
"""How the time and memory of reading a table grow with its rows, and how soon a workbook past a limit is refused.

Usage: tables_bench.py LCDQA [ROWS]
"""

import os
import random
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

MOST_GROWTH = 13  # For ten times the rows.
MOST_REFUSAL_SECONDS = 2
MOST_REFUSAL_MEGABYTES = 100


class Cost(NamedTuple):
    seconds: float  # Of processor time.
    megabytes: float


def cost_of(command: list[str | Path], exit_code: int = 0) -> Cost:
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) != exit_code:
        sys.exit(f"{command} did not exit with {exit_code}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def readings(count: int) -> Iterator[tuple[str, str]]:
    generator = random.Random(1)
    return ((f"A{number:07}", f"{generator.gauss(10, 0.1):.4f}") for number in range(count))


def write_csv(file: Path, count: int) -> None:
    with file.open("w") as out:
        out.write("Line 2\nserial,value\n")
        out.writelines(f"{serial},{value}\n" for serial, value in readings(count))
        out.write("Average,10\n")


def write_sheet(file: Path, rows: Iterable[str]) -> None:
    def related(kind: str, target: str) -> str:
        return f'<Relationships><Relationship Id="r" Type="r/{kind}" Target="{target}"/></Relationships>'

    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("_rels/.rels", related("officeDocument", "book.xml"))
        book.writestr("_rels/book.xml.rels", related("worksheet", "sheet.xml"))
        book.writestr("book.xml", '<workbook><sheets><sheet name="Data" id="r"/></sheets></workbook>')
        with book.open("sheet.xml", "w") as sheet:
            sheet.write(b"<worksheet><sheetData>")
            for row in rows:
                sheet.write(f"<row>{row}</row>".encode())
            sheet.write(b"</sheetData></worksheet>")


def write_workbook(file: Path, count: int) -> None:
    def rows() -> Iterator[str]:
        text = '<c t="inlineStr"><is><t>{}</t></is></c>'.format
        yield text("serial") + text("value")
        yield from (f"{text(serial)}<c><v>{value}</v></c>" for serial, value in readings(count))

    write_sheet(file, rows())


def main(lcdqa: str, rows: str = "1000000") -> int:
    met = True
    with tempfile.TemporaryDirectory() as folder:
        for name, write in (("values.csv", write_csv), ("values.xlsx", write_workbook)):
            file = Path(folder, name)
            costs = []
            for count in (int(rows) // 10, int(rows)):
                write(file, count)
                costs.append(cost_of([lcdqa, "spc", file, "--json"]))
                print(f"spc --json, {count} rows of {name}: {costs[-1].seconds:.2f} s, {costs[-1].megabytes:.0f} MB")
            time, memory = (large / small for small, large in zip(*costs))
            print(f"  {time:.1f} times the time, {memory:.1f} times the memory (target: under {MOST_GROWTH})")
            met = met and max(time, memory) < MOST_GROWTH

        for what, count, row in (("6 million cells", 6000, "<c><v>1</v></c>" * 1000), ("300 MiB", 300, " " * 2**20)):
            file = Path(folder, "large.xlsx")
            write_sheet(file, (row for _ in range(count)))
            cost = cost_of([lcdqa, "spc", file], exit_code=2)
            print(f"a workbook of {what} is refused: {cost.seconds:.2f} s, {cost.megabytes:.0f} MB "
                  f"(target: under {MOST_REFUSAL_SECONDS} s and {MOST_REFUSAL_MEGABYTES} MB)")
            met = met and cost.seconds < MOST_REFUSAL_SECONDS and cost.megabytes < MOST_REFUSAL_MEGABYTES
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
