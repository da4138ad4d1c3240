/** One JSON line. Give it ids and counts, never a user's or a model's text. */
export function log(
  level: "info" | "warn" | "error",
  message: string,
  fields: Readonly<Record<string, unknown>> = {},
): void {
  console[level](JSON.stringify({ level, message, ...fields }));
}

/** For work whose failure must not fail the request, because something else will make up for it. */
export function logFailure(what: string, requestId: string): (error: unknown) => undefined {
  return (error) => void log("warn", `${what} failed`, { request_id: requestId, error: String(error) });
}
