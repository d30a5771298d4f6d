"""A small made-up feature document, as tables that can be saved as text or as a Word file."""

import re
from pathlib import Path
from xml.sax.saxutils import escape

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign.runner import Options, run_campaign
from etcs_orchestrator.importer import read_document
from etcs_orchestrator.scenario.catalogue import parse_scenario

SHARED = Path(__file__).parents[3] / "shared" / "documents"
FEATURES = ("5100400", "4080424")
_EVENT_COLUMNS = ("Description of Events", "I/O", "Interface", "Comments")


def published(feature):
    path = SHARED / f"subset-076-5-2-feature-{feature}.txt"
    if not path.exists():
        pytest.skip("the SUBSET-076 documents are not in ../shared")
    return path


def _states(title, rows):
    return [[title], ["States of ERTMS/ETCS information", "Status/Value", "Description"], *rows]


def _interfaces(title, rows):
    head = ["State of interfaces", "I/O", "Interface", "Comments"]
    return [[title], head, *rows, ["NOT RELEVANT", "-", "BTM", "-"]]


def case(number, title, combinations, start, steps, end, shown=(), tables=(), feature="9990100", left=()):
    return [
        f"Test case {number}",
        [
            ["IDENTIFICATION"],
            ["", "Title", "Unique Number"],
            ["Tested Feature", "A made-up feature", feature],
            ["Test Case of Feature", title, str(number)],
            ["Applicable Mode/Level Combinations", combinations],
            ["Based on Requirements", "ERTMS/ETCS - SRS 3.4.0", "Subset-026-5.10.4.1 b)"],
            ["", "", "Subset-026-5.10.4.4 row L1 column L NTC"],
        ],
        [["METHOD OF TEST"], ["Method", "Watch the display."], ["Constraints", "-"]],
        _states("STARTING CONDITIONS (INTERNAL STATES)", start),
        _interfaces("REQUIRED STARTING CONDITIONS ON INTERFACES", shown),
        [
            ["SEQUENCE OF TEST"],
            ["Step", "Previous", *_EVENT_COLUMNS, "Next", "Test Result"],
            ["", "Levels", "Modes", "", "", "", "", "Levels", "Modes", ""],
            *([str(n), "N/A", "N/A", *step, "N/A", "N/A", "-"] for n, step in enumerate(steps, 1)),
        ],
        *tables,
        _states("END CONDITIONS (INTERNAL STATES)", end),
        _interfaces("END CONDITIONS ON INTERFACES", left),
    ]


def _record(name, values):
    return [f"{name} (NID_MESSAGE_JRU={values}) is recorded", "O", "JRU", "-"]


_UNFITTED = [["ERTMS/ETCS Mode", "4", "UN"], ["ERTMS/ETCS level", "0", "L0"]]
_LEVEL_2 = ["ERTMS/ETCS level", "3", "L2"]
_REQUEST = 'The Level symbol "Acknowledge Level 0 announcement" is displayed'
_ACKNOWLEDGES = 'The driver acknowledges "Level 0 announcement"'
_LATE = "The driver does not acknowledge level transition within acknowledgement time"
_LATE += " [5 seconds] after level transition"
_AUTHORITY = (
    "SA-DATA.Indication with Euroradio Message (NID_MESSAGE=3) containing packet 21, packet 27, packet 80"
)

