import { closest } from "./requests.client.js";

for (const time of document.querySelectorAll("time")) {
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

for (const button of document.querySelectorAll("[data-copy]")) button.toggleAttribute("hidden", !navigator.clipboard);

document.addEventListener("click", async (event) => {
  const menu = closest(event, ".menu");
  menu?.setAttribute("aria-expanded", String(menu.ariaExpanded !== "true"));
  const copy = closest(event, "[data-copy]");
  if (!copy) return;
  await navigator.clipboard.writeText(copy.previousElementSibling?.textContent ?? "");
  copy.textContent = "Copied";
  setTimeout(() => Object.assign(copy, { textContent: "Copy" }), 1500);
});

document.addEventListener("submit", (event) => {
  const question = closest(event, "[data-confirm]")?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

if (document.querySelector("[data-reload]")) {
  const timer = setTimeout(() => location.reload(), 2000);
  // A reload must not take away what someone is typing.
  document.addEventListener("focusin", (event) => closest(event, ".field") && clearTimeout(timer));
}

// A time is typed in the reader's own zone, whose offset depends on the date.
for (const input of document.querySelectorAll("input")) {
  if (input.type !== "datetime-local") continue;
  input.nextElementSibling?.replaceChildren("In your time zone. Leave it empty for now.");
  input.form?.addEventListener("submit", () => {
    const [, hours = "+00", minutes = "00"] = /GMT([+-]\d\d)(\d\d)/.exec(String(new Date(input.value))) ?? [];
    input.form?.querySelector("[name=zone_offset]")?.setAttribute("value", `${hours}:${minutes}`);
  });
}
