// Asking the server.

/** A request that failed, with sentences for the user. */
export class Refusal extends Error {
  constructor(messages, isUnreachable = false) {
    super(messages.join(" "));
    this.messages = messages;
    this.isUnreachable = isUnreachable;
  }
}

/** Post an object as JSON, or FormData as it is. Returns the response, or throws a Refusal. */
export async function post(address, body, signal) {
  const isUpload = body instanceof FormData;
  let response;
  try {
    response = await fetch(address, {
      method: "POST",
      headers: isUpload ? {} : { "Content-Type": "application/json" },
      body: isUpload ? body : JSON.stringify(body),
      signal,
    });
  } catch {
    throw new Refusal(["noxcost does not answer. Start it again with noxcost serve: what you typed is kept."], true);
  }
  if (response.ok) return response;
  const answer = await response.json().catch(() => null);
  throw new Refusal(answer?.problems.map((problem) => problem.message) ?? [`${response.statusText}.`]);
}

export async function ask(address, body, signal) {
  return (await post(address, body, signal)).json();
}

export function upload(files) {
  const limit = Number(document.body.dataset.mostUploadBytes);
  if ([...files].reduce((bytes, file) => bytes + file.size, 0) > limit) {
    throw new Refusal([`That is over the limit of ${limit / 1e6} MB.`]);
  }
  const body = new FormData();
  for (const file of files) body.append("file", file);
  return body;
}

/** Returns a function that starts a turn and aborts the one before, so that a slow answer can be dropped. */
export function turns() {
  let current;
  return () => {
    current?.abort();
    current = new AbortController();
    return current.signal;
  };
}
