// The project that this tab has open. A tab never writes over work that it has not seen, or that another tab has open:
// its change goes into a copy.

import { claim } from "./claim.js";
import { entriesOf, start } from "./draft.js";
import * as histories from "./history.js";
import * as shelf from "./shelf.js";

const TAB_KEY = "noxcost.tab";
const FILE_FORMAT = 1; // project_file.py reads it
const { startId } = document.body.dataset;

export let project;
export let isElsewhere = false; // another tab has it open
export let isUnsaved = false; // it has changes for which the storage had no room
export let cameFrom; // the project before it, to which Undo leads until this one is changed
export const events = new EventTarget(); // "change" to any of these; "copied"

const tell = (name) => events.dispatchEvent(new Event(name));

export const fresh = (from = start(), source = startId) => shelf.create({ draft: from.draft, name: from.name, source });

/** The tab's own storage brings it back after a reload. It holds the project itself if the shelf does not. */
function remember() {
  const whole = isUnsaved || !shelf.peek(project.id) ? project : undefined;
  const tab = { startId, id: project.id, cameFrom, isElsewhere, isUnsaved, whole };
  shelf.attempt(() => sessionStorage.setItem(TAB_KEY, JSON.stringify(tab)));
  tell("change");
}

function hold(isForced) {
  isElsewhere = false;
  claim(project.id, isForced, (isTaken) => { isElsewhere = isTaken; remember(); });
}

export function workHere() {
  hold(true);
  remember();
}

/** Choose this tab's project as the page loads. Returns a sentence for the user, if one is called for. */
export function resume() {
  const old = shelf.takeInOldDrafts();
  const tab = shelf.attempt(() => JSON.parse(sessionStorage.getItem(TAB_KEY)));
  const isWanted = (source) => startId === "example" || source === startId;
  const own = tab && (tab.isUnsaved || isWanted(tab.startId)) && (tab.whole ?? shelf.read(tab.id));
  const latest = old.findLast((each) => each.source === startId) ?? shelf.read(shelf.list().find((each) => isWanted(each.source))?.id);
  project = own || latest || fresh();
  if (own) ({ cameFrom, isUnsaved } = tab);
  hold(Boolean(own) && !tab.isElsewhere);
  remember();
  if (old.length) return "The work that this browser kept is now under Projects.";
  if (!own && latest && startId !== "example") return "This is your work on this file, as you left it. Start over opens the file itself.";
}

/** Put another project in its place. One from a file is saved at once, and any other when it is first changed. */
export function open(other, { isWork = false } = {}) {
  if (other.id !== project.id && shelf.peek(project.id)) cameFrom = project.id;
  if (shelf.peek(other.id)) cameFrom = undefined;
  project = other;
  isUnsaved = isWork && !shelf.write(project);
  workHere();
}

/** Take the entries that another tab has saved. */
export function catchUp(stored) {
  project = stored;
  remember();
}

/** What another tab has saved since this one last looked, with this tab's own view. */
export function newer() {
  const stored = shelf.peek(project.id);
  if (!stored || isUnsaved || stored.revision === project.revision) return undefined;
  const { tab, view } = project.draft;
  const { mode } = stored.draft.options?.length ? project.draft : stored.draft; // an analysis needs its options
  const draft = { ...stored.draft, mode, view, tab: Math.min(tab, stored.draft.units.length - 1) };
  return { ...shelf.read(project.id), draft };
}

/** Only work by the user makes a new project or a copy. A mere click is saved where that is safe, or not at all. */
function save(draft, history, isWork) {
  const stored = shelf.peek(project.id);
  const isOurs = stored && !isElsewhere && stored.revision === project.revision;
  const revision = isUnsaved || entriesOf(draft) !== entriesOf(stored?.draft ?? {}) ? shelf.newToken() : project.revision;
  const isCopy = isWork && stored && !isOurs;
  project = { ...project, draft, history, name: stored?.name ?? project.name };
  if (isCopy) project = shelf.create(project);
  if (isCopy || (isWork && isElsewhere)) hold(true);
  if (isWork) [project.changed, cameFrom] = [Date.now(), undefined];
  if (isWork || isOurs || (isUnsaved && !stored)) {
    const isWritten = shelf.write({ ...project, revision });
    if (isWritten) project.revision = revision;
    isUnsaved = !isWritten && (isUnsaved || isWork);
  }
  remember();
  if (isCopy) tell("copied");
}

/** A change by the user. It is a step that Undo takes back or, if it `goesOn`, part of the last one. */
export function change(draft, { field, goesOn = false } = {}) {
  const { history, draft: before } = project;
  if (entriesOf(draft) === entriesOf(before)) return adjust(draft);
  const isPart = goesOn && history.done.length && !history.undone.length && history.done.at(-1).field === field;
  save(draft, isPart ? histories.extend(history, before, draft) : histories.record(history, before, draft, field), true);
}

/** Another view, or what follows from the last step. */
export function adjust(draft) {
  const { history, draft: before } = project;
  save(draft, entriesOf(draft) === entriesOf(before) ? history : histories.extend(history, before, draft), false);
}

/** Take the result of an undo or a redo. */
export const travel = ({ draft, history }) => save(draft, history, true);

export function title() {
  const others = shelf.list();
  const name = others.find(({ id }) => id === project.id)?.name ?? project.name;
  return shelf.titles([...others.filter(({ id }) => id !== project.id), { ...project, name }]).get(project.id);
}

/** It leaves out the history, since the file may go to someone who should not see what was deleted. */
export function asFile() {
  const stem = (title().match(/[\p{L}\p{N}]+/gu) ?? ["project"]).join("-").slice(0, 60);
  const name = shelf.peek(project.id)?.name ?? project.name;
  const text = JSON.stringify({ noxcost_project: FILE_FORMAT, name, draft: project.draft }, null, 1);
  return new File([text], `${stem}.noxcost.json`, { type: "application/json" });
}
