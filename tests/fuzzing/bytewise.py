"""Damage that knows nothing of a file's format: what editors, transfers and disks do."""

PIECES = [
    *(b"\x00", b"\xff", b"\xc3", b"\xef\xbb\xbf", b"\xff\xfe", b"\xed\xa0\x80", b"\x1a", b"\x0c"),
    *(b"\r", b"\n", b"\r\n", b"\t", b" ", b'"', b"'", b",", b";", b"#", b"\\", b"\\u", b":"),
    *(b"[", b"]", b"{", b"}", b"<", b">", b"&", b"-", b".", b"e", b"0", b"9" * 20, b"PK\x03\x04"),
]
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]


def damaged(random, content):
    start = random.randint(0, len(content))
    end = min(len(content), start + random.choice([0, 1, 1, 2, 4, 40]))
    before, piece, after = content[:start], content[start:end], content[end:]
    match random.randrange(7):
        case 0:
            return before
        case 1:
            return before + after
        case 2:
            return before + piece * random.choice([2, 3, 100]) + after
        case 3:
            return before + random.randbytes(len(piece)) + after
        case 4:
            encoding = random.choice(ENCODINGS)
            return content.decode(errors="replace").encode(encoding, errors="replace")
    return before + random.choice(PIECES) + after
