// The download dialog, with "Save as training data".

import { post, request } from "./api.js";
import { $, html, plural } from "./dom.js";
import { labelOf, levels, listVoices, soloed } from "./mixer.js";
import { chosenTempo } from "./player.js";
import { chosenLoop } from "./rehearsal.js";
import { inTurn, path, query, state } from "./session.js";

const FORMATS = {
  musicxml: ["MusicXML", "for notation programs"],
  mxl: ["MXL", "the same, compressed"],
  pdf: ["PDF", "engraved again, to print"],
  midi: ["MIDI", "for sequencers"],
  mp3: ["MP3", "to listen to"],
  wav: ["WAV", "uncompressed sound"],
  mei: ["MEI", "for digital editions"],
  kern: ["Kern", "for Humdrum’s tools"],
  abc: ["ABC", "for tune books"],
  braille: ["Braille", "a .brf file, to emboss"],
  report: ["Report", "bar by bar, in words"],
  overlay: ["Overlay", "your page, marked up"],
  json: ["JSON", "the whole reading"],
  table: ["Table", "a row for each symbol"],
  guido: ["GUIDO", "the notes as text"],
};
const SOUNDS = ["midi", "mp3", "wav"];
const KEPT = 60_000; // milliseconds, for the browser to save a file

/** What Rehearse is set to, each with its words and its fields. */
function rehearsed() {
  const loop = chosenLoop();
  const [first, last] = loop ? [loop.first, loop.last].map((index) => state.work.bar_numbers[index]) : [];
  return [
    levels().length && ["the mix", levels().map((level) => ["level", level])],
    loop && state.work.pieces === 1 && [`bars ${first} to ${last}`, [["first", `${first}`], ["last", `${last}`]]],
    $("#count-in").checked && ["a count-in", [["count_in", "true"]]],
  ].filter(Boolean);
}

/** The options are the dialog's fields, by their names. The mix takes the place of a choice of parts. */
function addressOf(format) {
  const practice = SOUNDS.includes(format) && $("#rehearsed input").checked ? rehearsed().flatMap(([, fields]) => fields) : [];
  const isMixed = practice.some(([name]) => name === "level");
  const fields = [...new FormData($("#download-options"))].filter(([name]) => !(isMixed && ["part", "each_part"].includes(name)));
  return path(`download/${format}`) + query([...fields, ...practice]);
}

/** It is fetched first, so that a refusal is shown and not saved. */
async function download(event, format) {
  event.preventDefault();
  $("#download-note").textContent = "Preparing…";
  try {
    const response = await request(addressOf(format));
    const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    html("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEPT);
    $("#download-note").textContent = "";
  } catch (error) {
    $("#download-note").textContent = error.message;
  }
}

function showFormats() {
  const link = ([format, [name, use]]) =>
    html("a", { class: "button", href: `api/${addressOf(format)}`, download: "", onclick: (event) => download(event, format) }, html("strong", {}, name), html("small", {}, use));
  $("#formats").replaceChildren(...Object.entries(FORMATS).map(link));
}

$("#download-options").onchange = showFormats;

$("#open-download").onclick = () =>
  inTurn(async () => {
    const voices = await listVoices();
    const box = (voice) => {
      const name = voice.is_voice && !voice.name ? `${labelOf(voices.find(({ part }) => part === voice.part))}, ${labelOf(voice).toLowerCase()}` : labelOf(voice);
      return html("label", {}, html("input", { type: "checkbox", name: "part", value: voice.number, ...(soloed().includes(voice.number) ? { checked: "" } : {}) }), name);
    };
    const tempo = chosenTempo();
    $("#practice").hidden = $("#practice input").disabled = !tempo || tempo === Math.round(state.work.tempo);
    $("#practice input").value = tempo;
    $("#practice span").textContent = `Sound at the practice tempo, ${tempo}`;
    $("#rehearsed").hidden = !rehearsed().length;
    $("#rehearsed span").textContent = `Sound as it is rehearsed: ${rehearsed().map(([words]) => words).join(", ")}`;
    $("#each-part").hidden = $("#each-part input").disabled = $("#only").hidden = voices.length < 2;
    $("#only .row").replaceChildren(...voices.map(box));
    showFormats();
    $("#taught").textContent = $("#download-note").textContent = "";
    $("#teach").disabled = !state.work.can_mend;
    $("#download").showModal();
    $("#formats a").focus();
  });

$("#teach").onclick = async () => {
  const pages = state.work.pages.filter(({ number, mended }) => mended || number === state.page.number).map(({ number }) => number);
  $("#taught").textContent = await post(path("training-data"), { pages }).then(
    ({ saved, folder }) => `Saved ${plural(saved, "page")}. To train: python scripts/train.py data=yolo data.root="${folder}"`,
    (error) => error.message,
  );
};
