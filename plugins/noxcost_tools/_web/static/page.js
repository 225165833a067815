// What each keystroke and click does.

import * as drafts from "./draft.js";
import { setUpPlantDialog } from "./plant.js";
import { ask, post, turns, upload } from "./server.js";
import * as show from "./show.js";

const { byId } = show;
const QUICK_PAUSE_MS = 60;
const DRAWN_PAUSE_MS = 350; // the other views take a moment to draw
const RETRY_MS = 1500;

let draft = drafts.start();
let timer;
let edits = Promise.resolve();
let trail = []; // the figures opened, one from another
const displaced = new Map(); // the values that alternatives cleared
const answerTurn = turns();
const explanationTurn = turns();

const messagesOf = (error) => error.messages ?? [String(error)];
const report = (error) => show.notice(messagesOf(error), { isFault: true });

function keep() {
  if (!drafts.keep(draft)) report("This browser will not keep what you type. Download the case before you leave.");
}

/** Ask for the figures after a pause. Any earlier request is dropped at once. */
function refresh(pauseMs = 0) {
  const turn = answerTurn();
  clearTimeout(timer);
  byId("results").setAttribute("aria-busy", "true");
  timer = setTimeout(async () => {
    try {
      const answer = await ask("/answer", { draft }, turn);
      if (turn.aborted) return;
      if (answer.html) show.html(byId("answer"), answer.html);
      show.labels(answer.labels);
      show.hints(answer.hints);
      show.faults(answer.faults);
    } catch (error) {
      if (turn.aborted) return;
      show.faults(messagesOf(error).map((message) => ({ message })));
      if (error.isUnreachable) timer = setTimeout(refresh, RETRY_MS);
    }
    byId("results").setAttribute("aria-busy", "false");
  }, pauseMs);
}

/** Show a draft with the form that the server made for it. Figures of the draft before must not stand beside it. */
function adopt(page, { keepFigures = false } = {}) {
  draft = page.draft;
  keep();
  show.html(byId("form"), page.form);
  if (!keepFigures) byId("answer").replaceChildren();
  settle();
}

function settle() {
  for (const button of document.querySelectorAll("[data-edit=mode]")) {
    button.setAttribute("aria-pressed", button.dataset.value === draft.mode);
  }
  document.querySelector("[data-download=toml]").textContent = draft.mode === "analysis" ? "Study" : "Case";
  show.counts();
  refresh();
}

/** Put other work in place of the draft, and offer the way back. */
function replace(page, message) {
  const before = draft;
  displaced.clear();
  adopt(page);
  const undo = () => ask("/form", { draft: before }).then((old) => { adopt(old); show.notice([]); }, report);
  show.notice([message], { undo });
}

/** The form for the draft. If more is typed while it is on its way, it is asked for again, so that no key is lost. */
async function formAfter(action, value) {
  const sent = JSON.stringify(draft);
  const page = await ask("/form", { draft, action, value });
  return JSON.stringify(draft) === sent ? page : formAfter(action, value);
}

/** A change to the form's shape, such as another unit. One waits for the last, since it needs its draft. */
function edit(action, value) {
  edits = edits.then(async () => {
    const page = await formAfter(action, value);
    if (action === "remove_unit") replace(page, "The unit is removed.");
    else if (action === "suggest") replace(page, "This unit has the usual options again.");
    else adopt(page, { keepFigures: action.startsWith("add_") });
  }).catch(report);
}

/** An entry clears its alternative. Emptied again, it gives that back, so that a stray key loses nothing. */
function displace(other, control) {
  const pair = control.dataset.path + other.dataset.path;
  displaced.delete(other.dataset.path + control.dataset.path);
  if (control.value.trim()) {
    if (other.value) displaced.set(pair, other.value);
    other.value = "";
  } else {
    other.value ||= displaced.get(pair) ?? "";
    displaced.delete(pair);
  }
  drafts.take(draft, other);
}

function typed(control) {
  if (control.name) show.notice([]); // an Undo would now throw away newer work
  drafts.take(draft, control);
  for (const name of JSON.parse(control.dataset.replaces ?? "[]")) {
    const other = byId(`field-${name}`);
    if (other) displace(other, control);
  }
  keep();
  show.counts();
  refresh((draft.view.name ?? "summary") === "summary" ? QUICK_PAUSE_MS : DRAWN_PAUSE_MS);
}

async function explain() {
  const turn = explanationTurn();
  const body = byId("explanation-body");
  try {
    const answer = await ask("/explain", { draft, ...trail.at(-1) }, turn);
    if (turn.aborted) return;
    body.innerHTML = answer.html;
  } catch (error) {
    if (turn.aborted) return;
    body.textContent = messagesOf(error).join(" ");
  }
  byId("explanation-back").hidden = trail.length < 2;
  if (!byId("explanation").open) byId("explanation").showModal();
  body.querySelector("h2")?.focus();
}

async function download(button) {
  show.notice(["Writing the file\u2026"]);
  await edits; // the file is of what was last clicked, even if that is not shown yet
  const response = await post(`/download/${button.dataset.download}`, { draft });
  const name = decodeURIComponent(response.headers.get("X-File-Name"));
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  const lacksOptions = draft.mode === "analysis" && draft.options.some((option) => !option.ticked);
  show.notice([`Downloaded ${name}.${lacksOptions ? " Options that are not ticked are not in it." : ""}`]);
}

async function openFile(file) {
  replace(await ask("/open/file", upload([file])), `Opened ${file.name}.`);
}

function clicked(button) {
  const { dataset } = button;
  if (dataset.edit) edit(dataset.edit, dataset.list ? byId(dataset.list).value : dataset.value);
  else if (dataset.download) download(button).catch(report);
  else if ("close" in dataset) button.closest("dialog").close();
  else if (dataset.view) {
    Object.assign(draft.view, JSON.parse(dataset.view));
    keep();
    refresh();
  } else if (dataset.figure) {
    trail = [...(byId("explanation").open ? trail : []), { estimate: dataset.estimate, figure: dataset.figure }];
    explain();
  }
}

document.addEventListener("input", ({ target }) => target.dataset.path && typed(target));
document.addEventListener("click", ({ target }) => target.closest("button") && clicked(target.closest("button")));
byId("form").onsubmit = (event) => event.preventDefault();
byId("explanation-back").onclick = () => { trail.pop(); explain(); };
byId("open-file").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => {
  if (target.files.length) openFile(target.files[0]).catch(report);
  target.value = ""; // so that the same file can be opened again
};
byId("start-over").onclick = () =>
  ask("/form", { draft: drafts.start() }).then((page) => replace(page, "Started over."), report);
setUpPlantDialog(replace);

const kept = drafts.kept();
if (kept) {
  draft = kept;
  for (const id of ["form", "answer"]) byId(id).replaceChildren();
  ask("/form", { draft }).then(adopt, report);
  if (performance.getEntriesByType("navigation")[0]?.type !== "reload") {
    show.notice(["This is your work as you left it. Start over clears it."]);
  }
} else {
  settle();
}
