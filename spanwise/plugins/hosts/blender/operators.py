"""What the buttons do. Blender reads an operator's annotations as its properties, so they must not be postponed."""

from typing import Any

import bpy

from .. import client
from . import properties, structure

_UNDO = {"UNDO"}
families: dict[str, str] = {}
"""The summary of each family, once the service has been asked."""


class _Reporting(bpy.types.Operator):  # type: ignore[misc]
    """An operator that shows what went wrong in the status bar."""

    def run(self, context: Any) -> None:
        raise NotImplementedError

    def execute(self, context: Any) -> set[str]:
        try:
            self.run(context)
        except (client.ServiceError, OSError) as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


class Connect(_Reporting):
    bl_idname, bl_label = "spanwise.connect", "List Families"
    bl_description = "Ask the service for its families, and start it if need be"

    def run(self, context: Any) -> None:
        found = client.ask("families")["families"]
        families.clear()
        families.update({entry["name"]: entry["summary"] for entry in found})


class Add(_Reporting):
    bl_idname, bl_label = "spanwise.add", "Add Structure"
    bl_options = _UNDO
    family: bpy.props.StringProperty()  # type: ignore[valid-type]

    @classmethod
    def description(cls, context: Any, chosen: Any) -> str:
        return families.get(chosen.family, "")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.mode == "OBJECT")

    def run(self, context: Any) -> None:
        obj = structure.create(self.family, context.collection)
        properties.declare(obj)
        obj.location = context.scene.cursor.location
        for other in context.selected_objects:
            other.select_set(False)
        obj.select_set(True)
        context.view_layer.objects.active = obj


class _OnStructure(_Reporting):
    @classmethod
    def poll(cls, context: Any) -> bool:
        return structure.is_structure(context.object)


class Check(_OnStructure):
    bl_idname, bl_label = "spanwise.check", "Check"
    bl_description = "Rebuild the mesh and run the checks again"
    bl_options = _UNDO

    def run(self, context: Any) -> None:
        properties.rebuild(context.object)


class Export(_OnStructure):
    bl_idname, bl_label = "spanwise.export", "Export"
    bl_description = "Write the structure to a file"
    filepath: bpy.props.StringProperty(subtype="FILE_PATH")  # type: ignore[valid-type]
    format: bpy.props.StringProperty(default="ifc", options={"HIDDEN"})  # type: ignore[valid-type]
    check_existing: bpy.props.BoolProperty(default=True, options={"HIDDEN"})  # type: ignore[valid-type]

    def invoke(self, context: Any, event: Any) -> set[str]:
        self.filepath = f"{bpy.path.clean_name(context.object.name)}.{self.format}"
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def run(self, context: Any) -> None:
        download = client.export(structure.form_of(context.object).design, self.format)
        path = bpy.path.abspath(self.filepath)
        download.save(path)
        if download.caution:
            self.report({"WARNING"}, f"Wrote {path}, but {download.caution}")
        else:
            self.report({"INFO"}, f"Wrote {path}")


OPERATORS = (Connect, Add, Check, Export)
