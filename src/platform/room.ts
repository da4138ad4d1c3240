import { AppError } from "./errors.ts";

const POLL_MS = 40;
const MAX_WAIT_MS = 120_000;
/** A request that the runtime cancels never gives its share back. */
const LEASE_MS = 180_000;

/** Memory that the large requests of one isolate take turns in. */
export class Room {
  readonly #capacity: number;
  readonly #leases = new Set<{ size: number; endsAt: number }>();

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Work that is larger than the whole room runs alone. */
  async use<Result>(size: number, work: () => Promise<Result>): Promise<Result> {
    const deadline = Date.now() + MAX_WAIT_MS;
    // One request cannot await another's promise in workerd, so each looks for itself.
    while (!this.#fits(size)) {
      if (Date.now() > deadline)
        throw new AppError("server_busy", "Other large requests are being read. Send this one again shortly.", {
          retryAfterSeconds: 10,
        });
      await scheduler.wait(POLL_MS);
    }
    const lease = { size, endsAt: Date.now() + LEASE_MS };
    this.#leases.add(lease);
    try {
      return await work();
    } finally {
      this.#leases.delete(lease);
    }
  }

  #fits(size: number): boolean {
    let taken = 0;
    for (const lease of this.#leases) {
      if (lease.endsAt < Date.now()) this.#leases.delete(lease);
      else taken += lease.size;
    }
    return taken === 0 || taken + size <= this.#capacity;
  }
}
