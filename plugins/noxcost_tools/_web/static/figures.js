// The figures beside the form, and the formula behind one of them.

import { project } from "./project.js";
import { ask, messagesOf, turns } from "./server.js";
import * as show from "./show.js";

const { byId } = show;
const REST_PAUSE_MS = 300;
const answerTurn = turns();
const explanationTurn = turns();
let timer;
let trail = []; // the figures opened, one from another
let opener; // the figure that had the focus before the dialog

/** The rest of a quick answer. The figures stay in place, since one may be under the pointer. */
function complete(answer) {
  const cautions = new DOMParser().parseFromString(answer.html, "text/html").getElementById("cautions");
  if (cautions) byId("cautions")?.replaceWith(cautions);
}

async function fetchAnswer(turn, isQuick, isRest = false) {
  let answer;
  try {
    answer = await ask("/answer", { draft: project.draft, is_quick: isQuick }, turn);
    if (turn.aborted) return;
    if (isRest) complete(answer);
    else if (answer.html) show.html(byId("answer"), answer.html);
    show.labels(answer.labels);
    show.live(answer.live ?? {});
    show.hints(answer.hints ?? {});
    if (!isRest) show.faults(answer.faults, project.draft.tab);
  } catch (error) {
    if (turn.aborted) return;
    show.faults(messagesOf(error).map((message) => ({ message })));
  }
  if (answer?.is_partial) timer = setTimeout(() => fetchAnswer(turn, false, true), REST_PAUSE_MS);
  if (answer?.has_followed) byId("results").dispatchEvent(new Event("followed"));
  else byId("results").setAttribute("aria-busy", "false");
}

/** Ask for the figures, after a pause if a key was typed. Any earlier request is dropped at once. */
export function refresh(pauseMs = 0) {
  const turn = answerTurn();
  const isQuick = pauseMs > 0 && (project.draft.view.name ?? "summary") === "summary";
  clearTimeout(timer);
  byId("results").setAttribute("aria-busy", "true");
  timer = setTimeout(() => fetchAnswer(turn, isQuick), pauseMs);
}

async function showExplanation() {
  const turn = explanationTurn();
  const body = byId("explanation-body");
  try {
    const answer = await ask("/explain", { draft: project.draft, ...trail.at(-1) }, turn);
    if (turn.aborted) return;
    body.innerHTML = answer.html;
  } catch (error) {
    if (turn.aborted) return;
    body.textContent = messagesOf(error).join(" ");
  }
  if (!byId("explanation").open) {
    opener = document.activeElement;
    byId("explanation").showModal();
    if (!history.state?.isFormula) history.pushState({ isFormula: true }, ""); // so that the browser's Back closes it
  }
  body.querySelector("h2")?.focus();
}

export function explain({ estimate, figure }) {
  trail = [...(byId("explanation").open ? trail : []), { estimate, figure }];
  showExplanation();
}

byId("explanation-back").onclick = () => {
  trail.pop();
  if (trail.length) showExplanation();
  else byId("explanation").close();
};
byId("explanation").onclose = () => {
  explanationTurn();
  if (history.state?.isFormula) history.back();
};
addEventListener("popstate", () => {
  byId("explanation").close();
  const figure = opener;
  opener = undefined;
  // Going back to an address that ends in #results takes the focus there.
  setTimeout(() => document.activeElement.matches("body, #results") && figure?.focus());
});
