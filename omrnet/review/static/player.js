// Playing the score, once or in a loop, and lighting the notes that sound.

import { get } from "./api.js";
import { $ } from "./dom.js";
import { channel, listVoices, soloed } from "./mixer.js";
import { chosenLoop } from "./rehearsal.js";
import * as scan from "./scan.js";
import * as score from "./score.js";
import { inTurn, on, path, query, state, turnTo } from "./session.js";
import { audio, click, drum, loadDrums, tone, wake } from "./tones.js";

const TICK = 40; // milliseconds
const LOOKAHEAD = 1.5; // seconds; a hidden tab's timers run only once a second
const DELAY = 0.08; // seconds, in which the first notes are scheduled
const MOMENT = 1e-6; // seconds; times that differ by less are the same
let playing = null;
let tempoOf = null; // the work whose printed tempo is in the field

/** The panes follow the `leader`, and stay where they are while its part rests. */
function light(symbols, leader) {
  scan.light(symbols, leader);
  score.light(symbols, leader);
}

/** A sounding note of the soloed part, or else of the `top` one that plays in this bar. */
function leaderOf(symbols, parts, top) {
  const part = soloed().length ? Math.min(...soloed().map((number) => parseInt(number))) : top;
  return symbols.find((symbol) => parts[symbol] === part);
}

/** The loop's start and end in seconds: the shortest way from its first bar to its last, as they are played. */
function loopSpan({ bars, length }) {
  const loop = chosenLoop();
  if (!loop) return null;
  const entry = bars.findIndex(([, index]) => index === loop.first);
  const last = bars.findIndex(([, index], place) => place >= entry && index === loop.last);
  if (entry < 0 || last < 0) throw new Error("The music never leads from the loop’s first bar to its last.");
  const first = bars.findLastIndex(([, index], place) => place <= last && index === loop.first);
  return [bars[first][0], bars[last + 1]?.[0] ?? length];
}

/** Click a bar, and the rest of a pickup's. Gives the seconds that this takes. */
function countIn(output, began, speed, [pulse, beats, lead]) {
  for (let beat = 0; beat * pulse < lead - MOMENT; beat++) click(output, began + (beat * pulse) / speed, beat % beats === 0);
  return lead / speed;
}

/** Each sound, with its times counted from `from`: to the end, or round and round the loop. */
function* timeline(sounds, from, [start, end], loops) {
  for (let [origin, elapsed] = [from, 0]; ; [origin, elapsed] = [start, elapsed + end - origin]) {
    for (const [begins, ends, ...rest] of sounds) {
      const isDrum = rest[2];
      const isHeard = begins < end - MOMENT && (isDrum ? begins > origin - MOMENT : ends > origin + MOMENT);
      if (isHeard) yield [elapsed + Math.max(begins - origin, 0), elapsed + Math.min(ends, end) - origin, ...rest];
    }
    if (!loops) return;
    yield [elapsed + end - origin]; // a loop may hold only rests
  }
}

/** `from` is the time to go on from; without it, the playing begins anew. */
async function play(from) {
  const [playback] = await Promise.all([get(path("playback") + query({ transpose: state.transpose, page: state.page.number })), listVoices()]);
  const { tempo, length, sounds, lights, bars, counts, channels, parts, tops } = playback;
  await loadDrums(sounds.filter(([, , , , isDrum]) => isDrum).map(([, , key]) => key));
  const loop = loopSpan(playback);
  const [start, end] = loop ?? [0, length];
  const counted = from === undefined && $("#count-in").checked;
  from ??= loop ? start : (bars.find(([, index]) => index === (state.bar ?? state.page.bars[0]?.index))?.[0] ?? 0);
  if (loop && !(start <= from && from < end)) from = start;
  const speed = (chosenTempo() ?? tempo) / tempo;
  const output = new DynamicsCompressorNode(audio);
  output.connect(audio.destination);
  const inputs = channels.map((voices) => channel(output, voices));
  const barAt = (time) => bars.findLastIndex(([begins]) => begins <= time + MOMENT);
  let began = audio.currentTime + DELAY;
  if (counted) began += countIn(output, began, speed, counts[barAt(from)]);
  const waiting = timeline(sounds, from, [start, end], Boolean(loop));
  let next = waiting.next().value;
  let lit = "";
  const tick = () => {
    const reached = from + Math.max(0, audio.currentTime - began) * speed;
    const now = (playing.now = loop && reached >= end ? start + ((reached - end) % (end - start)) : reached);
    if (now > length + 0.2) return stop();
    for (; next && began + next[0] / speed < audio.currentTime + LOOKAHEAD; next = waiting.next().value) {
      const [begins, ends, key, velocity, isDrum, input] = next;
      if (key !== undefined) (isDrum ? drum : tone)(inputs[input], began + begins / speed, began + ends / speed, key, velocity);
    }
    const [, , page] = bars[barAt(now)];
    if (page !== playing.page) inTurn(() => turnTo(page));
    playing.page = page;
    const sounding = audio.currentTime < began ? [] : lights.filter(([begins, ends]) => begins <= now && now < ends);
    const symbols = sounding.map(([, , symbol]) => symbol);
    if (`${symbols}` !== lit) light(symbols, leaderOf(symbols, parts, tops[barAt(now)]));
    lit = `${symbols}`;
  };
  playing = { output, now: from, page: state.page.number, version: state.work.version, timer: setInterval(tick, TICK) };
  $("#play").textContent = "Stop";
  tick();
}

function stop() {
  if (!playing) return;
  clearInterval(playing.timer);
  playing.output.disconnect();
  playing = null;
  light([]);
  $("#play").textContent = "Play";
}

const playOn = () =>
  inTurn(() => {
    const now = playing?.now;
    stop();
    return now === undefined || play(now);
  });

export const chosenTempo = () => ($("#tempo").value && $("#tempo").checkValidity() ? $("#tempo").valueAsNumber : null);

export function toggle() {
  wake();
  inTurn(() => (playing ? stop() : play()));
}

$("#play").onclick = toggle;
$("#tempo").onchange = ({ target }) => target.reportValidity() && playOn();
on("loop", playOn);
on("transpose", playOn);

on("work", () => {
  const { work } = state;
  if (work?.version !== playing?.version) stop();
  if (work?.state === "ready" && tempoOf !== work.id) [tempoOf, $("#tempo").value] = [work.id, Math.round(work.tempo)];
});
