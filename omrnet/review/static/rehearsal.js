// The panel for practice: the loop, the count-in, the key and the mixer.

import { $, html } from "./dom.js";
import { listVoices } from "./mixer.js";
import { inTurn, on, state, tell } from "./session.js";

const LOOP_BARS = 4; // in a loop that begins at the selection
const INTERVALS = {
  m2: "minor second", M2: "major second", m3: "minor third", M3: "major third", P4: "fourth", A4: "tritone",
  P5: "fifth", m6: "minor sixth", M6: "major sixth", m7: "minor seventh", M7: "major seventh", P8: "octave",
  M9: "major ninth", M13: "major thirteenth",
};
const MAJORS = "C♭ G♭ D♭ A♭ E♭ B♭ F C G D A E B F♯ C♯".split(" ");
const MINORS = "A♭ E♭ B♭ F C G D A E B F♯ C♯ G♯ D♯ A♯".split(" ");
const ends = [$("#loop-first"), $("#loop-last")];
let shown = {}; // the work whose bars are listed

/** The indices of the loop's first and last bar. */
export function chosenLoop() {
  const [first, last] = ends.map(({ value }) => Number(value));
  return $("#loop").checked ? { first, last } : null;
}

export function toggleLoop() {
  $("#loop").click();
}

function showPanel(open) {
  $("#rehearsal").hidden = !open;
  $("#open-rehearsal").setAttribute("aria-expanded", open);
  if (open) inTurn(listVoices);
}

$("#open-rehearsal").onclick = () => showPanel($("#rehearsal").hidden);

$("#loop").onchange = ({ target }) => {
  const [first, last] = ends.map(({ value }) => Number(value));
  const isUnset = first === 0 && last === ends[1].length - 1;
  if (target.checked && state.bar !== null && (isUnset || state.bar < first || state.bar > last)) {
    [ends[0].value, ends[1].value] = [state.bar, Math.min(state.bar + LOOP_BARS, ends[1].length) - 1];
  }
  tell("loop");
};

for (const end of ends) {
  end.onchange = () => {
    if (Number(ends[0].value) > Number(ends[1].value)) ends[0].value = ends[1].value = end.value;
    $("#loop").checked = true;
    tell("loop");
  };
}

for (const select of document.querySelectorAll(".transpose")) {
  const group = (label, options) => html("optgroup", { label }, ...options.map(([value, text]) => new Option(text, value)));
  const steps = (sign, way) => Object.entries(INTERVALS).map(([name, text]) => [sign + name, `${text} ${way}`]);
  const keys = MAJORS.map((key, place) => [key, `to ${key} major, ${MINORS[place]} minor`]);
  select.append(new Option("as printed", ""), group("Up", steps("", "up")), group("Down", steps("-", "down")), group("To a key", keys));
  select.onchange = () => transpose(select.value);
}

function transpose(wish) {
  for (const select of document.querySelectorAll(".transpose")) select.value = wish;
  if (wish === state.transpose) return;
  state.transpose = wish;
  $("#open-rehearsal").classList.toggle("changed", Boolean(wish));
  tell("transpose");
}

on("work", () => {
  const { work } = state;
  if (work?.state !== "ready") return;
  if (work.id !== shown.id) {
    $("#loop").checked = false;
    transpose("");
  }
  if (work.id !== shown.id || `${work.bar_numbers}` !== `${shown.bar_numbers}`) {
    const last = work.bar_numbers.length - 1;
    const values = chosenLoop() ? ends.map(({ value }) => Math.min(value, last)) : [0, last];
    ends.forEach((end, side) => {
      end.replaceChildren(...work.bar_numbers.map((number, index) => new Option(number, index)));
      end.value = values[side];
    });
    tell("loop");
  }
  shown = work;
  if (!$("#rehearsal").hidden) inTurn(() => state.work?.state === "ready" && listVoices());
});
