// What is open and selected. Views listen for "work", "page" and "selection"; actions run one after another.

import { get, post } from "./api.js";
import { toast } from "./dom.js";

export const state = { work: null, page: null, symbol: null, bar: null, transpose: "", onPick: null, centred: false };

const events = new EventTarget();
let queue = Promise.resolve();

export const on = (name, listener) => events.addEventListener(name, listener);
export const tell = (name) => events.dispatchEvent(new Event(name));
export const path = (rest) => `works/${state.work.id}/${rest}`;

/** Of an object or a list of pairs. What has no value is left out. */
export function query(fields) {
  const given = (Array.isArray(fields) ? fields : Object.entries(fields)).filter(([, value]) => value);
  return given.length ? `?${new URLSearchParams(given)}` : "";
}

/** A fast typist's keys each act on the result of the one before. */
export function inTurn(action) {
  queue = queue.then(action).catch(toast);
  return queue;
}

export async function show(work, pageNumber, choose = () => null, bar = null) {
  if (work?.id !== state.work?.id) Object.assign(state, { page: null, symbol: null, bar: null });
  state.work = work;
  if (work?.state === "ready") {
    const wishes = [pageNumber, state.page?.number, Number(sessionStorage.getItem(work.id))];
    const number = wishes.find((wish) => work.pages.some((page) => page.number === wish)) ?? work.first_page;
    state.page = await get(path(`pages/${number}`));
    sessionStorage.setItem(work.id, number); // for a reload
    tell("page");
  }
  tell("work");
  if (work?.state === "ready") await select(choose(), bar);
}

/** A `centred` selection is brought to the middle of the panes; any other only into sight. */
export async function select(index, bar = null, centred = false) {
  state.symbol = index === null ? null : await get(path(`symbols/${index}`));
  state.bar = state.symbol?.bar ?? bar;
  state.centred = centred;
  tell("selection");
}

/** A click in a pane selects, unless an edit is waiting for its other end. */
export const pick = (index, bar) => inTurn(() => (state.onPick && index !== null ? state.onPick(index) : select(index, bar)));

export async function turnTo(number) {
  if (number !== state.page.number && state.work.pages.some((page) => page.number === number)) await show(state.work, number);
}

/** Indices change with every draft, so a selection is followed by its kind and place. */
function counterpart(old) {
  const distance = ({ box }) => Math.hypot(box[0] - old.box[0], box[1] - old.box[1]);
  const alike = old ? state.page.symbols.filter(({ family }) => family === old.family) : [];
  return alike.toSorted((a, b) => distance(a) - distance(b))[0]?.index ?? null;
}

/** Send a change. If it is refused, the server's state is shown again. */
export async function change(route, content = {}) {
  const old = state.page?.symbols.find(({ index }) => index === state.symbol?.index);
  const [here, bar] = [state.page?.number, state.bar];
  const follow = (work) => {
    const staysHere = !work.changed_page || work.changed_page === here;
    return staysHere ? show(work, null, () => work.selected ?? counterpart(old), old ? null : bar) : show(work, work.changed_page);
  };
  try {
    await follow(await post(path(route), { version: state.work.version, ...content }));
  } catch (error) {
    await follow(await get(`works/${state.work.id}`));
    throw error;
  }
}

/** Edit the selection. `describe` makes the edit when its turn has come. */
export const mend = (describe) =>
  inTurn(() => state.symbol && change("edits", { edit: { symbol: state.symbol.index, ...describe(state.symbol) } }));

export const undo = () => inTurn(() => state.work.can_undo && change("undo"));
export const redo = () => inTurn(() => state.work.can_redo && change("redo"));

export const step = (way, anySymbol) =>
  inTurn(() => {
    const { notes, symbols } = state.page;
    const order = anySymbol ? symbols.map((symbol) => symbol.index) : notes.map((note) => note.symbol);
    const here = order.indexOf(state.symbol?.index);
    const start = anySymbol ? 0 : Math.max(0, notes.findIndex((note) => note.bar >= state.bar));
    return order.length && select(order.at(here < 0 ? start : (here + way) % order.length));
  });

export const stepBar = (way) =>
  inTurn(() => {
    const { bars, notes } = state.page;
    const { index } = bars.at(state.bar === null ? 0 : (bars.findIndex((bar) => bar.index === state.bar) + way) % bars.length);
    return select(notes.find(({ bar }) => bar === index)?.symbol ?? null, index);
  });

/** Through the `doubts` about notes, or the `queries` about words and marks. */
export const stepDoubt = (way, list = "doubts") =>
  inTurn(async () => {
    const doubts = way > 0 ? state.work[list] : state.work[list].toReversed();
    const doubt = doubts.find(({ bar }) => state.bar === null || (bar - state.bar) * way > 0) ?? doubts[0];
    if (!doubt) return;
    await turnTo(doubt.page);
    const notes = state.page.notes.filter((note) => note.bar === doubt.bar);
    const doubted = notes.filter((note) => note.doubtful).map((note) => note.symbol);
    const inDoubt = state.page.symbols.find(({ index }) => index === doubt.symbol);
    await select(inDoubt?.index ?? doubted[0] ?? notes[0]?.symbol ?? null, doubt.bar, true);
  });
