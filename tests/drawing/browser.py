"""Opens a lesson in the system's Chromium, as a phone with no network would."""

import shutil
from base64 import b64decode
from contextlib import contextmanager

from playwright.sync_api import sync_playwright
from PySide6.QtGui import QImage

from tests.gui.driver import pixels

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PHONE = {"viewport": {"width": 360, "height": 700}, "has_touch": True, "is_mobile": True}
_QUIET = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)
        yield browser
        browser.close()


class Pupil:
    def __init__(self, browser, path, before="", **device):
        self.context = browser.new_context(offline=True, **(PHONE | device))
        self.page = page = self.context.new_page()
        self.requests, self.complaints = [], []
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.on("console", lambda said: said.type == "error" and self.complaints.append(said.text))
        if before:
            page.add_init_script(before)
        page.goto(path.as_uri())

    def __call__(self, expression, argument=None):
        return self.page.evaluate(expression, argument)

    def text(self, selector):
        self.settle()
        return self.page.inner_text(selector)

    def tap(self, *selectors):
        for selector in selectors:
            self.page.tap(selector)

    def settle(self):
        self("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def seek(self, frame):
        self.page.fill("#seek", str(frame))
        self.settle()

    def watch(self, until):
        """The frames that are shown until `until`, an expression in `frames`, holds."""
        return self(
            f"""() => new Promise((done, fail) => {{
                const frames = [];
                setTimeout(() => fail(Error(`still waiting at ${{frames.at(-1)}}`)), 30000);
                (function look() {{
                    frames.push(player.clock.frame);
                    ({until}) ? done(frames) : requestAnimationFrame(look);
                }})();
            }})"""
        )

    def stage(self):
        """The canvas alone, without what lies over it."""
        self.settle()
        address = self("() => (player.draw(), player.canvas.toDataURL())")
        return pixels(QImage.fromData(b64decode(address.partition(",")[2])))
