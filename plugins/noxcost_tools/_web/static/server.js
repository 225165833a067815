// Asking the server, and saying so when it does not answer.

import { byId } from "./show.js";

const PATIENCE_MS = 4000;
const RETRY_MS = 1500;
const TAKES_LONG = /^\/(open|download)\//;
const SLOW = "noxcost is slow to answer, so the figures may be out of date. If this stays, press Esc in the window in which it runs, or start it again. What you typed is kept.";
const STOPPED = "noxcost does not answer. Start it again with noxcost serve: what you typed is kept.";

export const events = new EventTarget(); // "back", when it answers after it had stopped

let waiting = 0; // requests that are under way
let patience; // runs from the last answer, so that typing on does not put the notice off
let retry;

/** A request that failed, with sentences for the user. */
export class Refusal extends Error {
  constructor(messages, isUnreachable = false) {
    super(messages.join(" "));
    this.messages = messages;
    this.isUnreachable = isUnreachable;
  }
}

export const messagesOf = (error) => error.messages ?? [String(error)];

function say(text) {
  if (byId("no-answer").textContent !== text) Object.assign(byId("no-answer"), { textContent: text, hidden: !text });
}

const ping = () => post("/alive", {}).catch(() => {});

function wait() {
  patience ??= setTimeout(() => retry || say(SLOW), PATIENCE_MS);
}

function heard(isAlive) {
  const wasStopped = retry !== undefined;
  for (const timer of [patience, retry]) clearTimeout(timer);
  patience = undefined;
  retry = isAlive ? undefined : setTimeout(ping, RETRY_MS);
  say(isAlive ? "" : STOPPED);
  if (waiting) wait();
  if (isAlive && wasStopped) events.dispatchEvent(new Event("back"));
}

/** Post an object as JSON, or FormData as it is. Returns the response, or throws a Refusal. */
export async function post(address, body, signal) {
  const isUpload = body instanceof FormData;
  waiting++;
  wait();
  const pulse = TAKES_LONG.test(address) && setInterval(ping, RETRY_MS); // a long job is no hang while these are answered
  const response = await fetch(address, {
    method: "POST",
    headers: isUpload ? {} : { "Content-Type": "application/json" },
    body: isUpload ? body : JSON.stringify(body),
    signal,
  }).catch(() => null);
  clearInterval(pulse);
  waiting--;
  if (response || !signal?.aborted) heard(Boolean(response));
  if (!response) throw new Refusal(["noxcost does not answer."], true);
  if (response.ok) return response;
  const answer = await response.json().catch(() => null);
  throw new Refusal(answer?.problems.map((problem) => problem.message) ?? [`${response.statusText}.`]);
}

export async function ask(address, body, signal) {
  return (await post(address, body, signal)).json();
}

/** The files are read here. If `fetch` failed to read one, that would look as if the server had stopped. */
export async function contentsOf(files) {
  const limit = Number(document.body.dataset.mostUploadBytes);
  if ([...files].reduce((bytes, file) => bytes + file.size, 0) > limit) {
    throw new Refusal([`That is over the limit of ${limit / 1e6} MB.`]);
  }
  return Promise.all([...files].map(async (file) => ({
    name: file.name,
    bytes: await file.arrayBuffer().catch(() => {
      throw new Refusal([`${file.name} has changed or moved since you chose it. Choose it again.`]);
    }),
  })));
}

export function formOf(contents, field = "file") {
  const body = new FormData();
  for (const { name, bytes } of contents) body.append(field, new Blob([bytes]), name);
  return body;
}

export const upload = async (files) => formOf(await contentsOf(files));

/** Returns a function that starts a turn and aborts the one before, so that a slow answer can be dropped. */
export function turns() {
  let current;
  return () => {
    current?.abort();
    current = new AbortController();
    return current.signal;
  };
}
