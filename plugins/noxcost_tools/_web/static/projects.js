// The bar that names the open project, and the list of all projects.

import * as current from "./project.js";
import * as shelf from "./shelf.js";
import { byId, notice } from "./show.js";

const NO_ROOM = "This browser has no room for that. Delete a project that you no longer need.";

function state() {
  if (current.isUnsaved) return "Not saved";
  if (!shelf.peek(current.project.id)) return "Saved once you change it";
  return current.isElsewhere ? "Open in another tab, so a change here starts a copy." : "Saved in this browser";
}

function showBar() {
  const { history } = current.project;
  byId("project-name").textContent = current.title();
  document.title = `${byId("project-name").textContent} - noxcost`;
  byId("project-state").textContent = state();
  byId("work-here").hidden = !current.isElsewhere || !shelf.peek(current.project.id);
  byId("project-state").classList.toggle("caution", current.isUnsaved || !byId("work-here").hidden);
  byId("no-storage").hidden = !current.isUnsaved;
  byId("undo").setAttribute("aria-disabled", !history.done.length && !shelf.peek(current.cameFrom));
  byId("redo").setAttribute("aria-disabled", !history.undone.length);
}

function about({ id, draft, changed }) {
  const job = draft.mode === "analysis" ? "Control analysis" : "Comparison";
  const units = draft.units.length > 1 ? `, ${draft.units.length} units` : "";
  const when = new Date(changed).toLocaleString("en-US", { dateStyle: "medium", timeStyle: "short" });
  return `${id === current.project.id ? "Open now. " : ""}${job}${units}. Changed ${when}.`;
}

/** `onOpen` is given a project's id, and `onGone` is called when the open project has been deleted. */
export function setUpProjects(onOpen, onGone) {
  const [dialog, list, status] = ["projects", "project-list", "projects-status"].map(byId);

  function showList(focusId, action = "open") {
    const projects = shelf.list();
    const titles = shelf.titles(projects);
    list.replaceChildren(...projects.map((project) => row(project, titles.get(project.id))));
    status.textContent = projects.length ? "" : "There are none yet. What you type or open becomes a project.";
    if (focusId) (list.querySelector(`[data-id="${focusId}"] [value=${action}]`) ?? dialog.querySelector("button")).focus();
  }

  function rename(id, item) {
    const box = item.querySelector("input");
    const finish = (name) => {
      box.onblur = null;
      const stored = shelf.peek(id);
      if (stored && name !== undefined && name !== item.querySelector("b").textContent && !shelf.write({ ...stored, name })) status.textContent = NO_ROOM;
      const titles = shelf.titles(shelf.list());
      for (const each of list.children) label(each, titles.get(each.dataset.id)); // in place: a click may be under way
      [box.hidden, item.querySelector("b").hidden] = [true, false];
      showBar();
    };
    box.value = item.querySelector("b").textContent;
    [box.hidden, item.querySelector("b").hidden] = [false, true];
    box.focus();
    box.select();
    box.onblur = () => finish(box.value.trim());
    box.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      finish(event.key === "Enter" ? box.value.trim() : undefined);
      item.querySelector("[value=rename]").focus();
    };
  }

  function label(item, title) {
    item.querySelector("b").textContent = title;
    item.querySelector("[role=group]").setAttribute("aria-label", title);
  }

  function row({ id, ...project }, title) {
    const item = byId("project-row").content.firstElementChild.cloneNode(true);
    item.dataset.id = id;
    item.querySelector("small").textContent = about({ id, ...project });
    label(item, title);
    const actions = {
      open() { dialog.close(); onOpen(id); },
      rename: () => rename(id, item),
      copy() {
        const stored = shelf.read(id);
        const copy = stored && shelf.create({ draft: stored.draft, name: `${item.querySelector("b").textContent} (copy)` });
        if (copy && !shelf.write(copy)) status.textContent = NO_ROOM;
        else showList(copy?.id, "rename");
      },
      delete() {
        if (!confirm(`Delete "${item.querySelector("b").textContent}"? This cannot be undone.`)) return;
        shelf.remove(id);
        if (id === current.project.id) onGone();
        else current.adjust(current.project.draft); // there may now be room for it
        showList(id);
      },
    };
    for (const button of item.querySelectorAll("button")) button.onclick = ({ detail }) => detail < 2 && actions[button.value]();
    return item;
  }

  byId("open-projects").onclick = () => { showList(); dialog.showModal(); };
  byId("work-here").onclick = () => { current.workHere(); byId("open-projects").focus(); };
  current.events.addEventListener("change", showBar);
  current.events.addEventListener("copied", () =>
    notice(["Another tab is working on that project, so your change is in a copy. Both are under Projects."], { lasts: true }));
  addEventListener("storage", () => {
    showBar();
    if (dialog.open && !list.querySelector("input:not([hidden])")) showList(document.activeElement.closest("li")?.dataset.id);
  });
  addEventListener("beforeunload", (event) => current.isUnsaved && event.preventDefault());
}
