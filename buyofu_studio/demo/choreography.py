"""The dance and its dancers, as `resources/demo/bon_odori.toml` describes them and explains each field."""

import tomllib
from dataclasses import dataclass, replace
from typing import Any

from buyofu_studio.assets import resource
from buyofu_studio.demo.rig import Rig
from buyofu_studio.motion import SIDES

Numbers = list[float]
OTHER_SIDE = dict(zip(SIDES, reversed(SIDES), strict=True))


@dataclass(frozen=True)
class Hand:
    at: Numbers
    palm: Numbers
    shape: Numbers
    elbow: float = 0


@dataclass(frozen=True)
class Pose:
    hands: dict[str, Hand]
    trunk: Numbers
    head: Numbers
    dip: float

    def mirrored(self) -> "Pose":
        trunk, head = ([bend, -turn, -tilt] for bend, turn, tilt in (self.trunk, self.head))
        hands = {OTHER_SIDE[side]: hand for side, hand in self.hands.items()}
        return replace(self, hands=hands, trunk=trunk, head=head)


@dataclass(frozen=True)
class Move:
    pose: Pose
    beats: float
    hold: float = 0
    foot: str | None = None
    ahead: float = 0
    lift: float = 4
    weight: float = 0.5


@dataclass(frozen=True)
class Step:
    name: str
    moves: list[Move]


@dataclass(frozen=True, kw_only=True)
class Dancer:
    rig: Rig
    seed: int
    tempo: float
    hold: float
    stance: float
    stride: float
    toes_out: float
    dip: float
    width: float
    elbows: float
    lean: float
    head_tilt: float
    softness: float
    curve: float
    easing: Numbers
    wrist_lag: float


@dataclass(frozen=True)
class Dance:
    opening: Move
    steps: list[Step]  # every cycle, written out
    ring_radius: float
    dancers: dict[str, Dancer]

    @property
    def moves(self) -> list[Move]:
        return [self.opening, *(move for step in self.steps for move in step.moves)]


def bon_odori() -> Dance:
    score = tomllib.loads(resource("demo", "bon_odori.toml").read_text(encoding="utf-8"))
    poses = {name: _pose(pose, score["shapes"]) for name, pose in score["poses"].items()}
    cycle = [Step(step["name"], [_move(poses, **move) for move in step["moves"]]) for step in score["steps"]]
    dancers = {
        name: Dancer(rig=Rig(**dancer.pop("build")), **dancer) for name, dancer in score["dancers"].items()
    }
    return Dance(_move(poses, **score["opening"]), cycle * score["cycles"], score["ring_radius"], dancers)


def _pose(table: dict[str, Any], shapes: dict[str, Numbers]) -> Pose:
    hands = {side: table.get(side) or table["both"] for side in SIDES}
    shaped = {side: Hand(**hand | {"shape": shapes[hand["shape"]]}) for side, hand in hands.items()}
    return Pose(shaped, table["trunk"], table.get("head", [0, 0, 0]), table["dip"])


def _move(poses: dict[str, Pose], pose: str, mirror: bool = False, **fields: Any) -> Move:  # noqa: ANN401
    return Move(poses[pose].mirrored() if mirror else poses[pose], **fields)
