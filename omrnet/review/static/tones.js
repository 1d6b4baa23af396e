// What the page can sound with Web Audio: a plain tone, a drum and the click of a count-in.

import { request } from "./api.js";

const PARTIALS = [0, 1, 0.45, 0.2, 0.12, 0.05, 0.03];
const CLICKS = [1320, 1760]; // hertz: of any beat, and of a bar's first
const drums = new Map();
let wave;

export let audio;

/** A phone gives sound only if this is called while a finger is down. */
export function wake() {
  audio ??= new AudioContext();
  wave ??= new PeriodicWave(audio, { imag: PARTIALS });
  audio.resume();
}

export function tone(output, start, end, key, velocity) {
  const source = new OscillatorNode(audio, { frequency: 440 * 2 ** ((key - 69) / 12), periodicWave: wave });
  const envelope = new GainNode(audio, { gain: 0 });
  const peak = 0.3 * (velocity / 127) ** 1.5;
  envelope.gain.setTargetAtTime(peak, start, 0.004);
  envelope.gain.setTargetAtTime(peak / 4, start + 0.02, 0.5);
  envelope.gain.setTargetAtTime(0, Math.max(start + 0.03, end - 0.02), 0.03);
  source.connect(envelope).connect(output);
  source.start(start);
  source.stop(end + 0.3);
}

export function loadDrums(keys) {
  const load = async (key) => drums.set(key, await audio.decodeAudioData(await (await request(`drums/${key}`)).arrayBuffer()));
  return Promise.all([...new Set(keys)].filter((key) => !drums.has(key)).map(load));
}

export function drum(output, start, end, key, velocity) {
  const source = new AudioBufferSourceNode(audio, { buffer: drums.get(key) });
  source.connect(new GainNode(audio, { gain: 2 * (velocity / 127) ** 1.5 })).connect(output);
  source.start(start);
}

export function click(output, start, stressed) {
  const source = new OscillatorNode(audio, { type: "square", frequency: CLICKS[Number(stressed)] });
  const envelope = new GainNode(audio, { gain: 0.12 });
  envelope.gain.setTargetAtTime(0, start + 0.005, 0.012);
  source.connect(envelope).connect(output);
  source.start(start);
  source.stop(start + 0.1);
}
