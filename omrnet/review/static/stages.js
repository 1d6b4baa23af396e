// The dialog that shows each stage of a page, and reads it again under other settings.

import { $, html } from "./dom.js";
import { change, inTurn, path, state } from "./session.js";

const STAGES = ["1-gray", "2-binary", "3-staves", "4-flattened", "5-lines-removed", "6-detections"];
const form = $("#overrides");
let chosen = STAGES[2];

const page = () => state.work.pages.find(({ number }) => number === state.page?.number) ?? state.work.pages[0];

function showStage(name) {
  chosen = name;
  $("#stage").src = `api/${path(`pages/${page().number}/stages/${name}`)}?version=${state.work.version}`;
  [...$("#stage-names").children].forEach((button, index) => button.setAttribute("aria-pressed", STAGES[index] === name));
}

function open() {
  for (const [name, value] of Object.entries(page().overrides)) form.elements[name].value = value ?? "";
  $("#stage-note").textContent = page().mended ? "Reading again drops this page’s corrections. Undo brings them back." : "";
  showStage(chosen);
  $("#stages").showModal();
}

$("#stage-names").append(...STAGES.map((name) => html("button", { onclick: () => showStage(name) }, name.slice(2).replace("-", " "))));
$("#stage").onload = $("#stage").onerror = ({ type }) => {
  $("#stage").hidden = type === "error";
  $("#no-stage").hidden = type !== "error";
};
$("#open-stages").onclick = $("#failed-stages").onclick = open;

form.onsubmit = (event) => {
  event.preventDefault();
  const { rotation, binarization, threshold } = Object.fromEntries(new FormData(form));
  const overrides = { rotation: rotation ? Number(rotation) : null, binarization: binarization || null, threshold: Number(threshold) || null };
  $("#stage-note").textContent = "Reading…";
  inTurn(async () => {
    $("#stage-note").textContent = await change(`pages/${page().number}/read`, overrides).then(
      () => "The page was read again.",
      (error) => error.message,
    );
    showStage(chosen);
  });
};
