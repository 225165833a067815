// The draft: all that was typed. It is kept in this browser, never on the server.

const KEY = `noxcost-${document.body.dataset.startId}`;

export const start = () => JSON.parse(document.body.dataset.start);

/** What this tab last held or, in a new tab, what any tab did. Returns null if there is nothing. */
export function kept() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY));
  } catch {
    return null;
  }
}

/** Returns false if the browser allows no storage. */
export function keep(draft) {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

/** Copy a control's value to its place in the draft. A blank is left out. */
export function take(draft, control) {
  const path = JSON.parse(control.dataset.path);
  const key = path.pop();
  const table = path.reduce((outer, step) => (outer[step] ??= {}), draft);
  if (control.type === "checkbox") table[key] = control.checked;
  else if (control.value.trim()) table[key] = control.value;
  else delete table[key];
}
