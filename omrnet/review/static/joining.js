// The controls for what joins notes: ties, slurs, tuplets, bar lines, voices and parts.

import { $, html } from "./dom.js";
import { change, mend, on, state } from "./session.js";

const VOICES = [1, 2, 3, 4];
const TUPLETS = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13];
const OWN_PART = "";

const tuplet = () => ({ op: "tuplet", actual: Number($("#tuplet-size").value) });

export const toggleTie = () => mend(({ tied }) => ({ op: "tie", on: !tied }));
export const toggleSlur = () => mend(({ slurred }) => ({ op: "slur", on: !slurred }));
export const toggleTuplet = () => mend((symbol) => ({ ...tuplet(), on: !symbol.tuplet }));
export const toggleBarLine = () => mend(({ ends_bar }) => ({ op: "barline", on: !ends_bar }));
export const otherVoice = () => mend(({ voice }) => ({ op: "voice", voice: voice === 1 ? 2 : 1 }));

/** The next click on a note names the edit's other end. */
function reachTo(button, edit) {
  const wasWaiting = button.getAttribute("aria-pressed") === "true";
  stopReaching();
  if (wasWaiting) return;
  button.setAttribute("aria-pressed", true);
  state.onPick = (until) => (stopReaching(), change("edits", { edit: { symbol: state.symbol.index, until, ...edit } }));
}

function stopReaching() {
  state.onPick = null;
  for (const id of ["slur-to", "tuplet-to"]) $(`#${id}`).setAttribute("aria-pressed", false);
}

$("#tie").onclick = toggleTie;
$("#slur").onclick = toggleSlur;
$("#tuplet").onclick = toggleTuplet;
$("#bar-line").onclick = toggleBarLine;
$("#slur-to").onclick = ({ target }) => reachTo(target, { op: "slur" });
$("#tuplet-to").onclick = ({ target }) => reachTo(target, tuplet());
$("#tuplet-size").append(...TUPLETS.map((size) => new Option(size, size, size === 3, size === 3)));
$("#voices").append(...VOICES.map((voice) => html("button", { "aria-label": `voice ${voice}`, onclick: () => mend(() => ({ op: "voice", voice })) }, voice)));
$("#part").onchange = ({ target: { value } }) => mend(() => ({ op: "staff", part: value === OWN_PART ? null : Number(value) }));

on("selection", () => {
  const { symbol, work } = state;
  stopReaching();
  const show = (element, applies, pressed) => {
    element.disabled = !applies;
    if (pressed !== undefined) element.setAttribute("aria-pressed", Boolean(applies && pressed));
  };
  show($("#tie"), symbol?.is_note, symbol?.tied ?? false);
  show($("#slur"), symbol?.is_note, symbol?.slurred ?? false);
  show($("#slur-to"), symbol?.is_note);
  show($("#tuplet"), symbol?.is_event, symbol?.tuplet ?? false);
  for (const id of ["tuplet-size", "tuplet-to"]) show($(`#${id}`), symbol?.is_event);
  show($("#bar-line"), symbol?.is_event || symbol?.name.startsWith("barline"), symbol?.ends_bar ?? false);
  VOICES.forEach((voice, place) => show($("#voices").children[place], symbol?.is_event, symbol?.voice === voice));
  show($("#part"), symbol);
  const parts = work.parts.map((name, place) => new Option(name || `Part ${place + 1}`, place + 1));
  $("#part").replaceChildren(...parts, new Option("a part of its own", OWN_PART));
  $("#part").value = symbol?.part ?? 1;
});
