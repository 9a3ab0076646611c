"""The manual in the app."""

from desktop import wait_for
from harness import WindowTest


class Manual(WindowTest):
    def setUp(self):
        super().setUp()
        self.app = self.start()
        self.app.find("Tube", "button")
        self.app.press("F1")
        self.app.enter_dialog()

    def test_a_link_leads_to_its_page(self):
        self.app.click_at(self.app.place(self.app.find("2-D models", "label"), 0.05))
        page = self.app.find("Choosing supports and loads", "list item")
        wait_for(lambda: page.has("selected"), "the link's page")

    def test_a_search_leaves_the_pages_that_have_the_words(self):
        top = self.app.find("Where to find what", "list item").box[1]
        page = self.app.find("Contact and cracks", "list item")
        self.app.type("Barber's ROD")
        wait_for(lambda: page.box[1] == top, "the page to come first")
        self.app.click_at(self.app.place(page))
        self.app.find("Heat across a contact", "label")
