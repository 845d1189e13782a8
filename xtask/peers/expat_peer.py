"""Lists the information items of XML documents as expat reads them, one a line.

For each line `xml FORM HEX` it answers `ok HEX` or `error WHY`. In the form `exact`, all that a
document says is listed in its order. The form `loose` has no CDATA marks, and sorts the namespace
declarations of each tag. No handler for external entities is set, so nothing is opened.
"""

import sys
from xml.parsers import expat

HANDLERS = [
    "StartElement", "EndElement", "CharacterData", "Comment", "ProcessingInstruction",
    "StartNamespaceDecl", "StartDoctypeDecl", "EndDoctypeDecl", "NotationDecl",
    "UnparsedEntityDecl", "SkippedEntity",
]


def items(document, is_exact):
    found = []
    parser = expat.ParserCreate(namespace_separator="\x01")
    parser.namespace_prefixes = parser.ordered_attributes = parser.buffer_text = True

    def add(kind, *parts):
        if kind == "StartDoctypeDecl":
            parts = parts[:3]  # The last only tells whether there are brackets.
        if kind == "CharacterData" and found and found[-1][0] == kind:
            parts = (found.pop()[1] + parts[0],)
        at = len(found)
        while not is_exact and kind == "StartNamespaceDecl" and at and found[at - 1][0] == kind:
            if repr(found[at - 1][1]) < repr(parts[0]):
                break
            at -= 1
        found.insert(at, (kind, *parts))

    for kind in HANDLERS + ["StartCdataSection", "EndCdataSection"] * is_exact:
        setattr(parser, kind + "Handler", lambda *parts, kind=kind: add(kind, *parts))
    parser.Parse(document, True)
    return "\n".join(map(ascii, found))


for line in sys.stdin:
    _, form, digits = line.split(" ")
    try:
        print("ok", items(bytes.fromhex(digits), form == "exact").encode().hex(), flush=True)
    except expat.ExpatError as refusal:
        print("error", refusal, flush=True)
