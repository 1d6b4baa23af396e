"""The public interface as lines of text. At a release, ``python tests/release/interface.py`` prints them to keep."""

import dataclasses
import enum
import inspect
import json
import sys
import typing
from pathlib import Path

import typer
from hydra import compose, initialize_config_dir

import omrnet
from omrnet.batch.jobs import Job
from omrnet.batch.outcomes import Outcome, Status
from omrnet.cli.main import app
from omrnet.export.formats import Format
from omrnet.review.server.app import make_app
from omrnet.training.config import typed

ROOT = Path(omrnet.__file__).parent.parent


def interface():
    return sorted({*_python(), *_command("omrnet", typer.main.get_command(app)), *_summary(), *_routes(), *_config()})


def _python():
    for name in omrnet.__all__:
        yield f"python {name}"
    for call in (omrnet.read, omrnet.Reader.__init__, omrnet.Reader.read, omrnet.Reading.save, omrnet.Reading.load):
        for place, argument in enumerate(inspect.signature(call).parameters.values()):
            position = "" if argument.kind is argument.KEYWORD_ONLY else f" at {place}"
            yield f"python {call.__qualname__}({argument.name}){position}"
    yield from _members(omrnet.Reader)
    yield from _members(omrnet.Reading)
    yield from (f"format {each} {each.ending}" for each in Format)


def _members(kind, within=()):
    """Those of a class of ours, and of every class that its fields hold."""
    for inner in typing.get_args(kind):
        yield from _members(inner, within)
    if kind in within or not (inspect.isclass(kind) and kind.__module__.startswith("omrnet")):
        return
    if issubclass(kind, enum.Enum):
        yield from (f"python {kind.__name__}.{member.name} = {member.value}" for member in kind)
        return
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    yield from (f"python {kind.__name__}.{name}" for name in (*fields, *dir(kind)) if not name.startswith("_"))
    for name in fields:
        yield from _members(typing.get_type_hints(kind)[name], (*within, kind))


def _command(path, command):
    yield f"command {path}"
    for option in command.params:
        for flag in (flag for flag in (*option.opts, *option.secondary_opts) if flag.startswith("-")):
            yield f"command {path} {flag}"
    for name, inner in getattr(command, "commands", {}).items():
        yield from _command(f"{path} {name}", inner)


def _summary():
    line = Outcome(Job((Path("page.png"),), "page"), Status.READ).as_json()
    yield from (f"summary {key}" for key in json.loads(line))
    yield from (f"summary status {status}" for status in Status)


def _routes():
    description = make_app(None).openapi()
    for path, methods in description["paths"].items():
        for method, about in methods.items():
            route = f"route {method.upper()} {path}"
            yield route
            yield from (f"{route} ?{each['name']}" for each in about.get("parameters", ()) if each["in"] == "query")
            for body in about.get("requestBody", {}).get("content", {}).values():
                yield from _body(route, body["schema"], description["components"]["schemas"])


def _body(path, schema, schemas):
    schema = schemas[schema["$ref"].rsplit("/")[-1]] if "$ref" in schema else schema
    for kind, reference in schema.get("discriminator", {}).get("mapping", {}).items():
        yield from _body(f"{path} {kind}", {"$ref": reference}, schemas)
    for name, inner in schema.get("properties", {}).items():
        yield f"{path} .{name}"
        yield from _body(f"{path} .{name}", inner, schemas)


def _config():
    yield from (f"script {file.name}" for file in (ROOT / "scripts").glob("*.py"))
    yield from (f"config {file.parent.name}={file.stem}" for file in (ROOT / "configs").glob("*/*.yaml"))
    with initialize_config_dir(str(ROOT / "configs"), version_base="1.3"):
        settings = dataclasses.asdict(typed(compose("config")))
    for key, value in settings.items():
        yield f"config {key}"
        yield from (f"config {key}.{inner}" for inner in (value if isinstance(value, dict) else ()))


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in interface())
