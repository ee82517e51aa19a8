// Calls to the public API. When the service wants a key, they wait until the user has given one.
const KEY = "scriplab key";
let asking;

class ApiError extends Error {
  constructor({ detail, status, code, values, errors = [] }) {
    super(detail);
    Object.assign(this, { status, code, values, errors });
  }
}

/** What is wrong: each value at fault, or else the error itself. */
export const causesOf = (error) => (error.errors?.length ? error.errors : [error]);
export const hasKey = () => sessionStorage.getItem(KEY) !== null;
export const isSuperseded = (error) => error.name === "AbortError";
export const post = (path, body, signal) =>
  call(path, { method: "POST", body: JSON.stringify(body), signal });

/** Each signal that it gives aborts the one before, so that a stale answer is never shown. */
export function latestOnly() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

/** The answer is text if the type that is asked for with `accept` is not JSON. */
export async function call(path, { accept, ...options } = {}) {
  for (;;) {
    const key = sessionStorage.getItem(KEY);
    const headers = {
      ...(key && { Authorization: `Bearer ${key}` }),
      ...(accept && { Accept: accept }),
    };
    let response, answer;
    try {
      response = await fetch(path, { ...options, headers });
      const isText = accept && response.ok;
      answer = response.status === 204 ? {} : await (isText ? response.text() : response.json());
    } catch {
      options.signal?.throwIfAborted();
      throw new ApiError({ status: 503, detail: "The service does not answer. Is it running?" });
    }
    options.signal?.throwIfAborted();
    if (response.ok) return answer;
    if (response.status !== 401) throw new ApiError(answer);
    if (sessionStorage.getItem(KEY) === key) await (asking ??= askForKey(key !== null));
  }
}

function askForKey(wasRefused) {
  const dialog = document.getElementById("key");
  const input = dialog.querySelector("input");
  dialog.querySelector(".error").textContent = wasRefused ? "That key was not accepted." : "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      if (input.checkValidity()) sessionStorage.setItem(KEY, input.value.trim());
      input.value = "";
      asking = undefined;
      resolve();
    };
  });
}
