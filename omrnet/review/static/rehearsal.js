// The panel for practice: the loop, the count-in, the key and the mixer.

import { $, html } from "./dom.js";
import { listVoices, soloed } from "./mixer.js";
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

/** The index at which each bar begins. One that a line break or a repeat sign splits has two. */
const barStarts = () => state.work.bar_numbers.map((_, index) => index).filter((index) => !state.work.split_bars.includes(index));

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
  const isUnset = first === 0 && last === state.work.bar_numbers.length - 1;
  if (target.checked && state.bar !== null && (isUnset || state.bar < first || state.bar > last)) {
    const starts = barStarts();
    const place = starts.findLastIndex((index) => index <= state.bar);
    [ends[0].value, ends[1].value] = [starts[place], (starts[place + LOOP_BARS] ?? state.work.bar_numbers.length) - 1];
  }
  tell("loop");
};

for (const end of ends) {
  end.onchange = () => {
    if (ends[0].selectedIndex > ends[1].selectedIndex) ends[0].selectedIndex = ends[1].selectedIndex = end.selectedIndex;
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
  tell("transpose");
}

/** The button says what is on, since the panel may be closed. */
function showSettings() {
  const settings = [chosenLoop() && "loop", soloed().length && "solo", state.transpose && "transposed"].filter(Boolean);
  $("#open-rehearsal").dataset.on = settings.join(", ");
  $("#open-rehearsal").classList.toggle("changed", settings.length > 0);
}

for (const name of ["loop", "mix", "transpose"]) on(name, showSettings);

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
      const starts = barStarts();
      const indices = side ? [...starts.slice(1), last + 1].map((index) => index - 1) : starts;
      end.replaceChildren(...indices.map((index, place) => new Option(work.bar_numbers[starts[place]], index)));
      end.value = indices.find((index) => index >= values[side]) ?? indices.at(-1);
    });
    tell("loop");
  }
  shown = work;
  if (!$("#rehearsal").hidden) inTurn(() => state.work?.state === "ready" && listVoices());
});
