// What each keystroke and click does.

import { start } from "./draft.js";
import { explain, refresh } from "./figures.js";
import { showGiven } from "./folds.js";
import * as histories from "./history.js";
import { setUpPlantDialog } from "./plant.js";
import * as current from "./project.js";
import { setUpProjects } from "./projects.js";
import * as server from "./server.js";
import * as shelf from "./shelf.js";
import * as show from "./show.js";
import { setUpTemplate, wordRequest } from "./template.js";
import { endRun, typed } from "./typing.js";

const { byId } = show;
const QUICK_PAUSE_MS = 60;
const DRAWN_PAUSE_MS = 350; // the other views take a moment to draw
const CHANGES_OF_VIEW = ["mode", "tab"];
const QUICK_VIEWS = ["summary", "checklist"];
const CAN_BE_UNDONE = {
  remove_unit: "The unit is removed.",
  remove_option: "The option is removed from this unit.",
  remove_namesakes: "The option is removed from every unit.",
  remove_step: "The step is removed.",
  remove_line: "The line is removed.",
  suggest: "This unit has the usual options again.",
};

let queue = Promise.resolve();

const report = (error) => show.notice(error.isUnreachable ? [] : server.messagesOf(error), { isFault: true });
const offerUndo = (message) => show.notice([message], { undo: () => travel(histories.undo) });

/** Whatever changes the form's shape waits its turn, since it needs the draft that the last one left. */
function inTurn(task) {
  queue = queue.then(task).catch(report);
}

/**
 * Fetch the form for `plan().draft`, and return it with the plan. If more is typed while it is on its way, it is asked
 * for again, so that no key is lost. A draft is put in place only when its form is here, so the two always agree.
 */
async function formFor(plan) {
  const [before, planned] = [current.project.draft, plan()];
  if (!planned) return undefined;
  const page = await server.ask("/form", { draft: planned.draft, action: planned.action, value: planned.value });
  return current.project.draft === before ? { ...page, planned } : formFor(plan);
}

/** Figures of the draft before must not stand beside a new form. */
function draw(form, { keepFigures = false } = {}) {
  const { mode } = current.project.draft;
  endRun();
  if (form) show.html(byId("form"), form);
  if (!keepFigures) byId("answer").replaceChildren();
  for (const button of document.querySelectorAll("[data-edit=mode]")) {
    button.setAttribute("aria-pressed", button.dataset.value === mode);
  }
  document.querySelector("[data-download=toml]").textContent = mode === "analysis" ? "Study" : "Case";
  showGiven();
  refresh();
}

/** A change that the server makes, such as another unit. */
function edit(action, value) {
  inTurn(async () => {
    const page = await formFor(() => ({ draft: current.project.draft, action, value }));
    const isView = CHANGES_OF_VIEW.includes(action);
    if (!isView) show.outdateNotice();
    if (isView) current.adjust(page.draft);
    else current.change(page.draft);
    draw(page.form, { keepFigures: action.startsWith("add_") && action !== "add_unit" });
    if (page.said.length) show.notice(page.said);
    if (action in CAN_BE_UNDONE) offerUndo([CAN_BE_UNDONE[action], ...page.said].join(" "));
    show.focus(page.focus);
  });
}

/** Go to the field of a fault or of an item of the checklist, on whichever unit's tab it is. */
function goTo({ names, tab }) {
  if ((tab ?? current.project.draft.tab) !== current.project.draft.tab) edit("tab", String(tab));
  inTurn(() => show.focus(names));
}

/** Fetch what has followed from a change of kind, fuel, service or existing controls. */
async function follow({ reshapes = false } = {}) {
  const page = await formFor(() => ({ draft: current.project.draft }));
  current.adjust(page.draft);
  if (!page.said.length && !reshapes) return refresh();
  draw(page.form, { keepFigures: true });
  if (page.said.length) show.notice(page.said);
}

/** Show the project that `choose` returns, in place of this one. Returns whether it did. */
async function open(choose, options) {
  if (current.isUnsaved && !confirm("This browser could not save this project. Leave it, and lose your changes?")) return false;
  const page = await formFor(choose);
  if (!page) return false;
  current.open(page.planned, options);
  show.notice([]);
  byId("form").replaceChildren(); // so that the other project's folds do not stay open
  byId("form").scrollTop = 0;
  draw(page.form);
  return true;
}

async function openNew(page, message, { source = "", isWork = true } = {}) {
  if (!(await open(() => current.fresh(page, source), { isWork }))) return;
  if (current.cameFrom) offerUndo(`${message} Your other work is under Projects.`);
  else show.notice([message]);
}

const startOver = () => openNew(start(), "Started over.", { source: document.body.dataset.startId, isWork: false });

function travel(way) {
  inTurn(async () => {
    const page = await formFor(() => way(current.project.history, current.project.draft));
    if (!page) return way === histories.undo && current.cameFrom && open(() => shelf.read(current.cameFrom));
    show.notice([]);
    current.travel(page.planned);
    draw(page.form);
    show.reveal(byId(page.planned.field));
  });
}

