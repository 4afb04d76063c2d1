"""The sidebar, and what Blender calls to turn the add-on on and off."""

from __future__ import annotations

import textwrap
from typing import Any

import bpy

from .. import client
from . import operators, properties, structure

_PIXELS_PER_LETTER = 7


def _paragraph(layout: Any, context: Any, text: str) -> None:
    """A label does not wrap, and cuts the middle out of a long message."""
    width = context.region.width / (context.preferences.system.ui_scale or 1) if context.region else 300
    column = layout.column(align=True)
    for line in textwrap.wrap(text, max(20, int(width / _PIXELS_PER_LETTER) - 4)):
        column.label(text=line)


class _Sidebar:
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Spanwise"


class _StructurePanel(_Sidebar):
    @classmethod
    def poll(cls, context: Any) -> bool:
        return structure.is_structure(context.object)


class SPANWISE_PT_add(_Sidebar, bpy.types.Panel):  # type: ignore[misc]
    bl_label = "Add"

    def draw(self, context: Any) -> None:
        column = self.layout.column(align=True)
        for name in operators.families:
            column.operator("spanwise.add", text=name, icon="ADD").family = name
        self.layout.operator("spanwise.connect", icon="FILE_REFRESH")


class SPANWISE_PT_inputs(_StructurePanel, bpy.types.Panel):  # type: ignore[misc]
    bl_label = "Inputs"

    def draw(self, context: Any) -> None:
        form, inputs = structure.form_of(context.object), properties.inputs_of(context.object)
        self.layout.label(text=form.design["family"])
        if inputs is None:
            self.layout.operator("spanwise.check", text="Show Inputs")
            return
        self.layout.prop(context.window_manager, "spanwise_all_inputs")
        boxes: dict[str, Any] = {}
        for control in form.controls:
            is_main = control.entry["primary"] and not (control.is_switch and form.shown(control))
            if form.applies(control) and (is_main or context.window_manager.spanwise_all_inputs):
                if control.group not in boxes:
                    boxes[control.group] = self.layout.box().column(align=True)
                    boxes[control.group].label(text=control.group.replace("_", " ").replace(".", ": ").capitalize())
                boxes[control.group].prop(inputs, control.name)


class SPANWISE_PT_checks(_StructurePanel, bpy.types.Panel):  # type: ignore[misc]
    bl_label = "Checks"

    def draw(self, context: Any) -> None:
        outcome = structure.outcome(context.object)
        box = self.layout.box()
        box.alert = not (outcome["ok"] and client.is_confirmed(outcome))
        _paragraph(box, context, outcome["verdict"])
        if any(abs(factor - 1) > 1e-6 for factor in context.object.scale):
            _paragraph(box, context, "The object is scaled. Checks and exports follow the inputs alone.")
        self.layout.operator("spanwise.check")
        self.layout.operator("spanwise.export", text="Export IFC for Bonsai").format = "ifc"
        self.layout.operator("spanwise.export", text="Export Design File").format = "toml"
        column = self.layout.column(align=True)
        for line in outcome["checks"]:
            column.label(text=line)
        for note in outcome["notes"]:
            _paragraph(self.layout, context, note)


_CLASSES = (*operators.OPERATORS, SPANWISE_PT_add, SPANWISE_PT_inputs, SPANWISE_PT_checks)


def _declare_all(*_: object) -> None:
    for obj in filter(structure.is_structure, bpy.data.objects):
        properties.declare(obj)


def register() -> None:
    for kind in _CLASSES:
        bpy.utils.register_class(kind)
    bpy.types.WindowManager.spanwise_all_inputs = bpy.props.BoolProperty(name="All inputs")
    bpy.types.Object.spanwise = property(properties.inputs_of)
    bpy.app.handlers.load_post.append(bpy.app.handlers.persistent(_declare_all))
    # The open file cannot be read while an add-on is being registered.
    bpy.app.timers.register(_declare_all)


def unregister() -> None:
    bpy.app.handlers.load_post.remove(_declare_all)
    properties.forget()
    del bpy.types.Object.spanwise, bpy.types.WindowManager.spanwise_all_inputs
    for kind in reversed(_CLASSES):
        bpy.utils.unregister_class(kind)
