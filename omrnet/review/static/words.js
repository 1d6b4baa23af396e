// Typing lyrics and chord symbols, and the dialog for the title, the credits and the parts' names.

import { get } from "./api.js";
import { $, html } from "./dom.js";
import { change, inTurn, mend, on, path, select, state } from "./session.js";

const CREDITS = { title: "Title", subtitle: "Subtitle", composer: "Composer", lyricist: "Lyricist", arranger: "Arranger", rights: "Copyright" };
const [lyric, verse, chord, beat] = ["lyric", "verse", "chord", "beat"].map((id) => $(`#${id}`));
const unsent = new Set(); // the fields with typing in them, which a new selection must not wipe

function fill(field, value) {
  if (unsent.has(field)) return;
  field.value = value ?? "";
  if (field === document.activeElement) field.select(); // so that typing replaces it
}

const showLyric = () => fill(lyric, state.symbol?.lyrics[verse.value]);
const showChord = () => fill(chord, state.symbol?.chords.find((each) => Math.abs(each.beat - beat.valueAsNumber) < 0.01)?.text);

function send(field, edit) {
  const text = field.value;
  if (unsent.delete(field)) mend(() => ({ ...edit, text }));
}

const sendLyric = () => send(lyric, { op: "lyric", verse: verse.valueAsNumber || 1 });
const sendChord = () => send(chord, { op: "chord", beat: beat.valueAsNumber || null });

/** Past the rests, and the other heads of a chord. */
async function selectNextNote() {
  const { notes } = state.page;
  const from = state.symbol;
  for (const { symbol } of notes.slice(notes.findIndex((note) => note.symbol === from?.index) + 1)) {
    const next = await get(path(`symbols/${symbol}`));
    if (next.is_note && (next.bar !== from?.bar || next.beat !== from?.beat)) return select(symbol);
  }
  return select(from?.index ?? null);
}

for (const [field, sendIt] of [[lyric, sendLyric], [chord, sendChord]]) {
  field.oninput = () => unsent.add(field);
  field.onblur = sendIt;
  field.onkeydown = ({ key, isComposing }) => {
    if (key === "Escape") {
      unsent.delete(field);
      field.blur();
      (field === lyric ? showLyric : showChord)();
    }
    if (key !== "Enter" || isComposing) return;
    sendIt();
    if (field === lyric) field.value = ""; // the next key begins the next syllable, however soon it comes
    else field.select();
    if (field === lyric) inTurn(selectNextNote).then(() => unsent.has(field) || field.select());
  };
}
verse.oninput = showLyric;
beat.oninput = showChord;

on("selection", () => {
  const { symbol } = state;
  lyric.disabled = verse.disabled = !symbol?.is_note;
  chord.disabled = beat.disabled = !symbol;
  beat.value = symbol ? Number(symbol.beat.toFixed(3)) : "";
  $("#bar-chords").textContent = (symbol?.chords ?? []).map((each) => `${each.text} on ${Number(each.beat.toFixed(2))}`).join(", ");
  showLyric();
  showChord();
});

$("#open-names").onclick = () =>
  inTurn(async () => {
    const bar = state.bar ?? state.page.bars[0]?.index ?? 0;
    const field = (label, value, edit) => {
      const onchange = ({ target }) => inTurn(() => change("edits", { edit: { ...edit, text: target.value } }));
      return html("label", {}, label, html("input", { value, maxlength: 300, autocomplete: "off", onchange }));
    };
    const credits = Object.entries(await get(path(`credits?bar=${bar}`)));
    $("#name-fields").replaceChildren(
      ...credits.map(([name, value]) => field(CREDITS[name], value, { op: "credit", field: name, bar })),
      ...state.work.parts.map((name, place) => field(`Part ${place + 1}`, name, { op: "name", part: place + 1 })),
    );
    $("#pitch-choice").hidden = !state.work.pitch;
    $("#score-pitch").value = state.work.pitch ?? "";
    $("#names").showModal();
    $("#name-fields input").focus();
  });

$("#score-pitch").onchange = ({ target }) => inTurn(() => change("edits", { edit: { op: "pitch", pitch: target.value } }));
