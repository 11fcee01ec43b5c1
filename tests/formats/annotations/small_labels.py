"""Small synthetic label files. At 10 Hz each has a bow from frame 10 to 20 and a turn from 25 to 40."""

TEXTGRID = '''File type = "ooTextFile"
Object class = "TextGrid"

xmin = 0
xmax = 8
tiers? <exists>
size = 2
item []:
    item [1]:
        class = "IntervalTier"
        name = "Steps"
        xmin = 0
        xmax = 8
        intervals: size = 3
        intervals [1]:
            xmin = 1
            xmax = 2
            text = "bow"
        intervals [2]:
            xmin = 2
            xmax = 2.5
            text = ""
        intervals [3]:
            xmin = 2.5
            xmax = 4
            text = "turn"
    item [2]:
        class = "TextTier"
        name = "Claps"
        xmin = 0
        xmax = 8
        points: size = 1
        points [1]:
            number = 3
            mark = "say ""1"""
'''
FORMS = {
    "elan": "Steps\t\t00:00:01.000\t1.0\t00:00:02.000\t2.0\t00:00:01.000\t1.0\tbow\n"
    "Steps\t\t00:00:02.500\t2.5\t00:00:04.000\t4.0\t00:00:01.500\t1.5\tturn\n",
    "elan in ms": '"#file:///a.mp4 -- offset: 0"\n\nSteps\tHana\t1000\t2000\tbow\t'
    "a.eaf\nSteps\tHana\t2500\t4000\tturn\ta.eaf\n",
    "elan with a header": "Begin Time - hh:mm:ss.ms\tBegin Time - msec\t"
    "End Time - hh:mm:ss.ms\tEnd Time - msec\tSteps\tFile\n"
    "00:00:01.000\t1000\t00:00:02.000\t2000\tbow\ta.eaf\n00:00:02.500\t2500\t"
    "00:00:04.000\t4000\tturn\ta.eaf\n",
    "boris": "Observation id\tSubject\tBehavior\tBehavior type\tStart (s)\tStop (s)\tDuration (s)\n"
    "o\tA\tbow\tSTATE\t1.000\t2.000\t1.000\no\tA\tturn\tSTATE\t2.500\t4.000\t1.500\n",
    "boris events": "Observation id,o\n\nTime,Subject,Behavior,Status\n"
    "1.0,A,bow,START\n2.0,A,bow,STOP\n2.5,A,turn,START\n4.0,A,turn,STOP\n",
    "duration": "開始時間,長さ(ミリ秒),動作\n0:01.0,1000,bow\n0:02.5,1500,turn\n",
    "dancer and movement": "名前,開始,終了,動作\n花子,1.0,2.0,bow\n花子,2.5,4.0,turn\n",
    "fractions": "start_frame,end_frame,label\n9.8,20.250,bow\n25,40.4,turn\n",
    "timecode": "in,out,label\n01:00:01:00,01:00:02:00,bow\n01:00:02:15,01:00:04:00,turn\n",
    "textgrid": TEXTGRID,
    "short textgrid": '"ooTextFile"\n"TextGrid"\n0 8 <exists> 1 ! 7 tiers\n'
    '"IntervalTier" "Steps" 0 8 2\n1 2 "bow"\n2.5 4 "turn"\n',
}
UNCLEAR = "踊りの記録\n番号;手;足;はじまり;おしまい\n1;bow;;1,0;2,0\n2;turn;lift;2,5;4,0\n"
TWO_LANGUAGES = """<ANNOTATION_DOCUMENT><TIME_ORDER>
<TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="1000"/><TIME_SLOT TIME_SLOT_ID="b" TIME_VALUE="2000"/></TIME_ORDER>
{}<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="t" CONTROLLED_VOCABULARY_REF="v"/><CONTROLLED_VOCABULARY CV_ID="v">
<CV_ENTRY_ML CVE_ID="c">
<CVE_VALUE LANG_REF="jpn">礼</CVE_VALUE><CVE_VALUE LANG_REF="eng">bow</CVE_VALUE>
</CV_ENTRY_ML>
</CONTROLLED_VOCABULARY></ANNOTATION_DOCUMENT>""".format(
    "".join(
        f'<TIER TIER_ID="{number}" LINGUISTIC_TYPE_REF="t"><ANNOTATION>'
        f'<ALIGNABLE_ANNOTATION ANNOTATION_ID="a{number}"'
        f' TIME_SLOT_REF1="a" TIME_SLOT_REF2="b"><ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>'
        "</ALIGNABLE_ANNOTATION></ANNOTATION></TIER>\n"
        for number, text in enumerate(["bow", "bow", "礼"])
    )
)
BOTH = [(10, 20, "bow"), (25, 40, "turn")]


def tiers(found):
    return {
        tier.name: [(each.start, each.end, each.text) for each in tier.annotations] for tier in found.tiers
    }
