"""The routes under ``/api``. Each is a line or two over a ``Work``."""

from __future__ import annotations

import asyncio
import threading
from functools import partial
from pathlib import Path
from typing import Annotated, BinaryIO
from urllib.parse import quote

from fastapi import APIRouter, BackgroundTasks, Depends, HTTPException, Query, Request, Response, UploadFile
from fastapi.responses import JSONResponse, StreamingResponse
from pydantic import BaseModel, Field, StringConstraints
from starlette.background import BackgroundTask

from omrnet.export.formats import TEMPO_RANGE, Format
from omrnet.export.options import SaveOptions
from omrnet.files import natural_key
from omrnet.notation.drum_kit import Drum
from omrnet.notation.instruments import score_order
from omrnet.notation.overrides import THRESHOLDS, Binarization, Overrides, Rotation
from omrnet.notation.vocabulary import VOCABULARY, family_of
from omrnet.review.commands import Edit, answers, apply
from omrnet.review.commands.edits import CLEFS
from omrnet.review.server.guard import MAX_FILES, MAX_UPLOAD, ManyFilesRoute
from omrnet.review.session import training_data
from omrnet.review.session.summaries import Summary
from omrnet.review.session.work import Work, name_of
from omrnet.review.session.work_folder import WorkFolder
from omrnet.review.views import pages, pictures
from omrnet.review.views.downloads import download_of
from omrnet.review.views.engraving import engrave_page
from omrnet.review.views.pages import Json
from omrnet.review.views.playback import drum_sample, playback_for
from omrnet.review.views.questions import question_view
from omrnet.review.views.symbol_pictures import symbol_pictures

POLL = 0.05  # seconds
BLOCK = 2**20  # bytes of a download

api = APIRouter(prefix="/api", route_class=ManyFilesRoute)


def _work_folder(request: Request) -> WorkFolder:
    work_folder: WorkFolder = request.app.state.work_folder
    return work_folder


TheWorkFolder = Annotated[WorkFolder, Depends(_work_folder)]


def _work(id: str, work_folder: TheWorkFolder) -> Work:
    if work := work_folder.work(id):
        return work
    raise HTTPException(404, "there is no such reading")


AnyWork = Annotated[Work, Depends(_work)]


async def _wait_for(event: threading.Event) -> None:
    """A request that comes while the piece is being read waits, and holds no thread meanwhile."""
    while not event.is_set():
        await asyncio.sleep(POLL)


async def _shown_work(work: AnyWork) -> Work:
    await _wait_for(work.is_shown)
    return work


async def _open_work(work: AnyWork) -> Work:
    await _wait_for(work.is_open)
    return work


ShownWork = Annotated[Work, Depends(_shown_work)]
TheWork = Annotated[Work, Depends(_open_work)]


Level = Annotated[str, StringConstraints(pattern=r"^\d+(:\d+)?=(1|0(\.\d+)?)$")]


class Change(BaseModel):
    """``version`` is that of the draft on the sender's screen."""

    version: str


class Mend(Change):
    edit: Edit


class ReadAgain(Change):
    rotation: Rotation | None = None
    binarization: Binarization | None = None
    threshold: float | None = Field(None, ge=THRESHOLDS[0], le=THRESHOLDS[1])


class Answering(Change):
    """The place of the question among those left, and of the answer: 0 says that the bar is right."""

    question: int = Field(0, ge=0)
    answer: int = Field(ge=0)


class Ordering(Change):
    pages: list[int] = Field(min_length=1)


class Pages(BaseModel):
    pages: list[int]


@api.get("/choices")
def choices() -> Json:
    classes = [{"name": name, "label": pages.label_of(name), "family": family_of(name)} for name in VOCABULARY]
    return {"classes": classes, "clefs": list(CLEFS), "max_upload": MAX_UPLOAD, "max_files": MAX_FILES}


@api.get("/pictures")
def show_pictures() -> Response:
    return JSONResponse(symbol_pictures())


@api.get("/drums/{drum}")
def sound_drum(drum: Drum) -> Response:
    return Response(drum_sample(drum), media_type="audio/wav")


@api.get("/works")
def list_works(work_folder: TheWorkFolder) -> list[Json]:
    return [
        {"id": f.name, "name": name_of(f), "changed": f.stat().st_mtime}
        | Summary.of(f).model_dump(include={"title", "failed"})
        for f in work_folder.folders()
    ]


@api.post("/works")
def upload(files: list[UploadFile], work_folder: TheWorkFolder, combine: bool = False) -> Json:
    """Begin to read the files as one score: its pages, or with `combine` its parts. Gives the `id` of the work."""
    named = sorted(_in_order(files), key=lambda file: score_order(file[0])) if combine else _in_order(files)
    return {"id": work_folder.add(named, combine)}


def _in_order(files: list[UploadFile]) -> list[tuple[str, BinaryIO]]:
    named = [(file.filename or "page", file.file) for file in files]
    return sorted(named, key=lambda file: natural_key(Path(file[0])))


@api.get("/works/{id}")
def show_work(work: AnyWork, early: bool = False) -> Json:
    """Its `state` is `busy`, with the pages `done` of a `total`; then `ready`, or `failed` with an `error`."""
    return pages.work_view(work, early)


@api.delete("/works/{id}")
def delete_work(id: str, work_folder: TheWorkFolder) -> Json:
    work_folder.remove(id)
    return {}


