// Which tab works on a project. The browser's locks tell, since they go when a tab closes or crashes.

let leave = () => {};

/** Give up the last project and ask for this one. `tell` hears whether another tab has it, now and on any change. */
export function claim(id, isForced, tell) {
  leave();
  let isLeft = false;
  const left = new Promise((resolve) => {
    leave = () => { isLeft = true; resolve(); };
  });

  function wait() {
    if (isLeft) return;
    tell(true);
    ask({});
  }

  function granted(lock) {
    if (!lock) return wait();
    if (!isLeft) tell(false);
    return left;
  }

  function ask(options) {
    navigator.locks?.request(`noxcost.${id}`, options, granted).catch((error) => error.name === "AbortError" && wait());
  }

  ask(isForced ? { steal: true } : { ifAvailable: true });
}
