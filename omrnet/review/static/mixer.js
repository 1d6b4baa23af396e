// Mute, solo and volume for each part and each voice.

import { get } from "./api.js";
import { $, html } from "./dom.js";
import { path, state, tell } from "./session.js";
import { audio } from "./tones.js";

const FADE = 0.015; // seconds
const FULL = 100;
let settings = new Map(); // by the number of a part, as "2", or of a voice, as "2:1"
let listed = {};
let gains = []; // of what is playing, each with its voices

const partOf = (number) => number.split(":")[0];

function levelOf(number) {
  const own = [...new Set([number, partOf(number)])].map((each) => settings.get(each)).filter(Boolean);
  const isLeftOut = listed.voices.some((each) => settings.get(each.number).solo) && !own.some(({ solo }) => solo);
  return isLeftOut || own.some(({ mute }) => mute) ? 0 : own.reduce((level, { volume }) => level * (volume / FULL) ** 2, 1);
}

/** The numbers of the parts and voices that are soloed. */
export const soloed = () => (listed.id === state.work?.id ? [...settings].filter(([, { solo }]) => solo).map(([number]) => number) : []);

/** The mix as a download takes it, such as "1:2=0.5"; nothing if all are at their full level. */
export function levels() {
  const own = listed.voices.map(({ number }) => [number, Math.round(100 * Math.sqrt(levelOf(number))) / 100]);
  return own.some(([, level]) => level < 1) ? own.map((pair) => pair.join("=")) : [];
}

// A note that two voices share is as loud as the louder.
const gainOf = (voices) => Math.max(...voices.map(levelOf));

/** An input for the notes of these voices, which follows the controls. */
export function channel(output, voices) {
  const node = new GainNode(audio, { gain: gainOf(voices) });
  node.connect(output);
  gains = [...gains.filter((each) => each.output === output), { output, node, voices }];
  return node;
}

export const labelOf = ({ number, name, is_voice }) => name || (is_voice ? `Voice ${number.split(":")[1]}` : `Part ${number}`);

function row(voice) {
  const setting = settings.get(voice.number) ?? { mute: false, solo: false, volume: FULL };
  settings.set(voice.number, setting);
  const name = labelOf(voice);
  const full = voice.is_voice && !voice.name ? `${name} of part ${voice.part}` : name;
  const set = (change) => {
    Object.assign(setting, change);
    for (const { node, voices } of gains) node.gain.setTargetAtTime(gainOf(voices), audio.currentTime, FADE);
    tell("mix");
  };
  const button = (field, text) => {
    const onclick = ({ target }) => (set({ [field]: !setting[field] }), target.setAttribute("aria-pressed", setting[field]));
    return html("button", { "aria-label": `${text} ${full}`, "aria-pressed": setting[field], onclick }, text);
  };
  const oninput = ({ target }) => set({ volume: target.valueAsNumber });
  return html(
    "li",
    { class: voice.is_voice ? "voice" : "" },
    html("span", { title: name }, name),
    html("span", { class: "row joined" }, button("mute", "Mute"), button("solo", "Solo")),
    html("input", { type: "range", min: 0, max: FULL, value: setting.volume, "aria-label": `Volume of ${full}`, oninput }),
  );
}

/** The parts and voices of the draft in view. The settings last as long as the piece is open. */
export async function listVoices() {
  const { id, version } = state.work;
  if (listed.version === version) return listed.voices;
  const voices = await get(path("voices"));
  if (listed.id !== id) settings = new Map();
  $("#mixer").replaceChildren(...voices.map(row));
  listed = { id, version, voices };
  return voices;
}
