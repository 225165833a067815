// Files that the browser keeps from one visit to the next. They are too large for the projects' storage.

const STORE = "files";

const done = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function inStore(mode, act) {
  const opening = indexedDB.open("noxcost", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await done(opening);
  const transaction = database.transaction(STORE, mode);
  const request = act(transaction.objectStore(STORE));
  await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
  database.close();
  return request.result;
}

/** Returns whether the browser kept them. `files` are as `contentsOf` gives them. */
export const keep = (key, files) => inStore("readwrite", (store) => store.put(files, key)).then(() => true, () => false);

export const kept = (key) => inStore("readonly", (store) => store.get(key)).then((files) => files ?? [], () => []);
