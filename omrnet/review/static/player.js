// Sounding the score with Web Audio, and lighting the notes that sound.

import { get } from "./api.js";
import { $ } from "./dom.js";
import * as scan from "./scan.js";
import * as score from "./score.js";
import { inTurn, on, path, state, turnTo } from "./session.js";

const TICK = 40; // milliseconds
const LOOKAHEAD = 1.5; // seconds; a hidden tab's timers run only once a second
const PARTIALS = [0, 1, 0.45, 0.2, 0.12, 0.05, 0.03];
let audio;
let playing = null;
let tempoOf = null; // the work whose printed tempo is in the field

function light(symbols) {
  scan.light(symbols);
  score.light(symbols);
}

function sound(output, wave, start, end, key, velocity) {
  const tone = new OscillatorNode(audio, { frequency: 440 * 2 ** ((key - 69) / 12), periodicWave: wave });
  const envelope = new GainNode(audio, { gain: 0 });
  const peak = 0.3 * (velocity / 127) ** 1.5;
  envelope.gain.setTargetAtTime(peak, start, 0.004);
  envelope.gain.setTargetAtTime(peak / 4, start + 0.02, 0.5);
  envelope.gain.setTargetAtTime(0, Math.max(start + 0.03, end - 0.02), 0.03);
  tone.connect(envelope).connect(output);
  tone.start(start);
  tone.stop(end + 0.3);
}

async function play(from) {
  const { tempo, length, sounds, lights, bars } = await get(path("playback"));
  from ??= bars.find(([, index]) => index === (state.bar ?? state.page.bars[0]?.index))?.[0] ?? 0;
  audio ??= new AudioContext();
  const speed = (chosenTempo() ?? tempo) / tempo;
  const wave = new PeriodicWave(audio, { imag: PARTIALS });
  const output = new DynamicsCompressorNode(audio);
  output.connect(audio.destination);
  const began = audio.currentTime + 0.08;
  const clock = (time) => began + (Math.max(time, from) - from) / speed;
  const waiting = sounds.filter(([, end]) => end > from);
  let lit = "";
  const tick = () => {
    const now = (playing.now = from + Math.max(0, audio.currentTime - began) * speed);
    if (now > length + 0.2) return stop();
    while (waiting.length && clock(waiting[0][0]) < audio.currentTime + LOOKAHEAD) {
      const [start, end, key, velocity] = waiting.shift();
      sound(output, wave, clock(start), clock(end), key, velocity);
    }
    const [, , page] = bars.findLast(([start]) => start <= now);
    if (page !== playing.page) inTurn(() => turnTo(page));
    playing.page = page;
    const symbols = lights.filter(([start, end]) => start <= now && now < end).map(([, , symbol]) => symbol);
    if (`${symbols}` !== lit) light(symbols);
    lit = `${symbols}`;
  };
  playing = { output, now: from, page: state.page.number, version: state.work.version, timer: setInterval(tick, TICK) };
  $("#play").textContent = "Stop";
}

function stop() {
  if (!playing) return;
  clearInterval(playing.timer);
  playing.output.disconnect();
  playing = null;
  light([]);
  $("#play").textContent = "Play";
}

export const chosenTempo = () => ($("#tempo").value && $("#tempo").checkValidity() ? $("#tempo").valueAsNumber : null);
export const toggle = () => inTurn(() => (playing ? stop() : play()));

$("#play").onclick = toggle;
$("#tempo").onchange = () =>
  inTurn(() => {
    const now = playing?.now;
    stop();
    return now === undefined || play(now);
  });

on("work", () => {
  const { work } = state;
  if (work?.version !== playing?.version) stop();
  if (work?.state === "ready" && tempoOf !== work.id) [tempoOf, $("#tempo").value] = [work.id, Math.round(work.tempo)];
});
