"""The folder that a command leaves its results in."""

import json
import re
from pathlib import Path

from planeframe._base.errors import PlaneframeError
from planeframe._base.files import write_text
from planeframe._results.result import Result
from planeframe._results.tabulated import TABLES

MANIFEST = ".planeframe.json"
MOST_CSV_CELLS, MOST_DRAWN = 5_000_000, 20_000


class Folder:
    """It lists the files that it wrote, so that a later run replaces those and no others."""

    def __init__(self, path: Path) -> None:
        self.path = path
        existing = next(parent for parent in (path.absolute(), *path.absolute().parents) if parent.exists())
        if not existing.is_dir():
            raise PlaneframeError(f"{existing} is a file, so results cannot go in it. Give --out a folder.")
        try:
            self._ours = {name for name in json.loads((path / MANIFEST).read_text()) if Path(name).name == name}
        except (OSError, ValueError, TypeError):
            self._ours = set()
        self._written: set[str] = set()
        self.stored: Path | None = None
        """The result file, if the run wrote it as it went."""

    def place(self, name: str) -> Path:
        """Where a file goes: under its name, or beside a file of that name that is not ours."""
        path, number = self.path / name, 1
        while path.exists() and path.name not in self._ours | self._written:
            number += 1
            path = self.path / f"{Path(name).stem}-{number}{Path(name).suffix}"
        self._written.add(path.name)
        write_text(self.path / MANIFEST, json.dumps(sorted(self._ours | self._written)))
        return path

    def remove_stale(self, command: str = "run") -> None:
        """Remove what an earlier run left and this one did not write. Other commands' files stay."""
        stale = {
            name
            for name in self._ours - self._written
            if (re.findall("^(comparison|record|study)", name) or ["run"]) == [command]
        }
        for name in stale:
            if name.endswith(".pvd"):
                from planeframe._output.paraview import remove_series

                remove_series(self.path / name)
            if (self.path / name).is_file():
                (self.path / name).unlink()
        write_text(self.path / MANIFEST, json.dumps(sorted((self._ours | self._written) - stale)))

    def write_run(self, result: Result, figures: bool, exports: list[str]) -> list[str]:
        """Write a run's files, and return what the user should know. A stopped run gets only what is quick."""
        notes = []
        saved = self.stored or result.save(self.place("result.h5"))
        if saved.name != "result.h5":
            notes.append(f"A result.h5 from elsewhere is in the folder, so this result is {saved.name}.")
        write_text(self.place("summary.txt"), result.summary() + "\n")
        if not result.partial:
            for kind in TABLES:
                if table := result.peaks(kind):
                    table.to_csv(self.place(f"peak_{kind}.csv"))
        if not result.partial and not result._states.is_whole:
            notes.append("Not all histories were kept, so there are no figures or table of histories.")
        elif not result.partial:
            mesh = result._mesh
            if len(result.time) * (3 * len(mesh.node_names) + 6 * len(mesh.member_names)) <= MOST_CSV_CELLS:
                result.export(self.place("histories.csv"))
            else:
                notes.append("The histories are too many for a CSV table. Read them with planeframe.load_result.")
            if figures:
                self._write_figures(result, notes)
            for name in exports:
                result.export(self.place(name))
        self.remove_stale()
        return notes

    def _write_figures(self, result: Result, notes: list[str]) -> None:
        from planeframe._output.figures import canvas
        from planeframe._output.figures.gallery import gallery

        if len(result._mesh.member_names) > MOST_DRAWN:
            notes.append("The model is too large to draw by default. Use --paraview.")
            return
        for name, figure in gallery(result):
            canvas.save(figure, self.place(f"{name}.png"))
