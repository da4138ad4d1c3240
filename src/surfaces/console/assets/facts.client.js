import { closest, fetchPieces, fieldsOf, showPieces } from "./requests.client.js";

const dialog = document.querySelector("dialog");
const form = dialog?.querySelector("form");
const draftForm = /** @type {HTMLFormElement | null} */ (document.getElementById("check"));
const SCOPE_OF_TYPE = new Map([
  ["pitch", "pitch-shareable"],
  ["internal", "private"],
]);

/**
 * @param {string} name
 * @param {string} value
 */
function fill(name, value) {
  Object.assign(form?.elements.namedItem(name) ?? {}, { value });
}

document.addEventListener("click", (event) => {
  if (closest(event, "[data-close]")) dialog?.close();
  const fact = closest(event, "[data-fact]")?.dataset.fact;
  if (fact === undefined) return;
  form?.reset();
  document.getElementById("fact-outcome")?.replaceChildren();
  fill("text", fact);
  if (draftForm) {
    const draft = fieldsOf(draftForm);
    fill("brand_voice_id", draft.get("brand_voice_id") ?? "");
    fill("scope", SCOPE_OF_TYPE.get(draft.get("content_type") ?? "") ?? "public");
  }
  dialog?.showModal();
});

form?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const fields = fieldsOf(form);
  const { submitter } = event;
  if (submitter instanceof HTMLButtonElement && submitter.name) fields.set(submitter.name, submitter.value);
  const pieces = await fetchPieces(form.action, fields);
  showPieces(pieces, "fact-outcome");
  if (pieces["fact-outcome"] !== "") return;
  dialog?.close();
  if (draftForm) draftForm.dispatchEvent(new Event("input"));
  else location.reload();
});
