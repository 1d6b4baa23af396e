// The controls that mend the selected symbol.

import { choices } from "./api.js";
import { $, html, plural } from "./dom.js";
import { chosenClass, pictureOf } from "./palette.js";
import { setPlacing } from "./scan.js";
import { change, inTurn, mend, on, state } from "./session.js";

const VALUES = [["Whole", "whole", -2], ["HalfUp", "half", -1], ["QuarterUp", "quarter", 0], ["8thUp", "eighth", 1], ["16thUp", "16th", 2], ["32ndUp", "32nd", 3], ["64thUp", "64th", 4]];
const ACCIDENTALS = [["DoubleFlat", "double flat", -2], ["Flat", "flat", -1], ["Natural", "natural", 0], ["Sharp", "sharp", 1], ["DoubleSharp", "double sharp", 2]];
const MAX_DOTS = 2;
const controls = []; // each with whether it applies to a symbol, and whether it shows its state

export const move = (steps) => mend(() => ({ op: "move", steps }));
export const setValue = (flags) => mend(() => ({ op: "value", flags }));
export const cycleDots = () => mend(({ dots }) => ({ op: "dots", dots: (dots + 1) % (MAX_DOTS + 1) }));
export const setAccidental = (wanted) => mend(({ alter }) => ({ op: "accidental", alter: alter === wanted ? null : wanted }));
export const insert = (name) => mend(() => ({ op: "insert", name }));
export const confirmBar = () => inTurn(() => state.bar !== null && change("edits", { edit: { op: "confirm", bar: state.bar } }));
export const remove = () => mend(() => ({ op: "delete" }));

function addButton(group, text, name, onclick, applies, pressed) {
  const element = html("button", { "aria-label": name, title: name, onclick }, text);
  $(group).append(element);
  controls.push({ element, applies, pressed });
}

const always = () => true;
const isEvent = (symbol) => symbol.is_event;
addButton("#pitch", "↑", "step up", () => move(1), always);
addButton("#pitch", "↓", "step down", () => move(-1), always);
for (const [glyph, name, flags] of VALUES) {
  addButton("#values", pictureOf(`metNote${glyph}`), name, () => setValue(flags), isEvent, (symbol) => symbol.flags === flags);
}
addButton("#values", "•", "dot", cycleDots, isEvent, (symbol) => symbol.dots > 0);
for (const [glyph, name, alter] of ACCIDENTALS) {
  addButton("#accidentals", pictureOf(`accidental${glyph}`), name, () => setAccidental(alter), (symbol) => symbol.is_note, (symbol) => symbol.alter === alter);
}
for (const id of ["delete", "insert", "rename", "clef", "key", "meter", "here"]) controls.push({ element: $(`#${id}`), applies: always });

$("#clef").append(...choices.clefs.map((name) => new Option(name)));
for (let fifths = -7; fifths <= 7; fifths++) {
  $("#key").append(new Option(fifths ? plural(Math.abs(fifths), fifths > 0 ? "sharp" : "flat") : "no sharp or flat", fifths));
}

$("#confirm").onclick = confirmBar;
$("#delete").onclick = remove;
$("#insert").onclick = () => insert(chosenClass());
$("#rename").onclick = () => mend(() => ({ op: "rename", name: chosenClass() }));
$("#place").onclick = () => setPlacing($("#place").getAttribute("aria-pressed") !== "true");
for (const [op, field, read] of [["clef", "clef", String], ["key", "fifths", Number], ["meter", "meter", String]]) {
  $(`#${op}`).onchange = ({ target: { value } }) => mend(() => ({ op, [field]: read(value), here: $("#here").checked }));
}

// A phone has room for one row of groups at a time. A second tap closes it, and leaves the room to the music.
for (const tab of $("#tabs").children) {
  tab.onclick = () => {
    const opens = $("#inspector").dataset.tab !== tab.value;
    $("#inspector").dataset.tab = opens ? tab.value : "";
    for (const each of $("#tabs").children) each.setAttribute("aria-pressed", opens && each === tab);
  };
}

on("selection", () => {
  const { symbol, work } = state;
  const sureness = symbol && (symbol.mended ? "mended by you" : `${Math.round(100 * symbol.confidence)}% sure`);
  $("#confirm").disabled = state.bar === null;
  $("#inspector").disabled = !work.can_mend;
  $("#selected-label").textContent = symbol?.label ?? (state.bar === null ? "Nothing selected" : `Bar ${work.bar_numbers[state.bar]}`);
  $("#selected-about").textContent = symbol ? `Bar ${symbol.bar_number} · ${sureness}` : "Click a note, or press → or D";
  if (work.opening) $("#selected-about").textContent = "Opening the pages for mending…";
  for (const { element, applies, pressed } of controls) {
    element.disabled = !symbol || !applies(symbol);
    if (pressed) element.setAttribute("aria-pressed", Boolean(symbol && pressed(symbol)));
  }
  const guesses = (symbol?.runners_up ?? []).filter(({ name }) => choices.classes.some((each) => each.name === name));
  $("#guesses").hidden = !guesses.length;
  $("#guesses .row").replaceChildren(
    ...guesses.map(({ name, label, confidence }) =>
      html("button", { title: label, "aria-label": label, onclick: () => mend(() => ({ op: "rename", name })) }, pictureOf(name), `${Math.round(100 * confidence)}%`),
    ),
  );
  for (const id of ["clef", "key", "meter"]) $(`#${id}`).value = symbol?.[id] ?? "";
});
