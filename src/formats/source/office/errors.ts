import { refuse } from "../../notes.ts";

export function refuseDamaged(cause: string): never {
  refuse("damaged", 1, `The file is damaged or cut short: ${cause}. Open it, save it again and send the new copy.`);
}

export function refusePassword(): never {
  refuse("password", 1, "The file is protected by a password or a sensitivity label. Save a copy without it.");
}

export function refuseTooLarge(cause: string): never {
  refuse("too_large", 1, `The file is too large to read: ${cause}. Split it, or remove what is not needed.`);
}

export function refuseKind(kind: string, fix: string): never {
  refuse("unsupported", 1, `This is ${kind}, which cannot be read. ${fix}`);
}
