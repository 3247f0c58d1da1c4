"""As much of MODFLOW's input syntax as it takes to follow file names and to add a package."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

WORD = re.compile(r"""'([^'\r\n]*)'|"([^"\r\n]*)"|([^\s,]+)""")
LINE = re.compile(r"[^\r\n]+")
COMMENT = ("#", "!", "//")


@dataclass(frozen=True)
class Word:
    text: str
    """Without its quotes."""
    start: int
    end: int


@dataclass(frozen=True)
class Entry:
    """A line within a block."""

    block: str
    block_start: int
    words: list[Word]

    @property
    def keyword(self) -> str:
        return self.words[0].text.upper()

    def word(self, place: int) -> str:
        return self.words[place].text if place < len(self.words) else ""


def read_text(path: Path) -> str:
    """Bytes that are not UTF-8, and line endings, survive `write_text`."""
    return path.read_bytes().decode(errors="surrogateescape")


def write_text(path: Path, text: str) -> None:
    path.write_bytes(text.encode(errors="surrogateescape"))


def words_between(text: str, start: int, end: int) -> list[Word]:
    """The words of one line, up to any comment."""
    words = []
    for match in WORD.finditer(text, start, end):
        if match[0].startswith(COMMENT):
            break
        words.append(Word(match[match.lastindex or 0], *match.span()))
    return words


def entries(text: str) -> Iterator[Entry]:
    block, block_start = "", 0
    for line in LINE.finditer(text):
        words = words_between(text, *line.span())
        if not words:
            continue
        entry = Entry(block, block_start, words)
        if entry.keyword in ("BEGIN", "END"):
            block, block_start = entry.word(1).upper() if entry.keyword == "BEGIN" else "", line.start()
        elif block:
            yield entry


def replace_words(text: str, changes: dict[Word, str]) -> str:
    pieces, done = [], 0
    for word in sorted(changes, key=lambda word: word.start):
        new = changes[word]
        pieces += [text[done : word.start], f"'{new}'" if re.search(r"[\s,]", new) else new]
        done = word.end
    return "".join([*pieces, text[done:]])


def append_to_block(text: str, block: str, line: str) -> str:
    """Adds the block too, at the end, if there is none."""
    if end := re.search(rf"(?im)^[ \t]*END[ \t]+{block}\b", text):
        return f"{text[: end.start()]}  {line}\n{text[end.start() :]}"
    return f"{text}\nBEGIN {block}\n  {line}\nEND {block}\n"
