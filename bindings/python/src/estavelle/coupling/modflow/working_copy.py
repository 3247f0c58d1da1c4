"""A copy of a simulation's input, from which MODFLOW can reach none of the user's files."""

import os
import re
import shutil
from itertools import pairwise
from pathlib import Path, PurePosixPath

from ...errors import EstavelleError
from .input_text import Word, entries, read_text, replace_words, words_between, write_text

SIMULATION_FILE = "mfsim.nam"
MARKER = "estavelle-working-copy.txt"
FILE_KEYWORDS = ("FILEIN", "OPEN/CLOSE", "FILEOUT")
LINE_WITH_FILE = re.compile(rf"(?im)^.*?(?:{'|'.join(FILE_KEYWORDS)}).*")
BLOCKS_OF_FILES = ("TIMING", "MODELS", "EXCHANGES", "SOLUTIONGROUP", "PACKAGES")
"""In a name file, each line of these gives a type and then a file."""


class WorkingCopy:
    """Holds the files that mfsim.nam leads to. Those outside its folder, read or written, move inside."""

    def __init__(self, source: Path, folder: Path) -> None:
        if not (source / SIMULATION_FILE).is_file():
            raise EstavelleError(
                "invalid_model",
                f"{source} has no {SIMULATION_FILE}. Give the folder of a MODFLOW 6 simulation.",
            )
        is_taken = folder.exists() and not (folder / MARKER).exists() and any(folder.iterdir())
        if is_taken or folder.resolve() == source.resolve():
            raise EstavelleError(
                "invalid_value",
                f"{folder} holds other files, which the working copy could overwrite. Give a new folder.",
            )
        self.folder = folder
        self.keywords: set[str] = set()
        """Those that come before a FILEIN anywhere, such as TS6."""
        self._source = source
        self._moved: dict[str, str] = {}
        self._copied: set[str] = set()
        folder.mkdir(parents=True, exist_ok=True)
        (folder / MARKER).write_text(f"A copy of {source}, which the next coupled run overwrites.\n", "utf-8")
        self._copy(SIMULATION_FILE, "", is_name_file=True)

    def _copy(self, name: str, named_in: str, is_name_file: bool = False) -> str:
        """Returns the file's name in the copy."""
        inside = self._make_room(name)
        if inside in self._copied:
            return inside
        self._copied.add(inside)
        original, copy = self._source / name.replace("\\", "/"), self.folder / inside
        if not original.is_file():
            raise EstavelleError(
                "invalid_model", f"{named_in} names {name}, but there is no file {original}."
            )
        if original.resolve().is_relative_to(self.folder.resolve()):
            raise EstavelleError(
                "invalid_value",
                f"{original} is input, and lies in the working copy's folder. Give a new folder.",
            )
        with original.open("rb") as file:
            is_binary = b"\0" in file.read(1024)
        if is_binary:
            shutil.copyfile(original, copy)
        else:
            text = read_text(original)
            names = self._follow_keywords(text, name) | (
                self._follow_names(text, name) if is_name_file else {}
            )
            write_text(
                copy, replace_words(text, {word: new for word, new in names.items() if new != word.text})
            )
        return inside

    def _follow_names(self, text: str, name: str) -> dict[Word, str]:
        names = {}
        for entry in entries(text):
            if entry.word(1) and entry.block in BLOCKS_OF_FILES and entry.keyword.endswith("6"):
                names[entry.words[1]] = self._copy(entry.word(1), name, is_name_file=entry.block == "MODELS")
            elif entry.word(1) and entry.keyword == "LIST":
                names[entry.words[1]] = self._make_room(entry.word(1))
        return names

    def _follow_keywords(self, text: str, name: str) -> dict[Word, str]:
        names: dict[Word, str] = {}
        capitals = text.upper()
        if not any(keyword in capitals for keyword in FILE_KEYWORDS):  # Far quicker on a large array.
            return names
        for line in LINE_WITH_FILE.finditer(text):
            words = words_between(text, *line.span())
            for keyword, file in pairwise(words):
                if keyword.text.upper() == "FILEOUT":
                    names[file] = self._make_room(file.text)
                elif keyword.text.upper() in FILE_KEYWORDS:
                    self.keywords.add(words[0].text.upper())
                    names[file] = self._copy(file.text, name)
        return names

    def _make_room(self, name: str) -> str:
        """Returns the name that a file has in the copy, whose subfolder then exists."""
        path = PurePosixPath(os.path.normpath(name.replace("\\", "/")).replace("\\", "/"))
        inside = str(path)
        if path.is_absolute() or inside.startswith("../") or ":" in inside:
            inside = self._moved.setdefault(inside, f"outside/{len(self._moved) + 1}-{path.name}")
        (self.folder / inside).parent.mkdir(parents=True, exist_ok=True)
        return inside
