"""The text and the pictures of a lab report."""

import base64
import struct
import zlib
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path

import numpy as np


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.tags: set[str] = set()
        self.attributes: list[tuple] = []
        self.parts: list[str] = []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = "|".join(self.parts)

    def handle_starttag(self, tag: str, attributes: list) -> None:
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data: str) -> None:
        self.parts += [data.strip()] if data.strip() else []

    def pictures(self) -> Iterator[np.ndarray]:
        for _, source in (pair for pair in self.attributes if pair[0] == "src"):
            png = base64.b64decode(source.removeprefix("data:image/png;base64,"), validate=True)
            width, height = struct.unpack(">II", png[16:24])
            rows = np.frombuffer(zlib.decompress(png[41:-16]), np.uint8).reshape(height, 3 * width + 1)
            yield rows[:, 1:].reshape(height, width, 3)
