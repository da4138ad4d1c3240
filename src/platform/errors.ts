import { FormatError } from "../formats/notes.ts";
import { log } from "./log.ts";

/** Every error that a caller can get: its HTTP status and its title. Codes never change. */
export const ERRORS = {
  malformed_request: [400, "The request cannot be read"],
  unauthorized: [401, "No valid credential"],
  insufficient_scope: [403, "The credential's scopes do not allow this"],
  forbidden: [403, "Not allowed"],
  policy_denied: [403, "Policy does not permit this call"],
  target_rule: [403, "The target's rules refuse this call"],
  not_found: [404, "Not found"],
  method_not_allowed: [405, "Method not allowed"],
  not_acceptable: [406, "No acceptable format"],
  conflict: [409, "In conflict with the current state"],
  idempotency_conflict: [409, "The idempotency key is in use"],
  check_failed: [409, "The draft does not pass its check"],
  approval_required: [409, "A person must approve this first"],
  parent_missing: [409, "The brand's parent brief is missing"],
  guardrail_required: [409, "No usable guardrail is set"],
  credit_cap_reached: [409, "The monthly credit cap is reached"],
  version_conflict: [412, "Changed since it was read"],
  too_large: [413, "Too large"],
  unsupported_media_type: [415, "Unsupported content type"],
  invalid_input: [422, "Invalid input"],
  invalid_document: [422, "Invalid document"],
  url_not_allowed: [422, "That URL cannot be fetched"],
  guardrail_blocked: [422, "A guardrail blocked it"],
  invalid_plan: [422, "The model gave no valid plan"],
  ungrounded_output: [422, "The model's text failed the check twice"],
  rate_limited: [429, "Too many requests"],
  internal_error: [500, "Internal error"],
  misconfigured: [500, "A setting is invalid"],
  model_error: [502, "The model call failed"],
  output_truncated: [502, "The model's text was cut short"],
  upstream_error: [502, "Another server failed"],
  result_withheld: [502, "The tool's result is withheld"],
  circuit_open: [503, "Calls to a failing target are paused"],
  target_busy: [503, "The target cannot take the call just now"],
  server_busy: [503, "Too many large requests at once"],
  sources_not_ready: [503, "Sources are still being indexed"],
  upstream_timeout: [504, "Another server took too long"],
  model_not_configured: [503, "No model is configured"],
  model_unavailable: [503, "The model is busy or unreachable"],
} as const satisfies Record<string, readonly [status: number, title: string]>;

export type ErrorCode = keyof typeof ERRORS;

export interface InputProblem {
  message: string;
  field?: string;
  line?: number;
  column?: number;
}

interface Details {
  errors?: readonly InputProblem[];
  /** Further members of the problem document. */
  extra?: Readonly<Record<string, unknown>>;
  retryAfterSeconds?: number;
}

/** An error whose message is written for the caller. Any other exception is logged and answered as `internal_error`. */
export class AppError extends Error {
  override readonly name = "AppError";
  readonly code: ErrorCode;
  readonly details: Details;

  constructor(code: ErrorCode, message: string, details: Details = {}) {
    super(message);
    this.code = code;
    this.details = details;
  }

  get status(): number {
    return ERRORS[this.code][0];
  }
}

export function notFound(what: string, id: string): AppError {
  return new AppError("not_found", `There is no ${what} ${JSON.stringify(id.slice(0, 80))}.`);
}

export function invalidField(field: string, message: string): AppError {
  return new AppError("invalid_input", `${field}: ${message}`, { errors: [{ field, message }] });
}

export function toAppError(error: unknown, requestId: string): AppError {
  if (error instanceof AppError) return error;
  if (error instanceof FormatError) {
    const code = error.errors[0]?.code === "too_large" ? "too_large" : "invalid_document";
    return new AppError(code, error.message, { errors: error.errors });
  }
  log("error", "unexpected error", {
    request_id: requestId,
    error: error instanceof Error ? error.stack : String(error),
  });
  return new AppError("internal_error", `Something went wrong. The log has the cause under request ${requestId}.`);
}

/** The error as an RFC 9457 problem document. */
export function problemOf({ code, status, message, details }: AppError, requestId: string): Record<string, unknown> {
  const { errors, extra } = details;
  const title = ERRORS[code][1];
  return {
    type: `urn:briefgate:error:${code}`,
    title,
    status,
    code,
    detail: message,
    request_id: requestId,
    errors,
    ...extra,
  };
}

/** For a record that it is fine not to have. */
export function orAbsent<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch((error: unknown) =>
    error instanceof AppError && error.code === "not_found" ? undefined : Promise.reject(error),
  );
}
