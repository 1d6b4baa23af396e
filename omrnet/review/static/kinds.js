// The controls for a head's shape, which names a drum, and for a tablature's frets and tuning.

import { $, html } from "./dom.js";
import { mend, on, state } from "./session.js";

const SHAPES = [["oval", "normal"], ["cross", "x"], ["circled cross", "circle-x"], ["diamond", "diamond"], ["triangle", "triangle"]];

const shape = html("select", { id: "shape", "aria-label": "Shape of the head" }, ...SHAPES.map((each) => new Option(...each)));
const brackets = html("button", { id: "brackets", "aria-label": "in brackets", title: "In brackets: a ghost note" }, "( )");
const fret = html("input", { id: "fret", "aria-label": "Fret", title: "A number, or x for a muted string", size: 2, autocomplete: "off" });
const tuning = html("input", { id: "tuning", "aria-label": "Tuning", title: "From the bottom line up; it may end in capo 2", size: 24, autocomplete: "off" });

const group = (title, ...controls) => html("div", { class: "group", "data-tab": "note", hidden: true }, html("small", {}, title), html("span", { class: "row" }, ...controls));
const ofHead = group("Head", shape, brackets);
const ofStrings = group("Fret and tuning", fret, tuning);
$("#accidentals").closest(".group").after(ofHead, ofStrings);

// Anything but a number or an x goes as it is, and the server says what is wrong with it.
const fretNumber = (text) => (/^x$/i.test(text) ? null : /^\d+$/.test(text) ? Number(text) : text);
shape.onchange = ({ target: { value } }) => mend(() => ({ op: "shape", shape: value }));
brackets.onclick = () => mend(({ bracketed }) => ({ op: "brackets", on: !bracketed }));
fret.onchange = ({ target: { value } }) => mend(() => ({ op: "fret", number: fretNumber(value.trim()) }));
tuning.onchange = ({ target: { value } }) => mend(() => ({ op: "tuning", tuning: value }));

on("selection", () => {
  const { symbol } = state;
  ofStrings.hidden = !symbol?.tuning;
  ofHead.hidden = !ofStrings.hidden;
  $("#accidentals").closest(".group").hidden = !ofStrings.hidden;
  shape.disabled = brackets.disabled = !symbol?.shape;
  fret.disabled = !symbol?.fret;
  shape.value = symbol?.shape ?? "";
  brackets.setAttribute("aria-pressed", Boolean(symbol?.bracketed));
  fret.value = symbol?.fret ?? "";
  tuning.value = symbol?.tuning ?? "";
});
