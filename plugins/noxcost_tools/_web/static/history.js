// Undo and redo. A step records the piece of the entries' text that changed, so that many steps take little room.

import { entriesOf, placeOf } from "./draft.js";

const MOST_STEPS = 200;
const MOST_CHARACTERS = 200_000;

export const empty = () => ({ done: [], undone: [] });

function difference(before, after) {
  const most = Math.min(before.length, after.length);
  let at = 0;
  let end = 0;
  while (at < most && before[at] === after[at]) at++;
  while (end < most - at && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { at, was: before.slice(at, before.length - end), now: after.slice(at, after.length - end) };
}

const swap = (text, at, out, put) => text.slice(0, at) + put + text.slice(at + out.length);

/** Add a step from one draft to another. `field` is the id of the control that was changed. */
export function record(history, before, after, field) {
  const step = { ...difference(entriesOf(before), entriesOf(after)), from: placeOf(before), to: placeOf(after), field };
  const done = [...history.done, step].slice(-MOST_STEPS);
  let size = done.reduce((sum, { was, now }) => sum + was.length + now.length, 0);
  while (size > MOST_CHARACTERS && done.length > 10) {
    const { was, now } = done.shift();
    size -= was.length + now.length;
  }
  return { done, undone: [] };
}

/** Make a change without a step of its own. Undo and Redo still lead to the same entries as before it. */
export function extend({ done, undone }, before, after) {
  const [from, to] = [entriesOf(before), entriesOf(after)];
  const mend = (steps, piece) => steps.map((step, place) => (place < steps.length - 1 ? step : { ...step, ...piece(step) }));
  return {
    done: mend(done, ({ at, was, now }) => difference(swap(from, at, now, was), to)),
    undone: mend(undone, ({ at, was, now }) => difference(to, swap(from, at, was, now))),
  };
}

/** The draft and the history one step back, on the tab where that step was taken. Returns nothing if there is none. */
export function undo({ done, undone }, draft) {
  const step = done.at(-1);
  const history = { done: done.slice(0, -1), undone: [...undone, step] };
  return step && { draft: moved(draft, step.at, step.now, step.was, step.from), history, field: step.field };
}

export function redo({ done, undone }, draft) {
  const step = undone.at(-1);
  const history = { done: [...done, step], undone: undone.slice(0, -1) };
  return step && { draft: moved(draft, step.at, step.was, step.now, step.to), history, field: step.field };
}

function moved(draft, at, out, put, place) {
  return { ...JSON.parse(swap(entriesOf(draft), at, out, put)), ...place, view: draft.view };
}
