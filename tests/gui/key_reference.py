"""Writes docs/reference/keys.md from the table of actions."""

from pathlib import Path

from buyofu_studio.gui.session.action_table import MENUS, Slot, Spec

PAGE = Path(__file__).parents[2] / "docs" / "reference" / "keys.md"
MOUSE = """## Mouse

| Where | Action |
|---|---|
| Stage | Drag to orbit, right-drag or Shift+drag to pan, wheel to zoom |
| Ruler | Drag to scrub |
| Curve or segment | Drag to mark a range |
| Segment | Click to select, Ctrl+click or Shift+click to add, double-click to rename |
| Boundary | Drag to move |
| Empty tier | Drag to draw a segment |
| Timeline | Wheel to zoom, Shift+wheel to scroll |
| Overview | Drag the visible range |
"""


def page():
    lines = [
        "# Keys",
        "",
        "On macOS, Ctrl is ⌘ and Alt is ⌥. **F1** shows this list in the window, where a key can be changed.",
        "",
    ]
    for title, entries in MENUS.items():
        lines += [f"## {title.replace('&', '')}", "", "| Keys | Action |", "|---|---|"]
        for spec in entries:
            if isinstance(spec, Spec) and spec.keys:
                lines.append(f"| {', '.join(f'`{key}`' for key in spec.keys)} | {spec.text.rstrip('…')} |")
            elif isinstance(spec, Slot) and spec.keys:
                lines.append(f"| `{spec.keys}` | {spec.title} |")
        lines.append("")
    return "\n".join([*lines, MOUSE])


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
