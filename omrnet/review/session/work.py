"""One piece under review: its folder, its drafts, and the way back through them."""

from __future__ import annotations

import logging
import shutil
import threading
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, repeat
from pathlib import Path

from omrnet.errors import DamagedError, EditError, InputError, OmrnetError, as_ours
from omrnet.notation.overrides import Overrides
from omrnet.notation.page import Page
from omrnet.pages.documents import open_document
from omrnet.reader import check_has_music
from omrnet.reading import Reading
from omrnet.result import Arrangement
from omrnet.review.session.arrangements import arrangements_of, rearranged
from omrnet.review.session.drafts import Draft
from omrnet.review.session.saved import CHANGED, SavedReading
from omrnet.review.session.scanned_pages import ScannedPage
from omrnet.review.session.scanner import Scanner
from omrnet.review.session.summaries import Summary
from omrnet.review.session.workers import Scan, scan_all

SOURCES = "sources"
PARTS = "parts"  # an empty file, which says that each source is one player's part
MAX_UNDO = 200
ARRANGED = "This reading keeps the key and the parts that it was saved in. Mend its notes as they are printed."
WORDLESS = "Mending this reading will drop its words, since the server was started with --no-text."


class Work:
    """The folder holds ``sources/N/NAME`` for each input, and the reading, which is saved before an edit shows."""

    def __init__(self, folder: Path, scanner: Scanner) -> None:
        self.folder, self._scanner = folder, scanner
        self.draft = Draft(())
        self.progress: tuple[int, int] | None = (0, 0)  # pages done and their total; None when it is idle
        self.failure = ""
        self.notice = ""
        self.can_mend = True
        self.is_shown = threading.Event()  # a saved reading can be seen and heard before it can be mended
        self.is_open = threading.Event()
        self.is_abandoned = False  # its reading stops at the next page
        self.past: deque[Draft] = deque(maxlen=MAX_UNDO)
        self.future: list[Draft] = []
        self.saved = SavedReading(folder)
        self._opened: tuple[Draft, Reading] | None = None
        self._arrangements: Sequence[Arrangement] = ()
        self._shown: Reading | None = None
        self._lock = threading.Lock()

    @property
    def shown(self) -> Reading:
        """As it is saved, engraved, played and downloaded."""
        return self._shown or self.draft.together

    @property
    def printed(self) -> Reading:
        """As it is mended: in the key of the page, and with all its parts."""
        return self.draft.music if self._arrangements or len(self.draft.players) > 1 else self.shown

    def _reading_of(self, draft: Draft) -> Reading:
        """A saved reading is shown as it was saved, until it is mended."""
        is_as_opened = self._opened and self._opened[0] is draft
        return self._opened[1] if self._opened and is_as_opened else rearranged(draft.together, self._arrangements)

    def scanned_page(self, number: int) -> ScannedPage:
        for scanned in self.draft.scans:
            if scanned.page.number == number:
                return scanned
        raise EditError(f"there is no page {number}")

    def warm_up(self, number: int) -> None:
        """While a page is looked at, do what its first edit would have to."""
        self.scanned_page(number).warm_up()
        with self._lock:
            self.draft.warm_up(number)

    def open(self) -> None:
        """Restore the saved reading, or else read the sources. This takes a second a page."""
        try:
            self._restore(saved) if (saved := self._load()) else self._read()
        except Exception as error:
            if not isinstance(error, OmrnetError):
                logging.getLogger(__name__).exception("%s", self.folder)
            self.failure = str(as_ours(error, name_of(self.folder)))
        self._note_summary()
        self.progress = None
        self.is_shown.set()
        self.is_open.set()

    def _note_summary(self) -> None:
        title = "" if self.failure else self.shown.score.title
        Summary(title=title, failed=bool(self.failure), version=self.draft.version, stamp=self.saved.stamp).save(
            self.folder
        )

    def _load(self) -> Reading | None:
        try:
            return Reading.load(self.saved.file) if self.saved.file.exists() else None
        except DamagedError:
            if not sources_of(self.folder):
                raise
            kept = self.saved.set_aside()
            self.notice = f"The saved reading was damaged, so the pages were read again. It is kept as {kept}."
            return None

    def _read(self) -> None:
        are_parts = (self.folder / PARTS).exists()
        scans = _blank_pages(sources_of(self.folder), players=count(1) if are_parts else repeat(None))
        self.draft = self._drafted([partial(_scanned, blank) for blank in scans])
        if are_parts:
            check_has_music(name_of(self.folder), self.draft.scans)
        self.saved.replace(reading := self.draft.together)
        self._shown = reading

    def _restore(self, saved: Reading) -> None:
        own = {file.parts[-2:]: file for file in sources_of(self.folder)}  # no path in the reading is followed
        files = [own.get(Path(page.file).parts[-2:], self.folder / SOURCES / "missing") for page in saved.pages]
        saved = replace(saved, pages=tuple(replace(p, file=str(f)) for p, f in zip(saved.pages, files, strict=True)))
        known, bare = Summary.of(self.folder), Draft(tuple(map(ScannedPage, saved.pages)))
        if known.version and known.stamp == self.saved.stamp:
            bare = replace(bare, version=known.version)
        self.draft, self._shown = bare, saved
        if not any(check.page for check in saved.score.checks(0)):  # a combined score is not laid out as its pages are
            self.is_shown.set()
        try:
            self.draft = replace(self._drafted([_restoring(page, saved) for page in saved.pages]), version=bare.version)
            self.can_mend = self.draft.reading is not None and len(self.draft.music.symbols) == len(saved.symbols)
        except InputError:
            self.can_mend = False
        if not self.can_mend:
            self.draft = bare
            self.notice = (
                "The pictures of this reading are missing or changed. It can be played and downloaded, not mended."
            )
        else:
            self._arrangements = arrangements_of(saved, self.draft.music.score)
            notices = [ARRANGED] if self._arrangements else []
            notices += [WORDLESS] if _has_words(saved) and not self._scanner.text else []
            self.notice = " ".join(notices)
        self._opened, self._shown = (self.draft, saved), saved

    def _drafted(self, scans: Sequence[Scan]) -> Draft:
        def note(done: int, total: int) -> None:
            if self.is_abandoned:
                raise OmrnetError(f"{name_of(self.folder)}: its reading was stopped")
            self.progress = done, total

        return Draft.of(scan_all(self._scanner, scans, note))

    @property
    def is_stale(self) -> bool:
        """Another server has saved it since."""
        return not (self.progress or self._lock.locked()) and self.saved.was_changed_elsewhere

    def edit(self, version: str, command: Callable[[Draft], tuple[Draft, int | None]]) -> int | None:
        """A command gives the next draft, and the symbol to select."""
        with self._lock:
            self._expect(version)
            draft, selected = command(self.draft)
            self._go_on(draft)
            return selected

    def read_again(self, version: str, number: int, overrides: Overrides) -> None:
        with self._lock:
            self._expect(version)
            scanned = self._scanner.scan(replace(self.scanned_page(number).page, overrides=overrides))
            if not scanned.staves:
                raise EditError(f"page {number}: no music was found with these settings")
            self._go_on(self.draft.with_scan(scanned))

    def order_pages(self, version: str, numbers: Sequence[int]) -> None:
        """The pages that are not named are removed."""
        with self._lock:
            self._expect(version)
            self._go_on(self.draft.with_scans([self.scanned_page(number) for number in dict.fromkeys(numbers)]))

    def add_pages(self, version: str, keep: Callable[[], Sequence[Path]]) -> None:
        """``keep`` stores the files among the sources. If one cannot be read, none is added."""
        with self._lock:
            self._expect(version)
            last, files = max(scanned.page.number for scanned in self.draft.scans), keep()
            player = max(scanned.page.player or 0 for scanned in self.draft.scans)
            try:
                blanks = _blank_pages(files, count(player + 1) if player else repeat(None), last)
                added = scan_all(self._scanner, [partial(_scanned, blank) for blank in blanks], lambda *_: None)
                if error := next((scanned.error for scanned in added if scanned.error), None):
                    raise error
                if not any(scanned.staves for scanned in added):
                    raise EditError(f"{files[0].name}: no music was found")
                self._go_on(self.draft.with_scans([*self.draft.scans, *added]))
            except OmrnetError:
                for file in files:
                    shutil.rmtree(file.parent, ignore_errors=True)
                raise

    def undo(self, version: str) -> int | None:
        """Gives the number of a page that it changed."""
        return self._step(version, self.past, self.future.append)

    def redo(self, version: str) -> int | None:
        return self._step(version, self.future, self.past.append)

    def _step(self, version: str, source: deque[Draft] | list[Draft], keep: Callable[[Draft], None]) -> int | None:
        with self._lock:
            self._expect(version)
            if not source:
                return None
            left = self.draft
            self._take(source[-1])
            source.pop()
            keep(left)
            return next((scanned.page.number for scanned in self.draft.scans if scanned not in left.scans), None)

    def _expect(self, version: str) -> None:
        if self.progress or not self.can_mend:
            raise EditError("this reading cannot be mended now")
        if version != self.draft.version:
            raise EditError(CHANGED)

    def _go_on(self, draft: Draft) -> None:
        left = self.draft
        self._take(draft)
        self.past.extend([left] if left.reading else [])
        self.future.clear()

    def _take(self, draft: Draft) -> None:
        self.saved.replace(reading := self._reading_of(draft))
        self.draft, self._shown, self.failure = draft, reading, ""
        self._note_summary()


