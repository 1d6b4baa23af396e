// The dialog that removes, reorders and adds pages.

import { request } from "./api.js";
import { $, html } from "./dom.js";
import { change, inTurn, path, query, show, state } from "./session.js";

const inDialog = (action) =>
  inTurn(async () => {
    $("#pages-note").textContent = "Working…";
    $("#pages-note").textContent = await action().then(() => "", (error) => error.message);
    listPages();
  });

function listPages() {
  const [{ pages }, focused] = [state.work, document.activeElement.getAttribute("aria-label")];
  const numbers = pages.map(({ number }) => number);
  const button = (text, label, order) =>
    html("button", { "aria-label": label, onclick: () => inDialog(() => change("order", { pages: order })), ...(order?.length ? {} : { disabled: "" }) }, text);
  const row = ({ number, name }, place) => {
    const others = numbers.toSpliced(place, 1);
    const movedTo = (to) => (to >= 0 && to < numbers.length ? others.toSpliced(to, 0, number) : null);
    const buttons = [button("↑", `Move ${name} up`, movedTo(place - 1)), button("↓", `Move ${name} down`, movedTo(place + 1)), button("Remove", `Remove ${name}`, others)];
    return html("li", { class: "row" }, html("span", {}, name), ...buttons);
  };
  $("#page-list").replaceChildren(...pages.map(row));
  [...$("#page-list").querySelectorAll("button")].find((each) => each.getAttribute("aria-label") === focused)?.focus();
}

$("#open-pages").onclick = () => {
  $("#pages-note").textContent = "";
  listPages();
  $("#pages").showModal();
};
$("#add-pages").onclick = () => $("#more-files").click();
$("#more-files").onchange = ({ target }) => {
  const body = new FormData();
  for (const file of target.files) body.append("files", file);
  target.value = "";
  inDialog(async () => show(await (await request(path("pages") + query({ version: state.work.version }), { method: "POST", body })).json()));
};
