import { createContext } from "hono/jsx";
import type { AppError } from "../../../platform/errors.ts";
import type { Principal } from "../../../platform/permissions.ts";

/** A form that was not accepted, with what was typed into it. */
export interface Refusal {
  /** The path that it was sent to, which tells it from other forms on the page. */
  action: string;
  values: URLSearchParams;
  error: AppError;
}

export interface PageState {
  path: string;
  person?: Principal;
  workspaceName?: string;
  csrf?: string;
  flash?: string | undefined;
  refusal?: Refusal | undefined;
}

export const PageStateContext = createContext<PageState>({ path: "" });
