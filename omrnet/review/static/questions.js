// Finishing a score by answering questions: the bar from the scan, and under it the ways to read it.

import { get } from "./api.js";
import { $, html, plural, svg } from "./dom.js";
import { change, inTurn, on, path, select, state, turnTo } from "./session.js";
import { audio, drum, loadDrums, tone, wake } from "./tones.js";

const MARGIN = 0.7; // around the bar, as a share of its height
const dialog = $("#questions");
let question = null;
let output = null; // of the answer that is sounding

/** The bar's part of the page, turned upright. */
function crop(outline) {
  const { number, width, height, rotation } = state.page;
  const turn = new DOMMatrix().rotate(rotation);
  const points = outline.map(([x, y]) => turn.transformPoint({ x, y }));
  const [[left, right], [top, bottom]] = ["x", "y"].map((axis) => [Math.min, Math.max].map((most) => most(...points.map((point) => point[axis]))));
  const margin = MARGIN * (bottom - top);
  const image = svg("image", { href: `api/${path(`pages/${number}/image`)}`, width, height, transform: `rotate(${rotation})` });
  const frame = svg("rect", { x: left, y: top, width: right - left, height: bottom - top });
  return svg("svg", { viewBox: `${left - margin} ${top - margin} ${right - left + 2 * margin} ${bottom - top + 2 * margin}` }, image, frame);
}

function answerButton({ picture, lacks }, place) {
  const engraved = document.adoptNode(new DOMParser().parseFromString(picture, "image/svg+xml").documentElement);
  const label = place ? `${place}${lacks ? ` · ${plural(lacks, "note")} fewer` : ""}` : "0 · It is right";
  return html("button", { onclick: () => take(place) }, html("strong", {}, label), engraved);
}

async function ask(place) {
  output?.disconnect();
  question = await get(path(`questions/${place}`));
  const { left, numbers, reasons, answers } = question;
  $("#questions h2").textContent = left ? `${plural(left, "question")} left` : "The score is checked";
  $("#asking").hidden = !left;
  if (left) {
    await turnTo(question.page);
    $("#asked").textContent = `${numbers.length > 1 ? "Bars" : "Bar"} ${numbers.join(", ")}: ${reasons.join("; ")}`;
    $("#crop").replaceChildren(crop(question.outline));
    $("#answers").replaceChildren(...answers.map(answerButton));
  }
  if (!dialog.open) dialog.showModal();
  $(left ? "#answers button" : "#questions button").focus();
}

const take = (answer) =>
  inTurn(async () => {
    if (!question.answers?.[answer]) return;
    try {
      await change("answers", { question: question.place, answer });
    } finally {
      await ask(question.place);
    }
  });

const skip = () => inTurn(() => question.left && ask(question.place + 1));

const mendByHand = () =>
  inTurn(async () => {
    dialog.close();
    const note = state.page.notes.find(({ bar, doubtful }) => bar === question.bar && doubtful);
    await select(note?.symbol ?? null, question.bar, true);
  });

async function play() {
  const sounds = question.answers?.[Math.max(0, [...$("#answers").children].indexOf(document.activeElement))].sounds ?? [];
  wake();
  await loadDrums(sounds.filter(([, , , , isDrum]) => isDrum).map(([, , key]) => key));
  output?.disconnect();
  output = new DynamicsCompressorNode(audio);
  output.connect(audio.destination);
  const now = audio.currentTime;
  for (const [start, end, key, velocity, isDrum] of sounds) (isDrum ? drum : tone)(output, now + start, now + end, key, velocity);
}

const KEYS = {
  " ": play,
  s: skip,
  e: mendByHand,
  z: () => inTurn(async () => state.work.can_undo && (await change("undo"), ask(question.place ?? 0))),
  arrowright: () => document.activeElement.nextElementSibling?.focus(),
  arrowleft: () => document.activeElement.previousElementSibling?.focus(),
  ...Object.fromEntries([0, 1, 2, 3, 4].map((digit) => [digit, () => take(digit)])),
};

dialog.onkeydown = (event) => {
  const action = KEYS[event.key.toLowerCase()];
  if (!action || event.altKey || ((event.ctrlKey || event.metaKey) && event.key !== "z")) return;
  event.preventDefault();
  action();
};
dialog.onkeyup = (event) => event.key === " " && event.preventDefault(); // Firefox would press the button
dialog.onclose = () => output?.disconnect();

export const openQuestions = () => inTurn(() => state.work.can_mend && ask(0));

$("#open-questions").onclick = openQuestions;
$("#skip").onclick = skip;
$("#by-hand").onclick = mendByHand;
$("#hear").onpointerdown = (event) => event.preventDefault(); // the chosen answer keeps the focus
$("#hear").onclick = play;
on("work", () => ($("#open-questions").hidden = !(state.work?.questions && state.work.can_mend)));
