// Choosing files, the list of readings, and the way from empty through busy to a result.

import { choices, get, request } from "./api.js";
import { $, html, toast } from "./dom.js";
import { inTurn, on, show, state } from "./session.js";
import "./downloads.js";
import "./form.js";
import "./keys.js";
import "./kinds.js";
import "./pages.js";
import "./stages.js";
import "./toolbar.js";
import "./words.js";

const POLL = 250; // milliseconds
const OPENING_POLL = 1000;
let poll;

const failed = (error) => ({ state: "failed", error: error.message, pages: [] });

async function follow() {
  clearTimeout(poll);
  const id = location.hash.slice(1);
  await show(id ? await get(`works/${encodeURIComponent(id)}?early=true`).catch(failed) : null);
  if (!id) await listWorks();
  if (state.work?.opening) poll = setTimeout(() => inTurn(awaitOpening), POLL);
}

/** A saved reading shows at once, and can be mended when its pages have been opened. */
async function awaitOpening() {
  if (!state.work?.opening) return;
  const work = await get(`works/${state.work.id}?early=true`);
  if (work.opening) poll = setTimeout(() => inTurn(awaitOpening), OPENING_POLL);
  else await show(work, null, () => state.symbol?.index ?? null, state.bar);
}

async function listWorks() {
  const works = await get("works");
  const row = ({ id, name, title, failed, changed }) => {
    const onclick = () => confirm(`Delete your work on ${name}?`) && request(`works/${id}`, { method: "DELETE" }).then(listWorks, toast);
    const date = new Date(changed * 1000).toLocaleDateString(undefined, { dateStyle: "medium" });
    return html("li", { class: failed ? "failed" : "" }, html("a", { href: `#${id}` }, title ? `${title} · ${name}` : name), html("small", {}, failed ? "not read" : date), html("button", { onclick, "aria-label": `Delete ${name}` }, "Delete"));
  };
  $("#recent").hidden = !works.length;
  $("#recent ul").replaceChildren(...works.map(row));
}

async function upload(files) {
  if (!files.length) return;
  if (files.reduce((sum, file) => sum + file.size, 0) > choices.max_upload) {
    throw new Error(`${files[0].name}: the upload is over the limit of ${choices.max_upload / 1e6} MB`);
  }
  if (files.length > choices.max_files) {
    throw new Error(`${files[0].name}: the upload is over the limit of ${choices.max_files} files`);
  }
  const body = new FormData();
  for (const file of files) body.append("files", file);
  await show({ state: "busy", name: files[0].name });
  try {
    location.hash = (await (await request(`works?combine=${$("#combine").checked}`, { method: "POST", body })).json()).id;
  } catch (error) {
    await follow();
    throw error;
  }
}

on("work", () => {
  const { work } = state;
  const arrived = document.body.dataset.state !== (work?.state ?? "empty");
  document.body.dataset.state = work?.state ?? "empty";
  $("#title").textContent = [work?.title, work?.name].filter(Boolean).join(" · ");
  document.title = work?.name ? `${work.name} · omrnet` : "omrnet";
  if (work?.state === "busy") {
    $("#busy-text").textContent = work.total ? `Reading page ${Math.min(work.done + 1, work.total)} of ${work.total}…` : "Opening…";
    if (work.total > 1) $("#progress").value = work.done / work.total;
    else $("#progress").removeAttribute("value");
    if (work.id) poll = setTimeout(() => inTurn(follow), POLL);
  } else if (work?.state === "failed") {
    $("#failure").textContent = work.error;
    $("#failed-stages").hidden = !work.pages.length;
  } else if (arrived) {
    $(work ? "#scan" : "#choose").focus();
  }
});

function take(list) {
  const files = [...list];
  inTurn(() => upload(files));
}

$("#choose").onclick = () => $("#files").click();
$("#photograph").onclick = () => $("#camera").click();
$("#files").onchange = $("#camera").onchange = ({ target }) => {
  take(target.files);
  target.value = "";
};
document.ondragover = document.ondragleave = document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.toggle("dragging", event.type === "dragover");
  if (event.type === "drop") take(event.dataTransfer.files);
};
window.onhashchange = () => inTurn(follow);
inTurn(follow);
