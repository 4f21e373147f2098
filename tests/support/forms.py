"""Export a form, and fill it in as a technician would."""

import subprocess

import openpyxl

from siltrace.exports.forms import as_form


class Form:
    def __init__(self, plant, entry, name="form.xlsx"):
        assessment = plant.load()
        self.path = plant.folder / name
        self.path.write_bytes(as_form(assessment, assessment.project.find(entry), ""))
        self.book = openpyxl.load_workbook(self.path)
        self.sheet = self.book.active

    def rows(self, **wanted):
        """The rows to fill in, as cells by header. `Device_tag="LT-1"` picks those with that text."""
        lines = list(self.sheet.iter_rows())
        start = next(number for number, cells in enumerate(lines) if cells[0].value == "No.")
        rows = [
            {head.value: cell for head, cell in zip(lines[start], cells, strict=True)} for cells in lines[start + 1 :]
        ]
        return [
            row
            for row in rows
            if row["Row check"].value
            and all(row[name.replace("_", " ")].value == text for name, text in wanted.items())
        ]

    def beside(self, label):
        return next(cells[2] for cells in self.sheet.iter_rows() if cells[1].value == label)

    def fill(self, day, signer="Technician"):
        self.beside("Date").value, self.beside("Tested by").value = day, signer
        for row in self.rows():
            row["Result"].value = "done" if row["Part"].value in ("preparation", "restoration") else "pass"
        return self

    def save(self):
        self.book.save(self.path)
        return self


def saved_by_libreoffice(paths, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    arguments = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, *paths]
    subprocess.run(arguments, check=True, capture_output=True, timeout=300)
    return [(folder / path.name).read_bytes() for path in paths]