BLOCKS = [
    *case(
        1,
        "The equipment has switched from L1 to L0, and the driver dawdles",
        "L0: UN",
        _UNFITTED,
        [
            [_REQUEST, "O", "DMI", "Symbol LE07"],
            _record("DMI SYMBOL STATUS", "21; DMI_SYMB_STATUS=<Bit07=1>"),
            [f"NOT {_ACKNOWLEDGES}", "I", "DMI", _LATE],
            ["Service brake commanded", "O", "TIU", "-"],
            [_ACKNOWLEDGES, "I", "DMI", "-"],
            _record("DRIVER’S ACTIONS", "11; M_DRIVERACTIONS=0000 0110"),
            ["Service brake not commanded", "O", "TIU", "-"],
        ],
        _UNFITTED,
        shown=[['The Level symbol "Level 0" is displayed', "O", "DMI", "Symbol LE01"]],
    ),
    *case(
        10,
        "An on-sight area lies <b>ahead</b>: $5 # of 'it'",
        "L2: FS",
        [["ERTMS/ETCS Mode", "0", "FS"], _LEVEL_2],
        [
            [f"{_AUTHORITY} is received", "I", "RTM", "-"],
            _record("MESSAGE FROM RBC", "9"),
            ["Use_FT4060300 to change to OS", "-", "-", "-"],
        ],
        [["ERTMS/ETCS Mode", "1", "OS"], _LEVEL_2],
        tables=[
            [
                ["Step 1: Radio Message 3"],
                ["Variable", "Length", "Value", "Comment"],
                ["NID_MESSAGE", "8", "3", "-"],
                *(["NID_PACKET", "8", number, "-"] for number in ("15", "21", "27", "80")),
                ["D_MAMODE", "15", "FINITE VALUE", "-"],
                ["M_MAMODE", "2", "00", "-"],
                ["L_MAMODE", "15", "700", "-"],
            ]
        ],
    ),
]


def brief(name, combination, end, steps, start=(), tables=(), shown=(), left=(), after=()):
    """A case in one level and mode, as `L1 FS`. A step is `I DMI sentence`, or that and `| a comment`."""
    (feature, number), (level, mode) = name.split("."), combination.split()

    def states(level, mode, more):
        return [row.split("|") for row in (f"ERTMS/ETCS Mode|-|{mode}", f"ERTMS/ETCS level|-|{level}", *more)]

    def rows(lines):
        parts = (f"{line} | -".split(" | ")[:2] for line in lines)
        return [[text.split(" ", 2)[2], *text.split()[:2], comment] for text, comment in parts]

    def table(heading, *variables):
        return [[heading], ["Variable", "Length", "Value", "Comment"], *(row.split("|") for row in variables)]

    ends = states(*f"{level} {end}".split()[-2:], after)
    return case(
        number, "A made-up case", f"{level}: {mode}", states(level, mode, start), rows(steps), ends,
        rows(shown), [table(*one) for one in tables], feature, rows(left),
    )  # fmt: skip


def as_text(blocks=BLOCKS):
    def table(rows):
        return "".join("".join(f"\t{cell}\n" for cell in row) + "\n" for row in rows)

    return "".join(f"{block}\n" if isinstance(block, str) else table(block) for block in blocks)


def blocks_of(text):
    """The headings and rows of an extracted text, in which a blank line ends a row."""
    blocks = []
    for index, part in enumerate(re.split(r"^(Test case \d+)$", text, flags=re.MULTILINE)[1:]):
        rows = [row.split("\n\t") for row in re.split(r"\n{2,}\t", "\n" + part.rstrip("\n"))[1:]]
        blocks.append(rows if index % 2 else part)
    return blocks


def as_word(blocks=BLOCKS):
    # Built as XML, because python-docx takes minutes to fill thousands of cells.
    def paragraphs(text):
        return "".join(f"<w:p><w:r><w:t>{escape(line)}</w:t></w:r></w:p>" for line in text.split("\n"))

    def table(rows):
        cells = ("".join(f"<w:tc>{paragraphs(cell)}</w:tc>" for cell in row) for row in rows)
        grid = "<w:gridCol/>" * max(map(len, rows))
        return (
            f"<w:tbl><w:tblGrid>{grid}</w:tblGrid>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"
        )

    body = "".join(paragraphs(block) if isinstance(block, str) else table(block) for block in blocks)
    document = docx.Document()
    document.element.replace(document.element.body, parse_xml(f"<w:body {nsdecls('w')}>{body}</w:body>"))
    return document


def imported(folder, content):
    path = folder / "document"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_document(path)


def variants(one):
    return parse_scenario(one.text, one.id).variants()


def run(chosen, fault=None):
    with Bench(LabConfig(), in_process=True, fault=fault) as bench:
        return run_campaign(chosen, bench, Options(jobs=1)).runs


def content(scenarios):
    """Without the comments, which hold line numbers."""
    return [[line for line in one.text.splitlines() if not line.startswith("#")] for one in scenarios]
