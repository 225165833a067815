// Picking a plant from EPA's files. The browser keeps them, and the server keeps none, so each request sends them.

import { keep, kept } from "./files.js";
import { ask, contentsOf, formOf, turns } from "./server.js";
import { byId, element } from "./show.js";

const KEY = "epa";
const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

export function setUpPlantDialog(onOpened) {
  const [input, search, list, status, years] = ["files", "search", "list", "status", "years"].map((id) => byId(`plant-${id}`));
  const nextTurn = turns();
  let files = [];
  let plants = [];

  const say = (text, className = "") => Object.assign(status, { textContent: text, className });
  const ticked = () => [...years.querySelectorAll(":checked")].map((box) => box.value);

  /** Returns the answer, or nothing if the request failed or a later one was made. */
  async function send(address, plant) {
    const turn = nextTurn();
    say("Reading the files\u2026");
    const body = formOf(files);
    if (plant) body.append("plant", plant);
    if (byId("plant-kinds").checked) body.append("every_kind", "yes");
    // With no year named, the server takes the latest whole year, and each unit's controls as they now are.
    for (const year of ticked().join() === years.dataset.usual ? [] : ticked()) body.append("year", year);
    try {
      const answer = await ask(address, body, turn);
      if (turn.aborted) return;
      say("");
      return answer;
    } catch (error) {
      if (!turn.aborted) say(error.message, "fault");
    }
  }

  function filter() {
    const [wanted, chosen] = [wordsOf(search.value), list.value];
    const found = plants.filter(({ words }) => wanted.every((start) => words.some((word) => word.startsWith(start))));
    list.replaceChildren(...found.map(({ label, mark, id }) => new Option(mark ? `${label}: ${mark}` : label, id)));
    const isNamedSo = ({ label }) => wordsOf(label.split(" (")[0]).join(" ") === wanted.join(" ");
    const kept = found.findIndex(({ id }) => id === chosen);
    list.selectedIndex = Math.max(0, kept < 0 ? found.findIndex(isNamedSo) : kept);
    say(`${found.length.toLocaleString("en")} of ${plants.length.toLocaleString("en")} plants.`);
  }

  function showYears(all, used) {
    years.hidden = !all.length;
    years.dataset.usual = used.join();
    years.lastElementChild.replaceChildren(...all.map((year) => {
      const label = element("label", ` ${year}`, "tick");
      label.prepend(Object.assign(element("input", ""), { type: "checkbox", value: year, checked: used.includes(year) }));
      return label;
    }));
  }

  async function listPlants() {
    const answer = await send("/open/plants");
    if (!answer) return undefined;
    plants = answer.plants.map((plant) => ({ ...plant, words: wordsOf(`${plant.label} ${plant.state_name}`) }));
    filter();
    return answer;
  }

  /** Take other files. Returns whether they name plants. */
  async function take(contents) {
    nextTurn();
    [files, plants] = [contents, []];
    byId("plant-choice").hidden = true;
    showYears([], []);
    say("");
    const answer = files.length && (await listPlants());
    if (!answer) return false;
    showYears(answer.years, answer.years_used);
    byId("plant-choice").hidden = false;
    search.focus();
    return true;
  }

  function showKept(contents) {
    byId("plant-kept").hidden = !contents.length;
    byId("plant-kept").firstChild.textContent = `This browser keeps ${contents.map(({ name }) => name).join(", ")}.`;
  }

  async function takeChosen(contents) {
    if ((await take(contents)) && (await keep(KEY, contents))) showKept(contents);
  }

  async function start() {
    const plant = plants.find(({ id }) => id === list.value);
    if (!years.hidden && !ticked().length) return say("Tick a year.", "fault");
    const page = plant && (await send("/open/plant", plant.id));
    if (!page) return;
    byId("plant").close();
    onOpened(page, `Opened ${plant.label}.`);
  }

  byId("open-plant").onclick = async () => {
    byId("plant").showModal();
    if (plants.length) return search.select();
    const stored = await kept(KEY);
    showKept(stored);
    if (stored.length && !input.files.length) take(stored);
  };
  input.onclick = () => { input.value = ""; }; // so that the same files can be chosen again
  input.onchange = async () => {
    const contents = await contentsOf(input.files).catch((error) => void say(error.message, "fault"));
    if (contents?.length) takeChosen(contents);
  };
  byId("plant-forget").onclick = async () => {
    input.value = "";
    input.focus();
    take([]);
    if (await keep(KEY, [])) showKept([]);
  };
  byId("plant-kinds").onchange = () => (plants.length ? listPlants() : takeChosen(files));
  years.onchange = () => ticked().length && listPlants();
  search.oninput = () => { list.selectedIndex = -1; filter(); };
  search.onkeydown = list.onkeydown = ({ key }) => { if (key === "Enter") start(); };
  byId("plant-start").onclick = list.ondblclick = start;
}
