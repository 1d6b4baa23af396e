// The controls for dynamics, words, hairpins, octave lines, systems, and a bar typed afresh.

import { $ } from "./dom.js";
import { change, inTurn, mend, on, state } from "./session.js";

const HAVE_TEXT = ["dynamic", "words", "rehearsal"];
const [kind, text] = [$("#mark-kind"), $("#mark")];

function showMark() {
  const marks = state.symbol?.marks ?? {};
  text.hidden = !HAVE_TEXT.includes(kind.value);
  text.value = marks[kind.value] ?? "";
  $("#mark-toggle").hidden = !text.hidden;
  $("#mark-toggle").setAttribute("aria-pressed", kind.value in marks);
}

export const typeMark = () => inTurn(() => (text.hidden ? $("#mark-toggle").focus() : text.select()));

kind.onchange = showMark;
text.onchange = ({ target: { value } }) => mend(() => ({ op: "mark", mark: kind.value, text: value }));
$("#mark-toggle").onclick = () => mend(({ marks }) => ({ op: "mark", mark: kind.value, on: !(kind.value in marks) }));

let lineStart = null; // the octave line whose last note is being chosen

$("#octaves").onchange = ({ target }) => {
  const octaves = Number(target.value);
  target.value = "";
  target.blur();
  if (octaves) lineStart = { op: "octaves", octaves, symbol: state.symbol.index };
  else mend(() => ({ op: "octaves", octaves }));
  $("#octaves-end").hidden = !lineStart;
};

export const endOctaveLine = () =>
  inTurn(async () => {
    const edit = lineStart;
    dropOctaveLine();
    if (edit && state.symbol) await change("edits", { edit: { ...edit, until: state.symbol.index } });
  });

function dropOctaveLine() {
  lineStart = null;
  $("#octaves-end").hidden = true;
}

$("#octaves-end").onclick = endOctaveLine;
$("#system-join").onclick = () => mend(() => ({ op: "system", begins: false }));
$("#system-part").onclick = () => mend(() => ({ op: "system", begins: true }));

/** With no symbol selected, it is the bar's doubtful staff. */
function chosenStaff() {
  const staves = state.page.bars.find(({ index }) => index === state.bar).staves;
  return state.symbol?.staff ?? 1 + Math.max(0, staves.findIndex(({ doubts }) => doubts.length));
}

$("#typed-bar").onkeydown = ({ key, target: { value } }) => {
  if (key === "Enter") inTurn(() => change("edits", { edit: { op: "type", bar: state.bar, staff: chosenStaff(), text: value } }));
};

on("work", dropOctaveLine);
on("selection", () => {
  for (const id of ["mark-kind", "mark", "mark-toggle", "system-join", "system-part"]) $(`#${id}`).disabled = !state.symbol;
  $("#octaves").disabled = !state.symbol?.is_event;
  $("#typed-bar").disabled = state.bar === null;
  showMark();
});
