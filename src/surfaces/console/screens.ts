import { Hono } from "hono";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { z } from "zod";
import { FormatError } from "../../formats/notes.ts";
import { AppError, toAppError } from "../../platform/errors.ts";
import type { Operation } from "../../platform/operation.ts";
import type { AppEnv } from "../http.ts";
import { inputFromText } from "../text-input.ts";
import { asPerson, goTo, show, type Visit } from "./visit.tsx";

export type Render = (visit: Visit) => Promise<JSX.Element>;

/** A path parameter of the current page. */
export function param({ c }: Visit, name = "id"): string {
  return c.req.param(name) ?? "";
}

/** Calls an operation with the form's fields and the path's parameters, and `more` on top. */
export function send<Input extends z.ZodObject, Output extends z.ZodType>(
  visit: Visit,
  operation: Operation<Input, Output>,
  more: Record<string, unknown> = {},
): Promise<z.output<Output>> {
  const values = new URLSearchParams([...visit.form, ...Object.entries<string>(visit.c.req.param())]);
  return visit.call(operation, { ...inputFromText(operation, values), ...more });
}

/** Checkboxes as booleans. One that is not ticked is not sent at all. */
export function switches({ form }: Visit, names: readonly string[]): Record<string, boolean> {
  return Object.fromEntries(names.map((name) => [name, form.has(name)]));
}

export function linesOf({ form }: Visit, name: string): string[] {
  return (form.get(name) ?? "")
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}

/** Calls a list operation with the page's query string. */
export function query<Input extends z.ZodObject, Output extends z.ZodType>(
  visit: Visit,
  operation: Operation<Input, Output>,
  more: Record<string, unknown> = {},
): Promise<z.output<Output>> {
  return visit.call(operation, { ...inputFromText(operation, visit.query), ...more });
}

/** Some console pages and the forms on them. Paths are below /console. */
export class Screens {
  readonly routes = new Hono<AppEnv>().basePath("/console");

  page(path: string, render: Render): void {
    this.routes.get(
      path,
      asPerson(async (visit) => show(visit, await render(visit))),
    );
  }

  /** If `act` is refused, `render` shows the form's page again with the reason and what was typed. */
  form(path: string, render: Render, act: (visit: Visit) => Promise<Response>): void {
    const handle = async (visit: Visit): Promise<Response> => {
      try {
        return await act(visit);
      } catch (thrown) {
        const error = thrown instanceof FormatError ? toAppError(thrown, visit.ctx.requestId) : thrown;
        if (!(error instanceof AppError) || error.code === "unauthorized") throw error;
        const refused = { ...visit, refusal: { action: visit.c.req.path, values: visit.form, error } };
        return show(refused, await render(refused));
      }
    };
    this.routes.post(path, asPerson(handle));
  }

  /** A form that calls one operation and then goes to a page. `:name` in that page's path is filled from this one's. */
  action(path: string, render: Render, operation: Operation, back: string, flash: string): void {
    this.form(path, render, async (visit) => {
      await send(visit, operation);
      return goTo(
        visit,
        `/console${back.replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(param(visit, name)))}`,
        flash,
      );
    });
  }

  /** For what is not a page: a download, a stream, or a fragment for a script. */
  raw(method: "GET" | "POST", path: string, handle: (visit: Visit) => Promise<Response>): void {
    this.routes.on(method, path, asPerson(handle));
  }
}
