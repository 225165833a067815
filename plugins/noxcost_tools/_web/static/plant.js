// Picking a plant from EPA's files. The server keeps no file, so they are sent once for the list and once for the plant.

import { ask, turns, upload } from "./server.js";
import { byId } from "./show.js";

const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

export function setUpPlantDialog(onOpened) {
  const [files, search, list, status] = ["files", "search", "list", "status"].map((id) => byId(`plant-${id}`));
  const nextTurn = turns();
  let plants = [];

  /** Returns the answer, or nothing if the request failed or a later one was made. */
  async function send(address, plant) {
    const turn = nextTurn();
    status.className = "";
    status.textContent = "Reading the files\u2026";
    try {
      const body = await upload(files.files);
      if (plant) body.append("plant", plant);
      const answer = await ask(address, body, turn);
      if (turn.aborted) return;
      status.textContent = "";
      return answer;
    } catch (error) {
      if (turn.aborted) return;
      status.className = "fault";
      status.textContent = error.message;
    }
  }

  function filter() {
    const wanted = wordsOf(search.value);
    const found = plants.filter(({ label }) => wanted.every((start) => wordsOf(label).some((word) => word.startsWith(start))));
    list.replaceChildren(...found.map(({ label, id }) => new Option(label, id)));
    list.selectedIndex = 0;
    status.className = "";
    status.textContent = `${found.length.toLocaleString("en")} of ${plants.length.toLocaleString("en")} plants with boilers.`;
  }

  async function start() {
    const chosen = list.selectedOptions[0];
    const page = chosen && (await send("/open/plant", chosen.value));
    if (!page) return;
    byId("plant").close();
    onOpened(page, `Opened ${chosen.text}.`);
  }

  byId("open-plant").onclick = () => byId("plant").showModal();
  files.onclick = () => { // so that the same files can be chosen again
    files.value = "";
    byId("plant-choice").hidden = true;
  };
  files.onchange = async () => {
    byId("plant-choice").hidden = true;
    const answer = files.files.length && (await send("/open/plants"));
    if (!answer) return;
    plants = answer.plants;
    byId("plant-choice").hidden = false;
    filter();
    search.focus();
  };
  search.oninput = filter;
  search.onkeydown = list.onkeydown = ({ key }) => { if (key === "Enter") start(); };
  byId("plant-start").onclick = list.ondblclick = start;
}
