// From a keystroke to the draft.

import { take } from "./draft.js";
import { byId } from "./show.js";

let run; // the keys typed into one control since it got the focus: { control, length, isDeleting, displaced }

export const endRun = () => { run = undefined; };

/** An entry clears its alternative. Emptied again at once, it gives that back, so that a stray key loses nothing. */
function displace(other, control) {
  if (control.value.trim()) {
    if (other.value) run.displaced.set(other, other.value);
    other.value = "";
  } else {
    other.value ||= run.displaced.get(other) ?? "";
    run.displaced.delete(other);
  }
}

/** Returns the draft with a control's new value, and whether this key goes on with the one before, for Undo. */
export function typed(before, { target: control, inputType = "" }) {
  const draft = structuredClone(before);
  if (run?.control !== control) run = { control, displaced: new Map() };
  take(draft, control);
  for (const name of control.dataset.exact ? ["data-exact", "title"] : []) control.removeAttribute(name);
  for (const name of JSON.parse(control.dataset.replaces ?? "[]")) {
    const other = byId(`field-${name}`);
    if (!other) continue;
    displace(other, control);
    const isRounded = other.dataset.exact && other.value === other.defaultValue;
    take(draft, other, isRounded ? Number(other.dataset.exact) : other.value);
  }
  // Typing on is one step, and so is deleting on. Typing over a selection is a new one.
  const growth = control.value.length - run.length;
  const goesOn = !control.options && (growth === 1 ? !run.isDeleting : growth === -1 && run.isDeleting);
  Object.assign(run, { length: control.value.length, isDeleting: inputType.startsWith("delete") });
  return { draft, goesOn };
}
