"""The manual's links lead somewhere, and the messages that it quotes are the engine's."""

import re
import unittest

from engine import SOURCE

PAGES = [*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Manual(unittest.TestCase):
    def test_every_link_has_its_page_and_heading(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors(target))

    def test_troubleshooting_quotes_real_messages(self):
        code = "".join(path.read_text() for path in SOURCE.glob("engine/**/*.c"))
        code = re.sub(r'"\s+"', "", code)
        cells = re.findall(r"^\| (`.*?`) \|", (SOURCE / "docs/troubleshooting.md").read_text(), re.MULTILINE)
        self.assertGreater(len(cells), 30)
        for quoted in re.findall(r"`(.*?)`", "".join(cells)):
            with self.subTest(quoted):
                self.assertTrue(re.search(r"%\S+".join(map(re.escape, quoted.split("..."))), code))
