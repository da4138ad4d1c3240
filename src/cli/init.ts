import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { AUDIENCE_TEMPLATE, composeBrief, idFromName } from "../formats/templates.ts";
import { Failure } from "./failure.ts";
import { printJson } from "./report.ts";

export interface InitOptions {
  name?: string;
  parent?: string;
  audience?: boolean;
  json?: boolean;
}

export function init(target: string, { name = "Your Name", parent, audience, json }: InitOptions): void {
  const isFolder = statSync(target, { throwIfNoEntry: false })?.isDirectory() ?? !target.endsWith(".md");
  const file = isFolder ? join(target, audience ? "AUDIENCE.md" : "brief.md") : target;
  if (existsSync(file)) throw new Failure(`${file} already exists. Name another file, or move it first.`);
  if (parent !== undefined && parent !== idFromName(parent))
    throw new Failure("--parent takes the operator's id: lower-case letters, digits and hyphens.");
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, audience ? AUDIENCE_TEMPLATE : composeBrief({ name, parent }, true), { flag: "wx" });
  if (json) printJson({ file });
  else console.log(`Wrote ${file}. Fill it in, then run "briefgate validate ${file}" and "briefgate push ${file}".`);
}