async function catchUp() {
  const page = await formFor(current.newer);
  if (!page) return;
  current.catchUp(page.planned);
  byId("explanation").close();
  draw(page.form);
}

function onInput(event) {
  const control = event.target;
  const { draft, goesOn } = typed(current.project.draft, event);
  if (control.name) show.outdateNotice();
  current.change(draft, { field: control.id, goesOn });
  showGiven();
  refresh(QUICK_VIEWS.includes(draft.view.name ?? "summary") ? QUICK_PAUSE_MS : DRAWN_PAUSE_MS);
  if ("reshapes" in control.dataset) inTurn(() => follow({ reshapes: true }));
}

function handOver(file, remark = "") {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: file.name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  show.notice([`Downloaded ${file.name}. ${remark}`.trim()]);
}

function leftOutOfDownload({ mode, options, units }) {
  if (mode === "analysis") return options.some((option) => !option.ticked) ? "Options that are not ticked are not in it." : "";
  if (mode === "review") return "";
  const isStudy = options.length || units.length > 1;
  return isStudy ? "It holds one unit, without its options. For the whole study, choose Control analysis, then Study." : "";
}

async function download(extension) {
  show.notice(["Writing the file\u2026"]);
  await queue; // the file is of what was last clicked, even if that is not shown yet
  const { draft } = current.project;
  try {
    const templated = extension === "docx" && (await wordRequest(draft));
    const response = await server.post(...(templated || [`/download/${extension}`, { draft }]));
    const name = decodeURIComponent(response.headers.get("X-File-Name"));
    handOver(new File([await response.blob()], name), leftOutOfDownload(draft));
  } catch (error) {
    if (extension === "toml") error.messages?.push("To keep unfinished work, choose Save to a file.");
    report(error);
  }
}

function onClick(button, isRepeat) {
  const { dataset } = button;
  if (isRepeat && dataset.edit in CAN_BE_UNDONE) return; // a double click would remove the next unit too
  if (dataset.edit) edit(dataset.edit, [dataset.value, byId(dataset.list)?.value].filter(Boolean).join(":"));
  else if (dataset.go) goTo(JSON.parse(dataset.go));
  else if (dataset.download) download(dataset.download);
  else if ("close" in dataset) button.closest("dialog").close();
  else if (dataset.figure) explain(dataset);
  else if (dataset.view) {
    const { draft } = current.project;
    current.adjust({ ...draft, view: { ...draft.view, ...JSON.parse(dataset.view) } });
    if (!button.id) { // a link within a view, which is about to go
      byId("results").focus();
      byId("answer").scrollIntoView();
    }
    refresh();
  }
}

function onKey(event) {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
  if ((key !== "z" && key !== "y") || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? histories.redo : histories.undo);
}

/** The form may be missing, if the server stopped as the page loaded, or may lack a plugin that the server now has. */
async function redraw() {
  const page = await formFor(() => ({ draft: current.project.draft }));
  draw(page.form, { keepFigures: true });
}

document.addEventListener("input", (event) => event.target.dataset.path && onInput(event));
document.addEventListener("focusout", endRun);
document.addEventListener("click", ({ target, detail }) => target.closest("button") && onClick(target.closest("button"), detail > 1));
document.addEventListener("keydown", onKey);
for (const name of ["storage", "focus"]) addEventListener(name, () => current.newer() && inTurn(catchUp));
server.events.addEventListener("back", () => inTurn(redraw));
byId("results").addEventListener("followed", () => inTurn(() => follow()));
byId("form").onsubmit = (event) => event.preventDefault();
byId("undo").onclick = () => travel(histories.undo);
byId("redo").onclick = () => travel(histories.redo);
byId("save-project").onclick = () => handOver(current.asFile(), "File opens it again, as it stands.");
byId("start-over").onclick = () => inTurn(startOver);
byId("blank").onclick = () => inTurn(async () => {
  const page = await server.ask("/form", { draft: { ...start().draft, mode: current.project.draft.mode }, action: "blank" });
  await openNew(page, "Started a blank unit.", { isWork: false });
});
byId("open-file").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => {
  const [file] = target.files;
  if (file) inTurn(async () => openNew(await server.ask("/open/file", await server.upload([file])), `Opened ${file.name}.`));
  target.value = ""; // so that the same file can be opened again
};
setUpPlantDialog((page, message) => inTurn(() => openNew(page, message)));
setUpTemplate(report);
setUpProjects((id) => inTurn(() => open(() => shelf.read(id))), () => inTurn(startOver));

const welcome = current.resume();
const [shown, { draft }] = [start().draft, current.project];
if (welcome) show.notice([welcome]);
if (JSON.stringify(draft) === JSON.stringify(shown)) draw("", { keepFigures: true });
else {
  for (const id of ["form", "answer"]) byId(id).replaceChildren();
  inTurn(redraw);
}
byId("form").inert = false;
byId("no-script").remove();
