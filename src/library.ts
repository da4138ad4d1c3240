export { type BriefJson, briefJson } from "./formats/brief/json.ts";
export { parseBrief } from "./formats/brief/parse.ts";
export { resolveBrief } from "./formats/brief/resolve.ts";
export type { Brief, BriefView } from "./formats/brief/types.ts";
export { viewBrief } from "./formats/brief/view.ts";
export { FormatError, type Note } from "./formats/notes.ts";
export type { Scope } from "./formats/scope.ts";
