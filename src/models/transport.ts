import { AppError } from "../platform/errors.ts";

export interface Failure {
  error: AppError;
  /** How many more tries this kind of failure is worth. */
  retries: number;
}

const TIMEOUT_MS = 120_000;
const FIRST_RETRY_MS = 400;

/** Sends a request to a model service, trying again with backoff only where `explain` says that it may help. */
export async function send(
  service: string,
  build: () => Promise<Request>,
  explain: (response: Response) => Promise<Failure>,
): Promise<Response> {
  for (let attempt = 0; ; attempt++) {
    const request = await build();
    const response = await fetch(request, { signal: AbortSignal.timeout(TIMEOUT_MS), redirect: "manual" }).catch(
      () => undefined,
    );
    if (response?.ok) return response;
    const unreachable = new AppError(
      "model_unavailable",
      `${service} did not answer. Check its address and the network.`,
    );
    const { error, retries } = response ? await explain(response) : { error: unreachable, retries: 1 };
    if (attempt >= retries) throw error;
    await scheduler.wait(FIRST_RETRY_MS * 2 ** attempt * (0.5 + Math.random()));
  }
}
