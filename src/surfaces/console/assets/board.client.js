import { closest, fetchPieces, fieldsOf, showPieces } from "./requests.client.js";

const form = /** @type {HTMLFormElement} */ (document.getElementById("board"));
const STATUSES = ["generated", "review", "ready", "published"];
/** @type {string | undefined} */
let dragged;
let latest = 0;

/** Draws the columns again, keeping the selection and the focus. */
async function refresh() {
  const turn = ++latest;
  const pieces = await fetchPieces(`/console/board-columns${location.search}`);
  if (turn !== latest || dragged) return;
  const selected = fieldsOf(form).getAll("ids");
  const { activeElement } = document;
  const focused = activeElement?.closest(".card")?.getAttribute("data-id");
  showPieces(pieces, "message");
  for (const box of form.querySelectorAll("input")) if (selected.includes(box.value)) box.checked = true;
  /** @type {HTMLElement | null} */ (form.querySelector(`[data-id="${focused}"] ${activeElement?.tagName}`))?.focus();
}

/**
 * @param {string | undefined} id
 * @param {string | undefined} status
 */
async function move(id, status) {
  if (!id || !status) return;
  showPieces(
    await fetchPieces(
      "/console/board-moves",
      new URLSearchParams({ id, status, csrf: fieldsOf(form).get("csrf") ?? "" }),
    ),
    "message",
  );
  await refresh();
}

form.addEventListener("dragstart", (event) => {
  dragged = closest(event, ".card")?.dataset.id;
  event.dataTransfer?.setData("text/plain", dragged ?? "");
});
form.addEventListener("dragover", (event) => {
  const column = closest(event, ".column");
  if (dragged && column) event.preventDefault();
  for (const other of form.querySelectorAll(".column")) other.classList.toggle("target", other === column);
});
form.addEventListener("drop", (event) => {
  event.preventDefault();
  move(dragged, closest(event, ".column")?.dataset.status);
});
form.addEventListener("dragend", () => {
  dragged = undefined;
  refresh();
});
form.addEventListener("keydown", (event) => {
  const step = event.shiftKey && { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const card = closest(event, ".card");
  if (!step || !card) return;
  event.preventDefault();
  move(card.dataset.id, STATUSES[STATUSES.indexOf(closest(event, ".column")?.dataset.status ?? "") + step]);
});

// A browser allows few connections to one server, so a hidden tab gives its stream up.
/** @type {EventSource | undefined} */
let events;
function listen() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource("/console/board-events");
  for (const type of ["open", "message"]) events.addEventListener(type, refresh);
}
document.addEventListener("visibilitychange", listen);
listen();
