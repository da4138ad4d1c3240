import { z } from "zod";
import type { CheckResult, Finding, Report } from "../../checks/types.ts";
import { AppError } from "../../platform/errors.ts";

/** A finding without its position, since the text that it points into is not kept. */
export const Fault = z.object({ rule: z.string(), message: z.string() });
export type Fault = z.infer<typeof Fault>;

const MAX_REPORTED = 20;

export function faultOf({ rule, message }: Fault): Fault {
  return { rule, message };
}

/** For reports whose messages quote nothing. */
export function faultsOfReports(reports: readonly Report[]): Fault[] {
  return reports.map(({ rule, message }) => ({ rule, message: message("This text") }));
}

export function errorsIn({ findings }: CheckResult): Finding[] {
  return findings.filter(({ severity }) => severity === "error");
}

/** Whether a finding says that a check could not run, rather than what it found. */
export function couldNotRun({ rule }: Fault): boolean {
  return /\.(?:unavailable|parent_missing)$/.test(rule);
}

/** Whether a finding means that the text may hold hidden facts. */
export function mayLeak(finding: Fault): boolean {
  return finding.rule.startsWith("leak.") || couldNotRun(finding);
}

export function blocked(what: string, faults: readonly Fault[]): AppError {
  return new AppError("guardrail_blocked", `${what} was blocked. ${faults[0]?.message}`, {
    extra: { findings: faults.slice(0, MAX_REPORTED).map(faultOf) },
  });
}

export function isBlock(error: unknown): error is AppError {
  return error instanceof AppError && error.code === "guardrail_blocked";
}

/** The faults that an error carries, if it has any. */
export function faultsOfError({ details }: AppError): Fault[] | undefined {
  return z.array(Fault).safeParse(details.extra?.findings).data;
}
