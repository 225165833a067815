// The draft: all that was typed. draft.py says what it holds.

/** The example, or the file that the server was started with. */
export const start = () => ({ draft: JSON.parse(document.body.dataset.start), name: document.body.dataset.startName });

/** The entries as text, without what is being looked at. */
export const entriesOf = ({ mode, tab, view, ...entries }) => JSON.stringify(entries);

export const placeOf = ({ mode, tab }) => ({ mode, tab });

/** Copy a control's value to its place in the draft. A blank is left out. */
export function take(draft, control) {
  const path = JSON.parse(control.dataset.path);
  const key = path.pop();
  const table = path.reduce((outer, step) => (outer[step] ??= {}), draft);
  if (control.type === "checkbox") table[key] = control.checked;
  else if (control.value.trim()) table[key] = control.value;
  else if (path.length) delete table[key];
  else table[key] = null; // as the server writes it
}
