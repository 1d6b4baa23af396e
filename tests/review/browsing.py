"""Finding and clicking the notes of the review page."""

from playwright.sync_api import expect

expect.set_options(timeout=30_000)


def engraved(page, place):
    expect(page.locator("#score")).to_have_attribute("aria-busy", "false")
    return page.locator("#score .notehead").nth(place)


def click(page, element):
    box = element.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
