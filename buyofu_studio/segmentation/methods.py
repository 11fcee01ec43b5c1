"""The table of segmentation methods. It is light to import: a method's code loads when it first runs."""

from dataclasses import dataclass

from buyofu_studio.i18n import translatable


@dataclass(frozen=True)
class Method:
    title: str
    summary: str
    proposer: str  # "module:function", called like `engine.propose`
    matcher: str = "buyofu_studio.segmentation.matching:match_groups"  # called like `engine.match_groups`
    reads_hands: bool = True


METHODS = {
    "auto": Method(
        translatable("Automatic"),
        translatable("Cuts where the movement changes, and finds the number of segments itself. Start here."),
        "buyofu_studio.segmentation.auto:propose",
    ),
    "som": Method(
        translatable("Time-ordered SOM"),
        translatable("The published Buyo-fu method, which cuts by posture. Use it to compare with research."),
        "buyofu_studio.segmentation.time_ordered_som:propose",
    ),
    "limbs": Method(
        translatable("Limb by limb"),
        translatable(
            "Cuts each wrist, elbow, knee and foot where it turns back, and marks like strokes alike."
        ),
        "buyofu_studio.segmentation.limbs.method:propose",
        "buyofu_studio.segmentation.limbs.method:match_groups",
        reads_hands=False,
    ),
    "stops": Method(
        translatable("Stops"),
        translatable("Cuts where the whole body, or a part that you choose, slows to a stop."),
        "buyofu_studio.segmentation.stops:propose",
        "buyofu_studio.segmentation.stops:match_groups",
    ),
}
