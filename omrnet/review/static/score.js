// The score engraved again. The id of a note is "sSYMBOL-…", and that of a bar "bINDEX-…".

import { request } from "./api.js";
import { $, centre, html, markOnly, nearest, reveal, svg } from "./dom.js";
import { on, path, pick, query, state } from "./session.js";

const pane = $("#score");
let asked = null; // the page view whose engraving is on its way
let shown = null;

const notesOf = (index) => (shown === state.page ? [...pane.querySelectorAll(`[id^="s${index}-"]`)] : []);

/** Edits may come faster than engravings; those in between are skipped. */
async function engrave() {
  if (asked || !state.page) return;
  const [page, transpose] = [(asked = state.page), state.transpose];
  let picture;
  try {
    const text = await (await request(path(`pages/${page.number}/score`) + query({ transpose }))).text();
    picture = document.adoptNode(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
  } catch (error) {
    picture = html("p", {}, error.message);
  }
  asked = null;
  if (page !== state.page || transpose !== state.transpose) return engrave();
  pane.replaceChildren(picture);
  if (page.number !== shown?.number) pane.scrollTo(0, 0);
  shown = page;
  pane.setAttribute("aria-busy", false);
  tintDoubts();
  showSelection();
}

function tintDoubts() {
  for (const { index } of state.page.bars.filter((bar) => bar.staves.some((staff) => staff.doubts.length))) {
    const measure = pane.querySelector(`[id^="b${index}-"]`);
    const lines = [...(measure?.querySelectorAll(".staff > path") ?? [])].map((line) => line.getBBox());
    if (!lines.length) continue;
    const [{ x, y, width }, margin] = [lines[0], lines[1].y - lines[0].y];
    measure.prepend(svg("rect", { class: "doubtful", x, y: y - margin, width, height: lines.at(-1).y - y + 2 * margin }));
  }
}

function showSelection() {
  const notes = notesOf(state.symbol?.index);
  markOnly(pane, "chosen", notes);
  const lines = pane.querySelectorAll(`[id^="b${state.bar}-"] .staff > path`);
  queueMicrotask(() => (state.centred ? centre(pane, lines, notes[0]) : reveal(pane, notes[0] ?? lines[0])));
}

export function light(symbols, leader) {
  markOnly(pane, "lit", symbols.flatMap(notesOf));
  reveal(pane, notesOf(leader)[0]);
}

function refresh() {
  pane.setAttribute("aria-busy", true);
  engrave();
}

on("page", refresh);
on("transpose", refresh);
on("work", () => state.work || pane.replaceChildren());
on("selection", showSelection);

pane.onclick = (event) => {
  if (event.target === pane || shown !== state.page) return;
  const body = nearest(pane.querySelectorAll(".notehead, .rest, .mRest"), event);
  const [, symbol] = body?.closest(".note, .rest, .mRest").id.match(/^s(\d+)-/) ?? [];
  pick(symbol ? Number(symbol) : null);
};
