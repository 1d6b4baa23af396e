// The controls that mend the selected bar's form: repeats, slashes, endings, and where a piece begins.

import { $, html, toast } from "./dom.js";
import { change, inTurn, on, state } from "./session.js";

const STAND_INS = {
  "": "Read this bar as…",
  bar: "a repeat of the bar before",
  "two-bars": "a two-bar repeat, with the next",
  slashes: "slashes that mark time",
  beat: "slashes that repeat a beat",
};

const send = (edit) => inTurn(() => state.bar !== null && change("edits", { edit: { bar: state.bar, symbol: state.symbol?.index, ...edit } }));

/** "1-3, 5" is 1, 2, 3 and 5. */
function passesOf(text) {
  return text.split(/[\s,.]+(?![\s.]*-)(?<!-\s*)/).filter(Boolean).flatMap((word) => {
    const [, first, last = first] = word.match(/^(\d\d?)(?:[\s.]*-\s*(\d\d?))?$/) ?? [];
    if (!first || +last < +first) throw new Error("an ending's passes are written as 2, as 1, 2 or as 1-3");
    return Array.from({ length: last - first + 1 }, (_, offset) => +first + offset);
  });
}

function setEnding({ target }) {
  try {
    send({ op: "ending", passes: passesOf(target.value) });
  } catch (error) {
    toast(error);
  }
}

const checkbox = (id, edit) => html("input", { id, type: "checkbox", onchange: ({ target }) => send({ ...edit, on: target.checked }) });
const standIn = html(
  "select",
  { id: "stand-in", "aria-label": "What stands in for the bar's notes", onchange: ({ target }) => target.value && send({ op: "stand-in", kind: target.value }) },
  ...Object.entries(STAND_INS).map(([kind, words]) => new Option(words, kind)),
);
const starts = checkbox("repeat-start", { op: "repeat-sign", side: "start" });
const ends = checkbox("repeat-end", { op: "repeat-sign", side: "end" });
const piece = checkbox("new-piece", { op: "piece" });
const times = html("input", { id: "times", type: "number", min: 2, max: 16, onchange: ({ target }) => send({ op: "times", times: Number(target.value) }) });
const ending = html("input", { id: "ending", size: 4, autocomplete: "off", onchange: setEnding });

$("#inspector").append(
  html(
    "div",
    { class: "group" },
    html("small", {}, "Repeats and form"),
    html(
      "span",
      { class: "row" },
      standIn,
      html("label", { title: "A repeat begins with this bar" }, starts, " |:"),
      html("label", { title: "A repeat ends with this bar" }, ends, " :|"),
      html("label", { title: "How often the repeat is played" }, "times ", times),
      html("label", { title: "The passes on which this bar is played: 2, or 1-3" }, "ending ", ending),
      html("label", { title: "A new piece begins with this line" }, piece, " new piece"),
    ),
  ),
);

on("selection", () => {
  const form = state.page.bars.find(({ index }) => index === state.bar)?.form;
  for (const control of [standIn, starts, ends, ending]) control.disabled = !form;
  [times.disabled, piece.disabled] = [!form?.times, !form?.opens_line];
  [starts.checked, ends.checked, piece.checked] = [form?.repeat_start, form?.repeat_end, form?.opens_piece];
  [standIn.value, times.value, ending.value] = ["", form?.times ?? "", form?.passes.join(", ") ?? ""];
});

const split = html("input", { id: "split", type: "checkbox", name: "split", value: "true" });
const splitLabel = html("label", {}, split, " a file for each piece");
$("#download-options").append(splitLabel);
on("work", () => (splitLabel.hidden = split.disabled = !(state.work?.pieces > 1)));
