// The figures beside the form, and the formula behind one of them.

import { project } from "./project.js";
import { ask, messagesOf, turns } from "./server.js";
import * as show from "./show.js";

const { byId } = show;
const answerTurn = turns();
const explanationTurn = turns();
let timer;
let trail = []; // the figures opened, one from another

/** Ask for the figures after a pause. Any earlier request is dropped at once. */
export function refresh(pauseMs = 0) {
  const turn = answerTurn();
  clearTimeout(timer);
  byId("results").setAttribute("aria-busy", "true");
  timer = setTimeout(async () => {
    let answer;
    try {
      answer = await ask("/answer", { draft: project.draft }, turn);
      if (turn.aborted) return;
      if (answer.html) show.html(byId("answer"), answer.html);
      show.labels(answer.labels);
      show.hints(answer.hints);
      show.faults(answer.faults);
    } catch (error) {
      if (turn.aborted) return;
      show.faults(messagesOf(error).map((message) => ({ message })));
    }
    if (answer?.has_followed) byId("results").dispatchEvent(new Event("followed"));
    else byId("results").setAttribute("aria-busy", "false");
  }, pauseMs);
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
  byId("explanation-back").hidden = trail.length < 2;
  if (!byId("explanation").open) byId("explanation").showModal();
  body.querySelector("h2")?.focus();
}

export function explain({ estimate, figure }) {
  trail = [...(byId("explanation").open ? trail : []), { estimate, figure }];
  showExplanation();
}

byId("explanation-back").onclick = () => { trail.pop(); showExplanation(); };
