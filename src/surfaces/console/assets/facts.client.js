import { closest, fetchPieces, fieldsOf, showPieces } from "./requests.client.js";

const template = /** @type {HTMLTemplateElement | null} */ (document.getElementById("fact-template"));
const draftForm = /** @type {HTMLFormElement | null} */ (document.getElementById("check"));
const SCOPE_OF_TYPE = new Map([
  ["pitch", "pitch-shareable"],
  ["internal", "private"],
]);

/** @param {string} fact */
function openDialog(fact) {
  const dialog = document.importNode(/** @type {HTMLDialogElement} */ (template?.content.firstElementChild), true);
  const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
  const draft = draftForm && fieldsOf(draftForm);
  const ofDraft = draft && {
    brand_voice_id: draft.get("brand_voice_id"),
    scope: SCOPE_OF_TYPE.get(draft.get("content_type") ?? "") ?? "public",
  };
  for (const [name, value] of Object.entries({ text: fact, ...ofDraft }))
    Object.assign(form.elements.namedItem(name) ?? {}, { value });
  dialog.addEventListener("close", () => dialog.remove());
  form.addEventListener("submit", (event) => send(event, form, dialog));
  document.body.append(dialog);
  dialog.showModal();
}

/**
 * @param {SubmitEvent} event
 * @param {HTMLFormElement} form
 * @param {HTMLDialogElement} dialog
 */
async function send(event, form, dialog) {
  event.preventDefault();
  const fields = fieldsOf(form);
  const { submitter } = event;
  if (submitter instanceof HTMLButtonElement && submitter.name) fields.set(submitter.name, submitter.value);
  const pieces = await fetchPieces(form.action, fields);
  showPieces(pieces, "fact-outcome");
  if (pieces["fact-outcome"] !== "") return;
  dialog.close();
  if (draftForm) draftForm.dispatchEvent(new Event("input"));
  else location.reload();
}

document.addEventListener("click", (event) => {
  if (closest(event, "[data-close]")) document.querySelector("dialog")?.close();
  const fact = closest(event, "[data-fact]")?.dataset.fact;
  if (fact !== undefined) openDialog(fact);
});
