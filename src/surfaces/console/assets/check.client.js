import "./facts.client.js";
import { closest, fetchPieces, fieldsOf, refreshOnInput, showPieces } from "./requests.client.js";

const form = /** @type {HTMLFormElement} */ (document.getElementById("check"));
const text = /** @type {HTMLTextAreaElement} */ (form.querySelector("textarea"));
const marks = /** @type {HTMLElement} */ (document.getElementById("marks"));
const results = /** @type {HTMLElement} */ (document.getElementById("results"));

refreshOnInput(form, "/console/check/live", "results");

// The marks lie behind the textarea, in a copy of its text. Old ones would be in the wrong place.
text.addEventListener("input", () => marks.replaceChildren());
const follow = () => marks.scrollTo(0, text.scrollTop);
text.addEventListener("scroll", follow);
new MutationObserver(follow).observe(marks, { childList: true });

/**
 * @param {string} replacement
 * @param {number} start
 * @param {number} end
 */
function replace(replacement, start, end) {
  text.focus();
  text.setSelectionRange(start, end);
  // This is the only way to edit that the browser's undo knows about.
  if (!document.execCommand("insertText", false, replacement)) text.setRangeText(replacement, start, end, "end");
  text.dispatchEvent(new Event("input", { bubbles: true }));
}

results.addEventListener("click", (event) => {
  const button = closest(event, "button");
  if (!button) return;
  event.preventDefault();
  // Positions belong to the text that was checked.
  if (marks.textContent !== text.value) return;
  const { start = 0, end = 0 } = closest(event, "li")?.dataset ?? {};
  const { fix, fixAll } = button.dataset;
  if (fixAll !== undefined) replace(fixAll, 0, text.value.length);
  else if (fix !== undefined) replace(fix, Number(start), Number(end));
  else {
    text.focus();
    text.setSelectionRange(Number(start), Number(end));
  }
});

const chooser = /** @type {HTMLInputElement} */ (document.getElementById("draft-file"));
// Choosing a file is no change to the draft yet, and a check of the old text would hide why the file was refused.
chooser.addEventListener("input", (event) => event.stopPropagation());
chooser.addEventListener("change", async () => {
  const [file] = chooser.files ?? [];
  if (!file) return;
  const upload = new FormData();
  upload.set("csrf", fieldsOf(form).get("csrf") ?? "");
  upload.set("file", file);
  const reply = await fetchPieces("/console/check/file", upload);
  Object.assign(document.getElementById("unread") ?? {}, { textContent: reply.unread ?? "", hidden: !reply.unread });
  if (reply.text === undefined) showPieces(reply, "results");
  else replace(reply.text, 0, text.value.length);
});
