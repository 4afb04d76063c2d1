"""The controls of a form as Blender properties. They store nothing: each reads and writes the object's design."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import bpy

from ..form import Control
from . import structure

_PAUSE_SECONDS = 0.15
_REST_SECONDS = 1.0
"""Blender stands still while a solid model runs, so that waits until the inputs have been at rest for this long."""
_groups: dict[str, Any] = {}
_waiting: set[str] = set()
_unsettled: set[str] = set()
# Blender does not keep the strings of an enum's items alive.
_items: list[Any] = []


def rebuild(obj: Any, provisional: bool = False) -> None:
    structure.rebuild(obj, provisional)
    declare(obj)


def _redraw() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()


def _cancel(timer: Callable[[], None]) -> None:
    if bpy.app.timers.is_registered(timer):
        bpy.app.timers.unregister(timer)


def _rebuild_waiting() -> None:
    """Show a fast result for each object that was edited, and plan the full one."""
    while _waiting:
        obj = bpy.data.objects.get(_waiting.pop())
        if structure.is_structure(obj):
            rebuild(obj, provisional=True)
            _unsettled.add(obj.name)
    _cancel(_settle)
    bpy.app.timers.register(_settle, first_interval=_REST_SECONDS)
    _redraw()


def _settle() -> None:
    """Replace each provisional result by that of the design's own model."""
    while _unsettled:
        obj = bpy.data.objects.get(_unsettled.pop())
        if structure.is_structure(obj) and not structure.is_settled(obj):
            rebuild(obj)
    _redraw()


def _edit(obj: Any, control: Control, value: Any) -> None:
    structure.store(obj, structure.form_of(obj).edited(control, value))
    if bpy.app.background:
        # Timers do not run without a window.
        rebuild(obj)
        return
    structure.withdraw(obj, "an input has changed.")
    _waiting.add(obj.name)
    _cancel(_settle)
    if not bpy.app.timers.is_registered(_rebuild_waiting):
        bpy.app.timers.register(_rebuild_waiting, first_interval=_PAUSE_SECONDS)


def _property(control: Control) -> Any:
    def read(group: Any) -> Any:
        shown = structure.form_of(group.id_data).shown(control)
        return control.choices.index(shown) if control.kind == "choice" else shown

    def write(group: Any, value: Any) -> None:
        if control.kind == "choice":
            value = control.choices[value]
        # Blender's floats have single precision, in which 6.3 is 6.3000002.
        _edit(group.id_data, control, float(f"{value:.6g}") if isinstance(value, float) else value)

    label = control.key.rpartition(".")[2].replace("_", " ") + (f" ({control.unit})" if control.unit else "")
    options: dict[str, Any] = {
        "name": f"Give {label}" if control.is_switch else label,
        "description": control.entry["description"] or "",
        "get": read,
        "set": write,
        "options": set(),
    }
    # Soft limits bound the slider only. A typed value goes to the service, which says what is wrong with it.
    limits = {"soft_min": control.entry["low"], "soft_max": control.entry["high"]}
    limits = {name: limit for name, limit in limits.items() if limit is not None}
    if control.kind in ("quantity", "number"):
        return bpy.props.FloatProperty(precision=4, step=10, **limits, **options)
    if control.kind == "integer":
        return bpy.props.IntProperty(**{name: int(limit) for name, limit in limits.items()}, **options)
    if control.kind == "choice":
        _items.append([(choice, choice, "", number) for number, choice in enumerate(control.choices)])
        return bpy.props.EnumProperty(items=_items[-1], **options)
    return (bpy.props.BoolProperty if control.kind == "boolean" else bpy.props.StringProperty)(**options)


@lru_cache(maxsize=32)
def _group_name(inputs: str) -> str:
    """Named for its inputs, since one file can hold a family as several releases described it."""
    return "spanwise_" + hashlib.sha256(inputs.encode()).hexdigest()[:12]


def declare(obj: Any) -> None:
    """Give Blender the properties for this object's inputs. It does not allow that while a panel is drawn."""
    name = _group_name(obj[structure.INPUTS])
    if name not in _groups:
        annotations = {control.name: _property(control) for control in structure.form_of(obj).controls}
        _groups[name] = type(name, (bpy.types.PropertyGroup,), {"__annotations__": annotations})
        bpy.utils.register_class(_groups[name])
        setattr(bpy.types.Object, name, bpy.props.PointerProperty(type=_groups[name]))


def inputs_of(obj: Any) -> Any:
    """The object's properties, or None if they are not declared yet."""
    return getattr(obj, _group_name(obj[structure.INPUTS]), None) if structure.is_structure(obj) else None


def forget() -> None:
    _cancel(_rebuild_waiting)
    _cancel(_settle)
    while _groups:
        name, group = _groups.popitem()
        delattr(bpy.types.Object, name)
        bpy.utils.unregister_class(group)
