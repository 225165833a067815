// Putting the server's answers on the page. Its HTML is escaped there; any other text is set here as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function link(text, onclick) {
  return Object.assign(element("button", text, "link"), { type: "button", onclick });
}

/** Replace an element's content, and keep the focus, the caret and the open folds. */
export function html(target, markup) {
  const focused = target.contains(document.activeElement) && document.activeElement.id;
  const { selectionStart, selectionEnd } = document.activeElement;
  const open = [...target.querySelectorAll("details[open]")].map((fold) => fold.id);
  target.innerHTML = markup;
  for (const id of open) byId(id)?.setAttribute("open", "");
  const control = focused && byId(focused);
  if (!control) return;
  control.focus({ preventScroll: true });
  if (Number.isInteger(selectionStart)) control.setSelectionRange(selectionStart, selectionEnd);
}

export function notice(messages, { isFault = false, lasts = false, undo } = {}) {
  const box = byId("notice");
  box.className = isFault ? "is-fault" : lasts ? "lasts" : "";
  box.replaceChildren(...messages.map((message) => element("p", message)));
  if (undo) box.lastChild.append(" ", link("Undo this", undo));
  box.lastChild?.append(" ", link("Dismiss", () => notice([])));
}

/** After a further change, most notices no longer hold. */
export function outdateNotice() {
  if (!byId("notice").matches(".lasts")) notice([]);
}

/** The names of units and options follow what is typed. */
export function labels(texts) {
  for (const [id, text] of Object.entries(texts)) byId(id)?.replaceChildren(text);
}

export function hints(byName) {
  for (const [name, [placeholder, note]] of Object.entries(byName)) {
    const control = byId(`field-${name}`);
    if (!control) continue;
    if (control.options) control.options[0].textContent = placeholder && `Default: ${placeholder}`;
    else control.placeholder = placeholder;
    byId(`${control.id}-hint`).textContent = note;
  }
}

function unfold(control) {
  for (let fold = control.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

/** Bring a control into sight, if it is on the page. */
export function reveal(control) {
  if (!control) return;
  unfold(control);
  control.scrollIntoView({ block: "nearest" });
}

/** The first of these controls or folds that the form has. */
const firstOf = (names) => names.filter(Boolean)
  .map((name) => byId(`field-${name}`) ?? byId(`fold-${name}`) ?? byId("form").querySelector(`#${CSS.escape(name)}`)).find(Boolean);

export function focus(names) {
  const found = firstOf(names);
  if (!found) return;
  unfold(found);
  const boxes = [...found.querySelectorAll("[name]")];
  const control = boxes.find((box) => !box.value && !box.placeholder) ?? boxes[0] ?? found.querySelector("summary") ?? found;
  unfold(control);
  control.focus({ preventScroll: true });
  control.scrollIntoView({ block: "center" });
}

/** The folds whose boxes follow what is typed elsewhere. */
export function live(parts) {
  for (const [id, [shape, markup]] of Object.entries(parts)) {
    const part = byId(`live-${id}`);
    if (!part || part.dataset.shape === shape) continue;
    part.dataset.shape = shape;
    html(part, markup);
  }
}

/** Show each fault above the results and, if its unit's `tab` is open, at its field. Mark the figures as out of date. */
export function faults(listed, openTab) {
  for (const control of document.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    byId(`${control.id}-fault`).textContent = "";
  }
  const list = element("ul", "");
  for (const { names = [], tab, message, where } of listed) {
    const item = list.appendChild(element("li", where ? `${where}: ${message}` : message));
    const isHere = (tab ?? openTab) === openTab;
    const control = isHere && firstOf(names);
    if (control || !isHere) {
      item.append(" ", link("Go to the field"));
      item.lastChild.dataset.go = JSON.stringify({ names, tab });
    }
    if (!control || !byId(`${control.id}-fault`)) continue;
    control.setAttribute("aria-invalid", "true");
    byId(`${control.id}-fault`).append(`${message} `);
    unfold(control);
  }
  const title = byId("answer").hasChildNodes() ? "These figures are out of date" : "There are no figures yet";
  byId("faults").replaceChildren(...(listed.length ? [element("h2", title), list] : []));
  byId("results").classList.toggle("out-of-date", listed.length > 0);
}
