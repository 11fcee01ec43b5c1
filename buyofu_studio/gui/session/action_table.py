"""Every action, once. The menus, keys, tooltips and the key reference are all made from this table."""

from dataclasses import dataclass
from enum import Enum, auto

from buyofu_studio.i18n import tr
from buyofu_studio.i18n import translatable as _


class Needs(Enum):
    NOTHING = auto()
    TAKE = auto()
    SEGMENT = auto()
    CODE = auto()


@dataclass(frozen=True)
class Spec:
    id: str
    text: str
    keys: tuple[str, ...] = ()
    needs: Needs = Needs.TAKE
    icon: str = ""
    short: str = ""  # on buttons
    checkable: bool = False

    @property
    def name(self) -> str:
        """What the person knows it by."""
        return tr(self.text).rstrip("…")


@dataclass(frozen=True)
class Slot:
    """A place in a menu that its owner fills while the program runs."""

    id: str
    title: str
    keys: str = ""  # for the key reference


ALWAYS, SEGMENT, CODE = Needs.NOTHING, Needs.SEGMENT, Needs.CODE
LINE = None

MENUS: dict[str, tuple[Spec | Slot | None, ...]] = {
    _("&File"): (
        Spec("new", _("New project"), ("Ctrl+N",), ALWAYS),
        Spec("open", _("Open or add takes…"), ("Ctrl+O",), ALWAYS, "open", _("Open")),
        Slot("recent", _("Open recent")),
        Spec("demo", _("Open the demo"), (), ALWAYS),
        Spec("save_as", _("Save as…"), ("Ctrl+Shift+S",)),
        Spec("save", _("Save"), ("Ctrl+S",)),
        LINE,
        Spec("take_info", _("About this take…"), ("Ctrl+I",)),
        Spec("catalogue", _("Catalogue of all takes…"), ("Ctrl+Shift+I",), short=_("Catalogue")),
        Spec("describe_take", _("Edit this take's catalogue entry…")),
        Spec("correct_take", _("Correct its rate, units, up axis or body map…")),
        Spec("rename_take", _("Rename this take…")),
        Spec("remove_take", _("Remove this take")),
        LINE,
        Spec("import_labels", _("Import annotations…")),
        Spec("import_codebook", _("Import a codebook…")),
        Spec("borrow_codebook", _("Take another project's codebook, with its examples…"), (), ALWAYS),
        Spec("import_catalogue", _("Import a catalogue…")),
        Spec("merge_project", _("Bring in a colleague's copy…"), (), ALWAYS),
        LINE,
        Spec("export_table", _("Export the segment table…"), ("Ctrl+E",)),
        Spec("export_elan", _("Export to ELAN…")),
        Spec("export_take", _("Export this take's motion…")),
        Spec("export_clips", _("Export one BVH per segment…")),
        Spec("export_codebook", _("Export the codebook…")),
        Spec("export_catalogue", _("Export the catalogue…")),
        Spec("export_lesson", _("Export a lesson for pupils…")),
        Spec("export_score", _("Export a teaching sheet for printing…"), ("Ctrl+P",)),
        Spec("export_video", _("Export a video of the stage…")),
        Spec("picture_of_stage", _("Export a picture of the stage…")),
        Spec("picture_of_timeline", _("Export a picture of the timeline…")),
        LINE,
        Spec("quit", _("Quit"), ("Ctrl+Q",), ALWAYS),
    ),
    _("&Edit"): (
        Spec("undo", _("Undo"), ("Ctrl+Z",), ALWAYS, "undo"),
        Spec("redo", _("Redo"), ("Ctrl+Shift+Z", "Ctrl+Y"), ALWAYS, "redo"),
        Spec("find_words", _("Find takes, codes, notes and text"), ("Ctrl+K",)),
        Spec("author", _("Your name…"), (), ALWAYS),
        LINE,
        Spec("select_all", _("Select all segments"), ("Ctrl+A",)),
        Spec("extend_back", _("Also select the previous segment"), ("Alt+Shift+Left",), SEGMENT),
        Spec("extend_on", _("Also select the next segment"), ("Alt+Shift+Right",), SEGMENT),
        LINE,
        Spec("mark_start", _("Mark the start of a range"), ("I",)),
        Spec("mark_end", _("Mark the end of a range"), ("O",)),
        Spec("unmark", _("Clear the marked range"), ("Esc",)),
        Spec("draw", _("Draw a segment over the marked range"), ("D",)),
        LINE,
        Spec("add_tier", _("Add a tier…")),
        Spec("import_tiers", _("Add tiers from another project…")),
        Spec("rename_tier", _("Rename this tier…")),
        Spec("text_tier", _("This tier is free text"), checkable=True),
        Spec("remove_tier", _("Remove this tier")),
        Spec("tier_above", _("Go to the tier above"), ("Alt+Up",)),
        Spec("tier_below", _("Go to the tier below"), ("Alt+Down",)),
    ),
    _("&Segment"): (
        Spec("segment", _("Propose segments"), ("Ctrl+R",), icon="segment", short=_("Segment")),
        Slot("methods", _("Method")),
        Spec("find_scale", _("Find the step length from the dance")),
        Spec("fewer_codes", _("Regroup into fewer codes"), (",",)),
        Spec("more_codes", _("Regroup into more codes"), (".",)),
        Spec("advanced", _("Advanced…"), (), ALWAYS),
        LINE,
        Spec("find", _("Find similar"), ("Ctrl+F",), icon="find"),
        Spec("search_library", _("Search the library"), ("Ctrl+Shift+F",), ALWAYS),
        Spec(
            "label_rest",
            _("Label the rest, in every take"),
            ("Ctrl+T",),
            icon="teach",
            short=_("Label the rest"),
        ),
        Spec("label_take", _("Label the rest of this take"), ("Ctrl+Shift+T",)),
        Spec("index_limbs", _("Index this take with the other takes' limb symbols")),
        LINE,
        Spec("mark_turn", _("Take the marked range as one turn of the cycle"), ("Shift+R",)),
        Spec(
            "carry_turn",
            _("Carry this turn to all the others"),
            ("R",),
            icon="loop",
            short=_("Carry the turn"),
        ),
        Spec("forget_cycles", _("Forget the cycle")),
        LINE,
        Spec("set_tempo", _("Set the tempo…")),
        Spec("tap", _("Tap the beat while playing"), ("T",)),
        Spec("first_beat", _("Put a beat at the playhead"), ("B",)),
        Spec("forget_tempo", _("Forget the tempo")),
        Spec("grid", _("Show the beats"), checkable=True),
        Spec("snap", _("Snap to the beats"), ("G",), checkable=True),
    ),
    _("&Review"): (
        Spec("accept", _("Accept and move on"), ("Return", "Enter"), SEGMENT, "accept", _("Accept")),
        Spec("reject", _("Reject: no code here"), ("X", "Del", "Backspace"), SEGMENT, "reject", _("Reject")),
        Spec("delete_segment", _("Delete the segment"), ("Shift+Del", "Shift+Backspace"), SEGMENT),
        Spec("reopen", _("Mark as not reviewed"), ("U",), SEGMENT),
        Spec("least_confident", _("Go to the least confident"), ("J",)),
        LINE,
        Spec("split", _("Split at the playhead"), ("S",), icon="split", short=_("Split")),
        Spec("merge_next", _("Merge with the next, or the selection"), ("M",), SEGMENT, "merge", _("Merge")),
        Spec("merge_previous", _("Merge with the previous"), ("Shift+M",), SEGMENT),
        LINE,
        Spec("start_earlier", _("Start one frame earlier"), ("Ctrl+Left",), SEGMENT),
        Spec("start_later", _("Start one frame later"), ("Ctrl+Right",), SEGMENT),
        Spec("end_earlier", _("End one frame earlier"), ("Ctrl+Shift+Left",), SEGMENT),
        Spec("end_later", _("End one frame later"), ("Ctrl+Shift+Right",), SEGMENT),
        Spec("echo", _("Make the same correction at the code's other occurrences"), ("E",)),
        LINE,
        Spec("give_code", _("Give the segment another code…"), ("C",), SEGMENT, "code", _("Code")),
        Slot("suggestions", _("Give one of the likeliest codes"), "1 – 9"),
        Spec(
            "move_out",
            _("Move the segment out to a new code"),
            ("Shift+C",),
            SEGMENT,
            "move_out",
            _("Move out"),
        ),
        Spec("segment_note", _("Note on the segment…"), ("N",), SEGMENT, "note", _("Note")),
    ),
    _("&Codes"): (
        Spec("rename_code", _("Rename the code everywhere…"), ("F2",), icon="rename", short=_("Rename")),
        Spec("recolour_code", _("Change the code's colour…"), (), CODE, "colour"),
        Spec("code_note", _("Note on the code…"), ("Shift+N",), CODE, "note"),
        Spec("describe_code", _("Reading, description and group…"), (), CODE),
        Spec("accept_code", _("Accept all of this code"), ("Shift+Return", "Shift+Enter"), CODE, "accept"),
        Spec("merge_codes", _("Merge codes…"), ("Ctrl+M",), CODE, "merge"),
        Spec("delete_code", _("Delete the code"), (), CODE, "reject"),
        Spec("next_occurrence", _("Go to the code's next occurrence"), ("F3",), CODE),
        Spec("play_gallery", _("Play the gallery"), ("P",), icon="play", short=_("Play all"), checkable=True),
    ),
    _("&Blend"): (
        Spec("add_stop", _("Add a pair of stops at the playhead"), ("K",)),
        Spec("remove_stop", _("Remove the nearest pair of stops"), ("Shift+K",)),
        LINE,
        Spec("lay_style", _("Lay a dancer's style on this take…")),
    ),
    _("&Play"): (
        Spec("play", _("Play or pause"), ("Space",), icon="play"),
        Spec("play_segment", _("Play the segment"), ("Shift+Space",)),
        Spec("loop", _("Loop"), ("Ctrl+L",), icon="loop", checkable=True),
        Spec("slower", _("Slower"), ("[",)),
        Spec("faster", _("Faster"), ("]",)),
        LINE,
        Spec("previous_frame", _("Previous frame"), ("Left",)),
        Spec("next_frame", _("Next frame"), ("Right",)),
        Spec("previous_second", _("Back one second"), ("Shift+Left",)),
        Spec("next_second", _("Forward one second"), ("Shift+Right",)),
        Spec("previous_segment", _("Previous segment"), ("Alt+Left",), icon="previous"),
        Spec("next_segment", _("Next segment"), ("Alt+Right",), icon="next"),
        Spec("to_start", _("Go to the start"), ("Home",)),
        Spec("to_end", _("Go to the end"), ("End",)),
        LINE,
        Spec("previous_take", _("Previous take"), ("Ctrl+PgUp",)),
        Spec("next_take", _("Next take"), ("Ctrl+PgDown",)),
    ),
    _("&Music"): (
        Spec("attach_media", _("Attach music or video…")),
        Spec("align_media", _("Line it up with the dance…")),
        Spec("relink_media", _("Find its file…")),
        Spec("detach_media", _("Detach it")),
        LINE,
        Spec("media_beats", _("Take the tempo from the music")),
        Spec("mute_media", _("Mute"), checkable=True),
        Spec("show_video", _("Show the video"), checkable=True),
    ),
    _("&View"): (
        Spec("view_corner", _("From the corner"), ("Ctrl+1",)),
        Spec("view_front", _("From the front"), ("Ctrl+2",)),
        Spec("view_side", _("From the side"), ("Ctrl+3",)),
        Spec("view_back", _("From behind"), ("Ctrl+4",)),
        Spec("view_top", _("From above"), ("Ctrl+5",)),
        LINE,
        Spec("follow", _("Follow the dancer"), ("F",), icon="follow", checkable=True),
        Spec("trails", _("Wrist trails"), ("W",), checkable=True),
        Spec("points", _("Captured points"), checkable=True),
        Spec("left_hand", _("Close-up of the left hand"), ("H",), checkable=True),
        Spec("right_hand", _("Close-up of the right hand"), ("Shift+H",), checkable=True),
        LINE,
        Spec("zoom_in", _("Zoom the timeline in"), ("+", "="), icon="zoom_in"),
        Spec("zoom_out", _("Zoom the timeline out"), ("-",), icon="zoom_out"),
        Spec("zoom_fit", _("Show the whole take"), ("Ctrl+0",)),
        Spec("more_curves", _("Show three principal components"), checkable=True),
        Spec("speed_curve", _("Show the speed curve and its fit"), checkable=True),
        LINE,
        Slot("theme", _("Colours")),
        Slot("language", _("Language / 言語")),
        Spec("next_panel", _("Go to the next panel"), ("F6",), ALWAYS),
    ),
    _("&Help"): (
        Spec("tutorial", _("Tutorial"), (), ALWAYS),
        Spec("manual", _("Manual"), (), ALWAYS),
        Spec("keys", _("See and change the keys…"), ("F1",), ALWAYS),
        Spec("about", _("About Buyo-fu Studio"), (), ALWAYS),
    ),
}
SPECS = {entry.id: entry for entries in MENUS.values() for entry in entries if isinstance(entry, Spec)}
SUGGESTIONS = {f"suggestion_{digit}": str(digit) for digit in range(1, 10)}
SPECS |= {name: Spec(name, digit, (digit,), SEGMENT) for name, digit in SUGGESTIONS.items()}
EXPORT_MENU = tuple(name for name in SPECS if name.startswith(("export_", "picture_")))
TIER_MENU = ("add_tier", "import_tiers", "rename_tier", "text_tier", "remove_tier")
SEGMENT_MENU = (
    *("play_segment", LINE, "accept", "accept_code", "reject", "delete_segment", "reopen", LINE),
    *("split", "merge_next", "merge_previous", "draw", LINE, "give_code", "rename_code", "segment_note"),
    *(LINE, "mark_turn", "carry_turn"),
    *(LINE, "find", "search_library"),
)
