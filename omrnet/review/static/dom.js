// Building elements. Children are appended as nodes or text, so nothing is ever parsed as markup.

const TOAST_SECONDS = 6;

export const $ = (selector) => document.querySelector(selector);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Give a class to these elements, and to no others under `root`. */
export function markOnly(root, name, elements) {
  for (const old of root.querySelectorAll(`.${name}`)) old.classList.remove(name);
  for (const element of elements) element?.classList.add(name);
}

/** Scroll a pane, if an element of it is out of sight. */
export function reveal(pane, element) {
  if (!element) return;
  const [frame, box] = [pane, element].map((each) => each.getBoundingClientRect());
  if (box.top < frame.top + 20 || box.bottom > frame.bottom - 20) pane.scrollTop += box.top - frame.top - frame.height / 3;
  if (box.left < frame.left + 10 || box.right > frame.right - 10) pane.scrollLeft += box.left - frame.left - frame.width / 3;
}

/** Scroll a pane so that some elements are in its middle. Along a side that they outgrow, `core` is put there. */
export function centre(pane, elements, core) {
  const boxes = [...elements].map((each) => each.getBoundingClientRect());
  if (!boxes.length) return;
  const frame = pane.getBoundingClientRect();
  const inner = core?.getBoundingClientRect() ?? boxes[0];
  const offset = (low, high, room) => {
    const [start, end] = [Math.min(...boxes.map((box) => box[low])), Math.max(...boxes.map((box) => box[high]))];
    return (end - start > room ? inner[low] + inner[high] : start + end) / 2 - frame[low] - room / 2;
  };
  pane.scrollBy(offset("left", "right", pane.clientWidth), offset("top", "bottom", pane.clientHeight));
}

/** The one of `elements` nearest to a click, if it is within a fingertip. */
export function nearest(elements, { clientX, clientY }, reach = 24) {
  let best = null;
  for (const element of elements) {
    const box = element.getBoundingClientRect();
    const outside = Math.hypot(Math.max(box.left - clientX, 0, clientX - box.right), Math.max(box.top - clientY, 0, clientY - box.bottom));
    const offCentre = Math.hypot(box.x + box.width / 2 - clientX, box.y + box.height / 2 - clientY);
    const distance = outside + offCentre / 10;
    if (distance < reach) [best, reach] = [element, distance];
  }
  return best;
}

let toastTimer;

export function toast(error) {
  Object.assign($("#toast"), { textContent: error.message, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($("#toast").hidden = true), TOAST_SECONDS * 1000);
}

export const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
