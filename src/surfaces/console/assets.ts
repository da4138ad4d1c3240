import { sha256 } from "../../platform/ids.ts";
import board from "./assets/board.client.js";
import check from "./assets/check.client.js";
import css from "./assets/console.css";
import editor from "./assets/editor.client.js";
import facts from "./assets/facts.client.js";
import icon from "./assets/icon.svg";
import page from "./assets/page.client.js";
import requests from "./assets/requests.client.js";

const FILES = new Map(
  Object.entries({
    "console.css": css,
    "icon.svg": icon,
    "page.js": page,
    "board.js": board,
    "check.js": check,
    "editor.js": editor,
    "facts.client.js": facts,
    "requests.client.js": requests,
  }),
);
const TYPES: Readonly<Record<string, string>> = {
  css: "text/css; charset=utf-8",
  js: "text/javascript; charset=utf-8",
  svg: "image/svg+xml",
};

/** The folder changes whenever a file does, so browsers can keep them for good. */
const FOLDER = `/console/assets/${sha256([...FILES.values()].join()).slice(0, 12)}`;

export function assetUrl(name: string): string {
  return `${FOLDER}/${name}`;
}

export function assetResponse(path: string): Response | undefined {
  const name = path.split("/").at(-1) ?? "";
  const text = FILES.get(name);
  const cache = path.startsWith(FOLDER) ? "public, max-age=31536000, immutable" : "no-cache";
  return text === undefined
    ? undefined
    : new Response(text, {
        headers: {
          "content-type": TYPES[name.split(".").at(-1) ?? ""] ?? "",
          "cache-control": cache,
          "x-content-type-options": "nosniff",
        },
      });
}
