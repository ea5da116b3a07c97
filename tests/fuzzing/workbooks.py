"""Changes to a workbook: in its cells, in the XML of any part, and in the archive around them."""

import re
from copy import deepcopy
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile

from tests.fuzzing.bytewise import damaged
from tests.fuzzing.structured import FIELDS
from tests.fuzzing.values import NUMBERS, any_text, rearrange

SHEET = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
ATTRIBUTES = [
    *("A1", "A0", "B2", "XFD1048576", "A99999999999", "A1:XFD1048576", "A2:B3", "B3:A2", "ZZZZ1"),
    *("s", "n", "b", "e", "d", "str", "inlineStr", "hidden", "rId1", "/xl/workbook.xml", "../.."),
    *("14", "22", "46", "[h]:mm", "0%"),
]
ZIP_HEADERS = re.compile(rb"PK(\x03\x04|\x01\x02|\x05\x06)")


def mutated_workbook(random, content):
    if random.random() < 0.1:
        return _with_a_damaged_header(random, content)
    parts = _unpacked(content)
    names = [name for name in parts if "theme" not in name and name.endswith((".xml", ".rels"))]
    sheets = [name for name in names if b"<c " in parts[name]]
    name = random.choice(names)
    match random.randrange(10):
        case 0:
            parts[name] = damaged(random, parts[name])
        case 1:
            parts[random.choice(names)] = parts.pop(name)
        case 2 | 3 | 4:
            parts[name] = _edited(random, parts[name], _change_element)
        case _:
            name = random.choice(sheets)
            parts[name] = _edited(random, parts[name], _change_cell)
    return _packed(parts)


def mutated_archive(random, content):
    """For the workbooks whose parts are not those of .xlsx."""
    parts = _unpacked(content)
    name = random.choice([name for name in parts if name.endswith((".bin", "content.xml"))])
    if name.endswith(".xml") and random.random() < 0.7:
        numbers = list(re.finditer(rb'(?<=")[\d.]+(?=")|(?<=<text:p>)[^<]+', parts[name]))
        found, text = random.choice(numbers), random.choice(NUMBERS).encode()
        parts[name] = parts[name][: found.start()] + text + parts[name][found.end() :]
    else:
        parts[name] = damaged(random, parts[name])
    return _packed(parts)


def _unpacked(content):
    with ZipFile(BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _packed(parts):
    packed = BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()


def _with_a_damaged_header(random, content):
    header = random.choice([match.start() for match in ZIP_HEADERS.finditer(content)])
    place, size = header + random.randrange(4, 46), random.choice([1, 2, 4])
    field = random.choice([b"\x00" * size, b"\xff" * size, random.randbytes(size)])
    return content[:place] + field + content[place + size :]


def _edited(random, part, change):
    root = ElementTree.fromstring(part)
    for _ in range(random.choice([1, 1, 2, 4])):
        change(random, root)
    return ElementTree.tostring(root)


def _change_element(random, root):
    element = random.choice(list(root.iter()))
    value = random.choice([any_text(random), random.choice(ATTRIBUTES)])
    name = random.choice([*element.attrib, None])
    match random.randrange(4), name:
        case 0, _:
            children = list(element)
            rearrange(random, children)
            element[:] = map(deepcopy, children)
        case _, None:
            element.text = value
        case 1, _:
            del element.attrib[name]
        case _:
            element.set(name, value)


def _change_cell(random, root):
    cells = list(root.iter(f"{SHEET}c"))
    cell, other = random.choice(cells), random.choice(cells)
    if random.random() < 0.3:
        cell[:], cell.attrib = map(deepcopy, other), other.attrib | {"r": cell.get("r")}
        return
    cell[:] = []
    cell.set("t", kind := random.choice(["n", "n", "inlineStr", "inlineStr", "b", "e", "d", "s"]))
    if kind == "inlineStr":
        text = ElementTree.SubElement(ElementTree.SubElement(cell, f"{SHEET}is"), f"{SHEET}t")
        text.text = random.choice([any_text(random), random.choice(FIELDS)])
        return
    if random.random() < 0.1:
        ElementTree.SubElement(cell, f"{SHEET}f").text = "1+1"
    if random.random() < 0.8:
        value = random.choice(NUMBERS) if kind == "n" else any_text(random)
        ElementTree.SubElement(cell, f"{SHEET}v").text = value
