// The draft: all that was typed. draft.py says what it holds.

/** The example, or the file that the server was started with. */
export const start = () => ({ draft: JSON.parse(document.body.dataset.start), name: document.body.dataset.startName });

/** The entries as text, without what is being looked at. */
export const entriesOf = ({ mode, tab, view, ...entries }) => JSON.stringify(entries);

export const placeOf = ({ mode, tab }) => ({ mode, tab });

function put(draft, path, control, text) {
  const key = path.pop();
  const table = path.reduce((outer, step) => (outer[step] ??= {}), draft);
  const { member } = control.dataset;
  if (member) {
    table[key] = [table[key] ?? []].flat().filter((each) => each !== member).concat(control.checked ? [member] : []);
    if (!table[key].length) delete table[key];
  } else if (control.type === "checkbox") table[key] = control.checked;
  else if (control.value.trim()) table[key] = text;
  else if (path.length) delete table[key];
  else table[key] = null; // as the server writes it
}

/** Copy a control's value to its places in the draft. A blank is left out. */
export function take(draft, control, text = control.value) {
  const { path, copies = "[]" } = control.dataset;
  for (const each of [JSON.parse(path), ...JSON.parse(copies)]) put(draft, each, control, text);
}
