// The firm's Word template. The browser keeps it for every project, and posts it with each Word download.

import { keep, kept } from "./files.js";
import { contentsOf, formOf } from "./server.js";
import { byId } from "./show.js";

const KEY = "template";
let chosen = Promise.resolve([]);

function take(files) {
  byId("template-name").textContent = files[0]?.name ?? "";
  byId("drop-template").hidden = !files.length;
  return files;
}

function choose(files) {
  chosen = keep(KEY, files).then(() => take(files));
}

export function setUpTemplate(report) {
  const input = byId("template-file");
  chosen = kept(KEY).then(take);
  byId("choose-template").onclick = () => input.click();
  byId("drop-template").onclick = () => {
    choose([]);
    byId("choose-template").focus();
  };
  input.onchange = async () => {
    if (input.files.length) await contentsOf(input.files).then(choose, report);
    input.value = ""; // so that the same file can be chosen again
  };
}

/** The address and the body of a Word download, or nothing if there is no template. */
export async function wordRequest(draft) {
  const files = await chosen;
  if (!files.length) return undefined;
  const body = formOf(files, KEY);
  body.append("body", new Blob([JSON.stringify({ draft })]), "body.json");
  return ["/download/docx/with-template", body];
}
