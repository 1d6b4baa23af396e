// The bar above the two panes: doubts, pages, zoom and the reader's notes.

import { $, html, plural } from "./dom.js";
import { inTurn, on, redo, state, stepDoubt, turnTo, undo } from "./session.js";

const ZOOMS = [0.5, 4];
let zoom = 1;

function zoomBy(factor) {
  zoom = Math.min(Math.max(zoom * factor, ZOOMS[0]), ZOOMS[1]);
  $(".panes").style.setProperty("--zoom", zoom);
}

$("#undo").onclick = undo;
$("#redo").onclick = redo;
$("#next-doubt").onclick = () => stepDoubt(1);
$("#next-query").onclick = () => stepDoubt(1, "queries");
$("#zoom-in").onclick = () => zoomBy(1.3);
$("#more").onclick = ({ target }) => target.setAttribute("aria-expanded", target.getAttribute("aria-expanded") === "false");
$("#zoom-out").onclick = () => zoomBy(1 / 1.3);
$("#open-keys").onclick = () => $("#keys").showModal();
$("#page").onchange = ({ target: { value } }) => inTurn(() => turnTo(Number(value)));

on("work", () => {
  if (state.work?.state !== "ready") return;
  const { doubts, queries, pages, messages, can_undo, can_redo } = state.work;
  $("#undo").disabled = !can_undo;
  $("#redo").disabled = !can_redo;
  $("#next-doubt").disabled = !doubts.length;
  $("#next-doubt").textContent = doubts.length ? `${plural(doubts.length, "doubtful bar")} →` : "No doubtful bars";
  $("#next-query").hidden = !queries.length;
  $("#next-query").textContent = `Words and marks: ${queries.length} →`;
  $("#open-pages").disabled = !state.work.can_mend;
  $("#pager").hidden = pages.length < 2;
  $("#page").replaceChildren(...pages.map(({ number }) => new Option(number)));
  $("#page").value = state.page.number;
  $("#messages").hidden = !messages.length;
  $("#messages summary").textContent = messages[0] + (messages.length > 1 ? ` (and ${messages.length - 1} more)` : "");
  $("#messages ul").replaceChildren(...messages.slice(1).map((message) => html("li", {}, message)));
});

on("selection", () => {
  const own = [...state.work.doubts, ...state.work.queries].filter(({ bar }) => bar === state.bar);
  $("#reason").textContent = own.length ? `Bar ${own[0].number}: ${own.flatMap(({ reasons }) => reasons).join("; ")}` : "";
});
