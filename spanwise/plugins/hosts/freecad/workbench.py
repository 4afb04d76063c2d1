"""The workbench and its commands. Only FreeCAD's GUI imports this."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import FreeCAD
import FreeCADGui
import Part
from PySide import QtGui

from .. import client
from . import sections, structure


def _choose(label: str, options: list[str]) -> str:
    choice, accepted = QtGui.QInputDialog.getItem(FreeCADGui.getMainWindow(), "Spanwise", label, options, 0, False)
    return str(choice) if accepted else ""


def _selected() -> list[Any]:
    return [obj for obj in FreeCADGui.Selection.getSelection() if structure.is_structure(obj)]


def _new() -> None:
    families = {f"{entry['name']}: {entry['summary']}": entry["name"] for entry in client.ask("families")["families"]}
    if choice := _choose("Family", list(families)):
        document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
        document.openTransaction("New structure")
        try:
            obj = structure.create(families[choice], document)
            document.recompute()
        finally:
            document.commitTransaction()
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(obj)
        FreeCADGui.SendMsgToActiveView("ViewFit")


def _check() -> None:
    obj = _selected()[0]
    obj.touch()
    obj.Document.recompute()
    text = "\n".join([obj.Verdict, "", *obj.Checks, "", *obj.Notes])
    QtGui.QMessageBox.information(FreeCADGui.getMainWindow(), obj.Label, text)


def _export() -> None:
    if kind := _choose("Format", client.ask("families")["formats"]):
        download, window = structure.export(_selected()[0], kind), FreeCADGui.getMainWindow()
        if path := QtGui.QFileDialog.getSaveFileName(window, "Export", download.name)[0]:
            download.save(path)
            if download.caution:
                QtGui.QMessageBox.warning(window, "Spanwise", f"The file is written, but {download.caution}.")


def _section() -> None:
    picked = FreeCADGui.Selection.getSelectionEx()[0]
    faces = [shape for shape in picked.SubObjects if shape.ShapeType == "Face"]
    text = sections.summary(sections.section(Part.makeCompound(faces) if faces else Part.getShape(picked.Object)))
    FreeCAD.Console.PrintMessage(f"Section of {picked.Object.Label}\n{text}\n")
    QtGui.QMessageBox.information(FreeCADGui.getMainWindow(), f"Section of {picked.Object.Label}", text)


@dataclass(frozen=True)
class _Command:
    label: str
    tip: str
    run: Callable[[], None]
    needs: Callable[[], object]

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.label, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return bool(self.needs())

    def Activated(self) -> None:
        try:
            self.run()
        except (client.ServiceError, OSError) as error:
            QtGui.QMessageBox.warning(FreeCADGui.getMainWindow(), "Spanwise", str(error))


_COMMANDS = {
    "Spanwise_New": _Command("New structure", "Add a parametric structure", _new, lambda: True),
    "Spanwise_Check": _Command("Check", "Rebuild the selected structure and list its checks", _check, _selected),
    "Spanwise_Export": _Command("Export", "Write the selected structure to a file", _export, _selected),
    "Spanwise_Section": _Command(
        "Section",
        "Section properties of the selected solid, face or sketch",
        _section,
        FreeCADGui.Selection.getSelection,
    ),
}


class SpanwiseWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "Spanwise"
    ToolTip = "Parametric structures with code checks"

    def Initialize(self) -> None:
        for name, command in _COMMANDS.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("Spanwise", list(_COMMANDS))
        self.appendMenu("Spanwise", list(_COMMANDS))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(SpanwiseWorkbench())
