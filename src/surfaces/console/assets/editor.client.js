import { closest, refreshOnInput } from "./requests.client.js";

const form = /** @type {HTMLFormElement} */ (document.getElementById("editor"));
const text = /** @type {HTMLTextAreaElement} */ (form.querySelector("textarea"));
const source = document.getElementById("preview")?.dataset.source;
let isSaving = false;

if (source) refreshOnInput(form, source, "preview");

document.addEventListener("click", (event) => {
  const line = Number(closest(event, "[data-line]")?.dataset.line);
  if (!line) return;
  const lines = text.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((length, before) => length + before.length + 1, 0);
  // A textarea scrolls to its caret only when it gains focus.
  text.setSelectionRange(start, start);
  text.focus();
  text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
});

form.addEventListener("submit", () => {
  isSaving = true;
});
addEventListener("beforeunload", (event) => {
  if (!isSaving && text.value !== text.defaultValue) event.preventDefault();
});