def _blank_pages(files: Sequence[Path], players: Iterable[int | None], after: int = 0) -> list[ScannedPage]:
    scans: list[ScannedPage] = []
    for file, player in zip(files, players, strict=False):
        before = after + len(scans)
        try:
            numbers = range(1, open_document(file).page_count + 1)
            scans += [ScannedPage(Page(before + n, str(file), n, 0, 0, 0, player=player)) for n in numbers]
        except InputError as error:
            scans.append(ScannedPage(Page(before + 1, str(file), 1, 0, 0, 0, player=player), error=error))
    return scans


def _restoring(page: Page, saved: Reading) -> Scan:
    symbols = [symbol for symbol in saved.symbols if symbol.page == page.number]
    corrections = [each for each in saved.corrections if each.at.page == page.number]
    return partial(Scanner.restore, page=page, symbols=symbols, corrections=corrections)


def _scanned(blank: ScannedPage, scanner: Scanner) -> ScannedPage:
    try:
        return blank if blank.error else scanner.scan(blank.page)
    except Exception as error:  # noqa: BLE001 - a fault of ours on one page must not cost its book
        return replace(blank, error=as_ours(error, f"{Path(blank.page.file).name}: page {blank.page.in_file}"))


def sources_of(folder: Path) -> list[Path]:
    """A link that leads out of the folder is none."""
    files = sorted(folder.glob(f"{SOURCES}/*/*"))
    return [file for file in files if file.is_file() and file.resolve().is_relative_to(folder.resolve())]


def name_of(folder: Path) -> str:
    return next((file.name for file in sources_of(folder)), "reading")


def _has_words(reading: Reading) -> bool:
    score = reading.score
    return bool(score.title) or any(e.lyrics for part in score.parts for m in part.measures for e in m.events)
