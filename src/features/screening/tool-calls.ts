import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { clearInjectionsIn, isWeakSign } from "./abuse.ts";
import { type Fault, faultsOfReports } from "./faults.ts";
import { numbersAmong, type Piece, piecesIn, type Rewrite, rewritePieces } from "./json-walker.ts";
import { maskerFor } from "./patterns.ts";
import { Screen } from "./screen.ts";

/** A target's settings that bear on screening. */
export interface ToolScreening {
  personal_data: "mask" | "allow";
  brand_voice_id?: string | undefined;
  guardrail_id?: string | undefined;
}

const MIN_SECRET_LENGTH = 6;

function textOfPieces(pieces: readonly Piece[]): string {
  return pieces.flatMap(({ text, numberKey }) => (numberKey === undefined ? [text] : [])).join("\n\n");
}

async function faultsInArguments(screen: Screen, pieces: readonly Piece[]): Promise<Fault[]> {
  const text = textOfPieces(pieces);
  const { findings } = await screen.check({ text, families: ["injection", "leak"] }, { blocksWording: true });
  // A tool may need an address or a customer's number, so other personal data passes unless the target has a guardrail.
  const cardsAndSecrets = screen.masker.forCardsAndSecrets();
  const personal = [{ text }, ...numbersAmong(pieces)].flatMap((piece) => cardsAndSecrets.find(piece));
  return [...findings.filter((finding) => !isWeakSign(finding)), ...faultsOfReports(personal)];
}

async function firstFaultyArgument(screen: Screen, args: Record<string, unknown>): Promise<string | undefined> {
  for (const [name, value] of Object.entries(args)) {
    if ((await faultsInArguments(screen, piecesIn({ [name]: value }))).length > 0) return name;
  }
  return undefined;
}

/** Arguments are refused and never masked: a changed argument would be another call. */
export async function screenArguments(
  env: Env,
  workspaceId: string,
  settings: ToolScreening,
  args: Record<string, unknown>,
): Promise<void> {
  const screen = await Screen.forText(
    env,
    workspaceId,
    { brandVoiceId: settings.brand_voice_id },
    settings.guardrail_id,
  );
  const { guardrail } = screen;
  const pieces = piecesIn(args);
  const faults = await faultsInArguments(screen, pieces);
  if (faults[0]) {
    const culprit = await firstFaultyArgument(screen, args);
    const place = culprit ? `, at ${JSON.stringify(culprit.slice(0, 80))}` : "";
    throw new AppError("guardrail_blocked", `The arguments were blocked${place}. ${faults[0].message}`, {
      extra: { rules: [...new Set(faults.map(({ rule }) => rule))] },
    });
  }

  if (!settings.guardrail_id) return;
  const text = textOfPieces(pieces);
  if (text === "") return;
  const hasPersonalNumber = numbersAmong(pieces).some((number) => guardrail.personalDataIn(number).found.length > 0);
  if (hasPersonalNumber || (await guardrail.input(text)) !== text)
    throw new AppError(
      "guardrail_blocked",
      `The arguments hold personal data, which the guardrail "${guardrail.id}" does not let out.`,
    );
}

/** Gives what takes credentials and personal data out of a result's values. It throws at one that tries to instruct its reader. */
export async function resultScreen(
  env: Env,
  workspaceId: string,
  settings: ToolScreening,
  credentials: ReadonlySet<string>,
): Promise<<Value>(value: Value) => Value> {
  const everyKind = await maskerFor(env, workspaceId);
  const masker = settings.personal_data === "mask" ? everyKind : everyKind.forCardsAndSecrets();
  const secrets = [...credentials].filter((secret) => secret.length >= MIN_SECRET_LENGTH);
  const rewrite: Rewrite = (piece) => {
    const text = secrets.reduce((rest, secret) => rest.replaceAll(secret, "{SECRET}"), piece.text);
    const canInstruct = piece.numberKey === undefined && !/^[A-Za-z_]{0,15}$/.test(text);
    if (canInstruct && clearInjectionsIn(text).length > 0)
      throw new AppError(
        "result_withheld",
        "The call ran, but its result is withheld: it holds instructions aimed at an AI.",
      );
    return masker.maskPiece({ ...piece, text });
  };
  return (value) => rewritePieces(value, rewrite);
}