@api.get("/works/{id}/pages/{number}")
def show_page(work: ShownWork, number: int, afterwards: BackgroundTasks) -> Response:
    afterwards.add_task(work.warm_up, number)
    return JSONResponse(pages.page_view(work.printed, work.scanned_page(number).page))


@api.get("/works/{id}/pages/{number}/image")
def show_image(work: ShownWork, number: int) -> Response:
    return Response(pictures.original(work.scanned_page(number).page), media_type="image/jpeg")


@api.get("/works/{id}/pages/{number}/score")
def show_score(work: ShownWork, number: int, transpose: str | None = None) -> Response:
    reading = work.printed if len(work.draft.players) > 1 else work.shown
    return Response(engrave_page(reading.arranged(transpose=transpose), number), media_type="image/svg+xml")


@api.get("/works/{id}/pages/{number}/stages/{name}")
def show_stage(work: TheWork, work_folder: TheWorkFolder, number: int, name: str) -> Response:
    if picture := pictures.stages(work_folder.scanner, work.scanned_page(number).page).get(name):
        return Response(picture, media_type="image/jpeg")
    raise HTTPException(404, "the page did not reach that stage")


@api.post("/works/{id}/pages/{number}/read")
def read_again(work: TheWork, number: int, asked: ReadAgain) -> Json:
    work.read_again(asked.version, number, Overrides(asked.rotation, asked.binarization, asked.threshold))
    return pages.work_view(work)


@api.get("/works/{id}/symbols/{index}")
def show_symbol(work: ShownWork, index: int) -> Json:
    return pages.symbol_view(work.printed, index)


@api.get("/works/{id}/credits")
def show_credits(work: TheWork, bar: Annotated[int, Query(ge=0)] = 0) -> Json:
    return pages.credits_view(work.printed.score, bar)


@api.get("/works/{id}/voices")
def list_voices(work: ShownWork) -> list[Json]:
    return pages.voices_view(work.shown.score)


@api.post("/works/{id}/edits")
def mend(work: TheWork, asked: Mend) -> Json:
    selected = work.edit(asked.version, partial(apply, edit=asked.edit))
    return pages.work_view(work) | {"selected": selected}


@api.get("/works/{id}/questions/{place}")
def ask(work: TheWork, place: int) -> Json:
    return question_view(work.draft, place)


@api.post("/works/{id}/answers")
def answer(work: TheWork, asked: Answering) -> Json:
    work.edit(asked.version, partial(answers.take, place=asked.question, choice=asked.answer))
    return pages.work_view(work)


@api.post("/works/{id}/order")
def order_pages(work: TheWork, asked: Ordering) -> Json:
    work.order_pages(asked.version, asked.pages)
    return pages.work_view(work)


@api.post("/works/{id}/pages")
def add_pages(id: str, work: TheWork, work_folder: TheWorkFolder, files: list[UploadFile], version: str) -> Json:
    work.add_pages(version, partial(work_folder.keep_more, id, _in_order(files)))
    return pages.work_view(work)


@api.post("/works/{id}/undo")
def undo(work: TheWork, asked: Change) -> Json:
    changed = work.undo(asked.version)
    return pages.work_view(work) | {"changed_page": changed}


@api.post("/works/{id}/redo")
def redo(work: TheWork, asked: Change) -> Json:
    changed = work.redo(asked.version)
    return pages.work_view(work) | {"changed_page": changed}


@api.get("/works/{id}/playback")
def playback(work: ShownWork, transpose: str | None = None, page: int | None = None) -> Response:
    return JSONResponse(playback_for(work, transpose, page))


@api.get("/works/{id}/download/{format}")
def download(
    work: TheWork,
    format: Format,
    request: Request,
    tempo: Annotated[float | None, Query(ge=TEMPO_RANGE[0], le=TEMPO_RANGE[1])] = None,
    transpose: str | None = None,
    part: Annotated[list[str] | None, Query()] = None,
    split: bool = False,
    each_part: bool = False,
    level: Annotated[list[Level] | None, Query(description="Of a part or voice in the sound, as `1:2=0.5`")] = None,
    first: Annotated[int | None, Query(description="The number of a passage's first bar")] = None,
    last: int | None = None,
    count_in: bool = False,
) -> Response:
    """The score as a file, as soon as it has been read. Several files come in a ZIP archive."""
    levels = tuple((voice, float(share)) for voice, _, share in (each.partition("=") for each in level or ()))
    bars = None if first is None else (first, first if last is None else last)
    options = SaveOptions(
        tempo, transpose, tuple(part or ()), request.app.state.soundfont, bars=bars, levels=levels, count_in=count_in
    )
    name, content = download_of(work.shown, Path(name_of(work.folder)).stem, format, options, split, each_part)
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    blocks = iter(partial(content.read, BLOCK), b"")
    return StreamingResponse(blocks, 200, headers, "application/octet-stream", BackgroundTask(content.close))


@api.post("/works/{id}/training-data")
def save_training_data(work: TheWork, work_folder: TheWorkFolder, asked: Pages) -> Json:
    folder = work_folder.root / training_data.FOLDER
    saved = training_data.save_pages(folder, work.folder.name, map(work.scanned_page, set(asked.pages)))
    return {"saved": saved, "folder": str(folder)}
