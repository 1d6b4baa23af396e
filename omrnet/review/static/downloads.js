// The download dialog, with "Save as training data".

import { post } from "./api.js";
import { $, html, plural } from "./dom.js";
import { chosenTempo } from "./player.js";
import { inTurn, path, state } from "./session.js";

const FORMATS = {
  musicxml: ["MusicXML", "for notation programs"],
  mxl: ["MXL", "the same, compressed"],
  midi: ["MIDI", "at the tempo you set"],
  mp3: ["MP3", "to listen to"],
  wav: ["WAV", "uncompressed sound"],
  report: ["Report", "bar by bar, in words"],
  overlay: ["Overlay", "your page, marked up"],
  json: ["JSON", "the whole reading"],
  table: ["Table", "a row for each symbol"],
  guido: ["GUIDO", "the notes as text"],
};

$("#open-download").onclick = () =>
  inTurn(() => {
    const query = chosenTempo() ? `?tempo=${chosenTempo()}` : "";
    const link = ([format, [name, use]]) =>
      html("a", { class: "button", href: `api/${path(`download/${format}`)}${query}`, download: "" }, html("strong", {}, name), html("small", {}, use));
    $("#formats").replaceChildren(...Object.entries(FORMATS).map(link));
    $("#taught").textContent = "";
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
