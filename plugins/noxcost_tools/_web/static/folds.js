// What the form shows of its own entries: a closed fold lists what is given in it, so that nothing counts unseen.

import { byId, element } from "./show.js";

const LONGEST_TEXT = 70;
// It ends with a whole word, since a figure cut short would read as another.
const short = (text) => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT).replace(/\s+\S*$/, "")}\u2026` : text);

/** An entry in words, or nothing if it is blank or as usual. */
function inWords(entry) {
  if (entry.matches("li")) return short(entry.textContent);
  if (entry.type === "checkbox") {
    if (entry.checked === "usuallyOn" in entry.dataset) return "";
    return `${entry.checked ? "" : "Left out: "}${entry.parentElement.textContent.trim()}`;
  }
  if (!entry.value.trim() || "inHeading" in entry.dataset) return "";
  const field = entry.closest(".field");
  const value = entry.selectedOptions?.[0].text ?? short(entry.value.trim());
  const unit = field.querySelector(".unit")?.textContent ?? "";
  return `${field.querySelector("label").firstChild.textContent}: ${value} ${unit === "year" ? "" : unit}`.trim();
}

export function showGiven() {
  const form = byId("form");
  for (const given of form.querySelectorAll(".given")) {
    const fold = given.closest("details");
    const texts = [...fold.querySelectorAll("[name], .kept li")].map((entry) => {
      const text = inWords(entry);
      const inner = text && entry.closest("details");
      return text && inner !== fold ? `${inner.querySelector(".title").textContent} \u203a ${text}` : text;
    });
    given.replaceChildren(...texts.filter(Boolean).map((text) => element("span", text)));
  }
  for (const option of form.querySelectorAll(".option")) option.classList.toggle("unticked", !option.querySelector("input").checked);
  for (const list of form.querySelectorAll("select")) list.classList.toggle("blank", !list.value);
}
