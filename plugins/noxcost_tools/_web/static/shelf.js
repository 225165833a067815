// The projects in this browser's storage. Each has keys of its own, so that saving one never touches another.
//
// A project is { id, name, source, draft, history, revision, changed }. `name` is empty until the user gives one.
// `source` is the server's id for the file that it started from. `revision` is new whenever the entries are.

import * as histories from "./history.js";

const FORMAT = 1;
const PROJECT = "noxcost.project.";
const HISTORY = "noxcost.history.";
const OLD_DRAFT = /^noxcost-(example|[0-9a-f]{64})$/; // earlier releases kept one draft for each file

/** Storage may be turned off, full or damaged. Returns undefined if it fails. */
export function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

const get = (key) => attempt(() => JSON.parse(localStorage.getItem(key)));
const put = (key, value) => attempt(() => (localStorage.setItem(key, JSON.stringify(value)), true));
const drop = (key) => attempt(() => localStorage.removeItem(key));
const isDraft = (draft) => Array.isArray(draft?.units) && draft.units.length > 0;

export const newToken = () => Date.now().toString(36) + Math.random().toString(36).slice(2);

export const create = ({ draft, name = "", source = "", history = histories.empty() }) =>
  ({ id: newToken(), name, source, draft, history, revision: newToken(), changed: Date.now() });

/** A project without its history, or undefined. */
export function peek(id) {
  const { format, ...stored } = get(PROJECT + id) ?? {};
  return format === FORMAT && isDraft(stored.draft) ? { ...stored, id } : undefined;
}

export function read(id) {
  const project = peek(id);
  const { revision, done, undone } = get(HISTORY + id) ?? {};
  return project && { ...project, history: revision === project.revision ? { done, undone } : histories.empty() };
}

/** The latest first, without their histories. */
export function list() {
  const ids = (attempt(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(PROJECT));
  return ids.map((key) => peek(key.slice(PROJECT.length))).filter(Boolean).sort((a, b) => b.changed - a.changed);
}

/** Returns false if there is no room. Entries matter more than undo, so histories make way, the oldest first. */
export function write({ id, history, ...project }) {
  const putProject = () => put(PROJECT + id, { format: FORMAT, ...project });
  if (!putProject() && !list().reverse().some((other) => (drop(HISTORY + other.id), putProject()))) return false;
  if (!history) return true;
  for (let most = Math.max(1, history.done.length, history.undone.length); most > 0; most >>= 1) {
    const latest = { revision: project.revision, done: history.done.slice(-most), undone: history.undone.slice(-most) };
    if (put(HISTORY + id, latest)) break;
  }
  return true;
}

export function remove(id) {
  for (const key of [PROJECT + id, HISTORY + id]) drop(key);
}

export const plainTitle = ({ name, draft }) => String(name || draft.plant?.name || draft.units[0]?.name || "Untitled");

/** The title of each project, by id. Where two are alike, the later one is numbered. */
export function titles(projects) {
  const byId = new Map();
  const taken = new Set();
  for (const project of [...projects].sort((a, b) => (a.id < b.id ? -1 : 1))) {
    let title = plainTitle(project);
    for (let number = 2; taken.has(title); number++) title = `${plainTitle(project)} (${number})`;
    taken.add(title);
    byId.set(project.id, title);
  }
  return byId;
}

/** Make projects of the drafts that an earlier release kept, for the browser and for this tab. Returns them, this tab's last. */
export function takeInOldDrafts() {
  const found = [];
  for (const storage of attempt(() => [localStorage, sessionStorage]) ?? []) {
    for (const key of Object.keys(storage).filter((each) => OLD_DRAFT.test(each))) {
      const text = storage.getItem(key);
      const draft = attempt(() => JSON.parse(text));
      if (!isDraft(draft)) continue;
      const twin = list().find((each) => JSON.stringify(each.draft) === JSON.stringify(draft));
      const project = twin ?? create({ draft, source: key.match(OLD_DRAFT)[1] });
      if (twin || write(project)) storage.removeItem(key);
      found.push({ history: histories.empty(), ...project });
    }
  }
  return found;
}
