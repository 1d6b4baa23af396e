// Choosing a kind of symbol by its picture.

import { choices, get } from "./api.js";
import { $, html, svg } from "./dom.js";

const pictures = await get("pictures");
let chosen;

export const chosenClass = () => chosen;

export function pictureOf(name) {
  const { box, shapes } = pictures[name];
  const draw = ({ text, ...attributes }) => (text ? svg("text", attributes, text) : svg("path", attributes));
  return svg("svg", { class: "symbol", viewBox: box.join(" "), "aria-hidden": true }, ...shapes.map(draw));
}

function choose({ name, label }) {
  chosen = name;
  $("#class").replaceChildren(pictureOf(name), "▾");
  $("#class").title = `A kind of symbol: ${label}`;
  for (const button of $("#symbols").querySelectorAll("button")) button.setAttribute("aria-pressed", button.value === name);
  $("#palette").close();
}

for (const family of new Set(choices.classes.map((each) => each.family))) {
  const button = (kind) => html("button", { value: kind.name, title: kind.label, "aria-label": kind.label, onclick: () => choose(kind) }, pictureOf(kind.name));
  const members = choices.classes.filter((each) => each.family === family);
  $("#symbols").append(html("div", { role: "group", "aria-label": family }, html("small", {}, family), html("div", { class: "row" }, ...members.map(button))));
}
choose(choices.classes[0]);

$("#class").onclick = () => {
  $("#palette").showModal();
  $("#symbols [aria-pressed=true]").focus();
};
