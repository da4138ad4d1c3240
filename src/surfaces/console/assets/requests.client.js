/**
 * Asks the server for pieces of the page, by the id of the element that each one fills.
 * @param {string} url
 * @param {URLSearchParams | FormData} [body]
 * @returns {Promise<Record<string, string>>}
 */
export async function fetchPieces(url, body) {
  const response = await fetch(url, { method: body ? "POST" : "GET", body, headers: { "x-fragment": "1" } }).catch(
    () => undefined,
  );
  return response ? response.json() : { problem: "The server cannot be reached." };
}

/**
 * The pieces are HTML that the server rendered and escaped. A `problem` is plain text, and is shown in `problemsIn`.
 * @param {Record<string, string>} pieces
 * @param {string} problemsIn
 */
export function showPieces({ problem, ...pieces }, problemsIn) {
  if (problem)
    document
      .getElementById(problemsIn)
      ?.replaceChildren(
        Object.assign(document.createElement("div"), { className: "notice error", textContent: problem }),
      );
  for (const [id, html] of Object.entries(pieces))
    Object.assign(document.getElementById(id) ?? {}, { innerHTML: html });
}

/**
 * @param {HTMLFormElement} form
 * @returns {URLSearchParams}
 */
export function fieldsOf(form) {
  return new URLSearchParams(
    [...new FormData(form)].flatMap(([name, value]) => (typeof value === "string" ? [[name, value]] : [])),
  );
}

/**
 * Sends a form a moment after each change, and shows the reply unless the form has changed again.
 * @param {HTMLFormElement} form
 * @param {string} url
 * @param {string} problemsIn
 */
export function refreshOnInput(form, url, problemsIn) {
  let latest = 0;
  form.addEventListener("input", () => {
    const turn = ++latest;
    setTimeout(async () => {
      const pieces = turn === latest ? await fetchPieces(url, fieldsOf(form)) : {};
      if (turn === latest) showPieces(pieces, problemsIn);
    }, 300);
  });
}

/**
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
export function closest({ target }, selector) {
  return target instanceof Element ? target.closest(selector) : null;
}
