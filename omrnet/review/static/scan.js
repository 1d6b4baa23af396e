// The user's own page, turned upright, with its overlay.

import { $, centre, markOnly, nearest, reveal, svg } from "./dom.js";
import { chosenClass } from "./palette.js";
import { change, inTurn, on, path, pick, state } from "./session.js";

const pane = $("#scan");
const image = svg("image");
let layer;
let boxes = new Map();

on("page", () => {
  const { number, width, height, rotation, symbols, bars } = state.page;
  const address = `api/${path(`pages/${number}/image`)}`;
  const isNew = image.getAttribute("href") !== address;
  if (isNew) image.setAttribute("href", address);
  image.setAttribute("width", width);
  image.setAttribute("height", height);
  boxes = new Map(
    symbols.map(({ index, family, mended, box: [x, y, right, bottom] }) => [
      index,
      svg("rect", { x, y, width: right - x, height: bottom - y, class: family + (mended ? " mended" : ""), "data-symbol": index }),
    ]),
  );
  const outlines = bars.flatMap(({ index, staves }) =>
    staves.map(({ outline, doubts }) => svg("polygon", { points: outline.join(" "), class: doubts.length ? "doubtful" : "", "data-bar": index })),
  );
  const [across, down] = rotation % 180 ? [height, width] : [width, height];
  const transform = `translate(${across / 2} ${down / 2}) rotate(${rotation}) translate(${-width / 2} ${-height / 2})`;
  layer = svg("g", { transform }, image, ...outlines, ...boxes.values());
  pane.replaceChildren(svg("svg", { viewBox: `0 0 ${across} ${down}` }, layer));
  if (!isNew) return;
  pane.scrollTo(0, 0);
  requestAnimationFrame(() => state.bar === null && reveal(pane, outlines[0])); // a photo may have a wide margin
});

on("selection", () => {
  const [box, outlines] = [boxes.get(state.symbol?.index), pane.querySelectorAll(`[data-bar="${state.bar}"]`)];
  markOnly(pane, "chosen", [box]);
  markOnly(pane, "current", outlines);
  // The other views change the pane's size when they hear of the selection.
  queueMicrotask(() => (state.centred ? centre(pane, outlines, box) : reveal(pane, box ?? outlines[0])));
});

export function light(symbols, leader) {
  markOnly(pane, "lit", symbols.map((index) => boxes.get(index)));
  reveal(pane, boxes.get(leader));
}

export function setPlacing(placing) {
  pane.classList.toggle("placing", placing);
  $("#place").setAttribute("aria-pressed", placing);
}

pane.onclick = (event) => {
  if (event.target === pane) return;
  if (pane.classList.contains("placing")) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(layer.getScreenCTM().inverse());
    setPlacing(false);
    inTurn(() => change("edits", { edit: { op: "add", name: chosenClass(), page: state.page.number, x, y } }));
    return;
  }
  const box = nearest(boxes.values(), event);
  const bar = nearest(pane.querySelectorAll("polygon"), event);
  pick(box && Number(box.dataset.symbol), bar && Number(bar.dataset.bar));
};
