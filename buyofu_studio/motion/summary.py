"""What there is to say about a motion: for programs, and for people."""

from typing import Any

from buyofu_studio.i18n import tr
from buyofu_studio.motion.corrections import ROLE_TITLES, dancers_in
from buyofu_studio.motion.parts import FINGER_TITLES
from buyofu_studio.motion.recording import Motion


def summary_of(motion: Motion) -> dict[str, Any]:
    """Of a fitted skeleton, the joints and the body map are those of the points behind it."""
    captured = motion.captured
    body, names = captured.body, captured.skeleton.point_names
    axis = max(range(3), key=lambda index: abs(body.up[index]))
    return {
        "frames": len(motion),
        "fps": motion.fps,
        "seconds": round(motion.seconds, 4),
        "joints": list(captured.skeleton.names),
        "fitted_joints": list(motion.skeleton.names) if motion.fit else [],
        "up": ("+" if body.up[axis] > 0 else "-") + "XYZ"[axis],
        "height": float(f"{body.height:.4g}"),
        "body_map": {role: names[point] for role, point in sorted(body.roles.items())},
        "fingers": {finger: [names[point] for point in chain] for finger, chain in body.fingers.items()},
        "dancers": dancers_in(motion),
        "warnings": list(motion.warnings),
    }


def summary_lines(motion: Motion) -> list[str]:
    facts = summary_of(motion)
    dancers = facts["dancers"] if len(facts["dancers"]) > 1 else []
    parts = {
        tr(title): facts["body_map"][role] for role, title in ROLE_TITLES.items() if role in facts["body_map"]
    }
    parts |= {_finger_title(finger): " → ".join(chain) for finger, chain in facts["fingers"].items()}
    return [
        tr("{frames} frames at {fps:g} a second ({seconds:.1f} s)", **facts),
        tr(
            "{count} joints; {up} is up; the dancer is about {height:g} units tall",
            count=len(facts["joints"]),
            **facts,
        ),
        *[tr("A skeleton of {count} joints is fitted to them", count=len(motion.skeleton))]
        * bool(motion.fit),
        *(tr("Dancer {number}: {name}", number=n, name=name) for n, name in enumerate(dancers, 1)),
        tr("Body map:"),
        *(f"  {part}: {name}" for part, name in parts.items()),
        *(tr("Warning: {message}", message=message) for message in motion.warnings),
    ]


def _finger_title(key: str) -> str:
    side, finger = key.split("_")
    title = tr(FINGER_TITLES[finger])
    return tr("Left {finger}", finger=title) if side == "left" else tr("Right {finger}", finger=title)
