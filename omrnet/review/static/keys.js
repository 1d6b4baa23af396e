// The keyboard. Keys in a field or a dialog are left to it.

import { $ } from "./dom.js";
import { confirmBar, cycleDots, insert, move, remove, setAccidental, setValue } from "./inspector.js";
import { otherVoice, toggleBarLine, toggleSlur, toggleTie, toggleTuplet } from "./joining.js";
import { endOctaveLine, typeMark } from "./marks.js";
import { openQuestions } from "./questions.js";
import { toggle } from "./player.js";
import { toggleLoop } from "./rehearsal.js";
import { setPlacing } from "./scan.js";
import { inTurn, redo, select, state, step, stepBar, stepDoubt, turnTo, undo } from "./session.js";

const turn = (way) => inTurn(() => turnTo(state.work.pages[state.work.pages.findIndex((page) => page.number === state.page.number) + way]?.number));

// Each is told whether Shift is down. The digits are MuseScore's.
const PLAIN = {
  arrowleft: (shift) => step(-1, shift),
  arrowright: (shift) => step(1, shift),
  arrowup: (shift) => move(shift ? 7 : 1),
  arrowdown: (shift) => move(shift ? -7 : -1),
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((digit) => [digit, () => setValue(5 - digit)])),
  ".": cycleDots,
  "+": () => setAccidental(1),
  "#": () => setAccidental(1),
  "-": () => setAccidental(-1),
  "=": () => setAccidental(0),
  0: () => setAccidental(null),
  n: () => insert("noteheadBlack"),
  r: () => insert("restQuarter"),
  d: (shift) => stepDoubt(shift ? -1 : 1),
  t: toggleTie,
  s: toggleSlur,
  u: toggleTuplet,
  b: toggleBarLine,
  v: otherVoice,
  l: () => inTurn(() => $("#lyric").select()),
  k: () => inTurn(() => $("#chord").select()),
  o: toggleLoop,
  c: confirmBar,
  q: openQuestions,
  w: (shift) => stepDoubt(shift ? -1 : 1, "queries"),
  m: typeMark,
  a: () => inTurn(() => $("#typed-bar").select()),
  "[": () => stepBar(-1),
  "]": () => stepBar(1),
  delete: remove,
  backspace: remove,
  " ": toggle,
  pageup: () => turn(-1),
  pagedown: () => turn(1),
  "?": () => $("#keys").showModal(),
  escape: () => (setPlacing(false), inTurn(() => select(null))),
};
const WITH_CONTROL = { z: (shift) => (shift ? redo() : undo()), y: redo };

document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const control = event.ctrlKey || event.metaKey;
  const { target } = event;
  const isTyping = target.matches("input") && target.dataset.typing === "true";
  const inRehearsal = key === " " && target.closest("#rehearsal, #tempo") && !target.matches("button:not(.clicked), [type=checkbox]:not(.clicked)");
  if (key === "escape" && !$("dialog[open]") && target.matches("input, select")) return $("#scan").focus({ preventScroll: true });
  if (key === "enter" && !$("#octaves-end").hidden && !target.matches("input, select, button")) return endOctaveLine();
  const isOwned = control ? isTyping : !inRehearsal && target.closest(key === " " ? "input, select, summary, button:not(.clicked)" : "input, select");
  const scrolls = !state.symbol && ["arrowup", "arrowdown"].includes(key);
  if (state.work?.state !== "ready" || event.altKey || scrolls || $("dialog[open]") || isOwned) return;
  const action = (control ? WITH_CONTROL : PLAIN)[key];
  if (!action) return;
  event.preventDefault();
  action(event.shiftKey);
});

// A button that was clicked keeps the focus, but Space should still play.
document.addEventListener("pointerdown", ({ target }) => (target.closest("label")?.control ?? target.closest("button, input"))?.classList.add("clicked"));
document.addEventListener("focusout", ({ target }) => target.classList.remove("clicked"));

// Ctrl+Z is a field's own only while it holds typing that has not been sent.
document.addEventListener("input", ({ target }) => (target.dataset.typing = target.matches(":not([type=checkbox], [type=range])")));
document.addEventListener("focusout", ({ target }) => delete target.dataset.typing);
document.addEventListener("keydown", ({ key, target }) => key === "Enter" && delete target.dataset.typing);
