import { existsSync } from "node:fs";
import { parseEnv } from "node:util";
import { decodeText } from "../formats/decode.ts";
import { SETTING_NAMES, type Settings, settingProblems } from "../platform/settings.ts";
import { Failure, readInput } from "./failure.ts";

const SETTINGS_FILE = ".dev.vars";

/** The settings in the environment, and under them those in `.dev.vars`. */
export function localSettings(): Settings {
  const fromFile = existsSync(SETTINGS_FILE) ? parseEnv(decodeText(readInput(SETTINGS_FILE), 1024 * 1024).text) : {};
  const settings: Settings = Object.fromEntries(
    SETTING_NAMES.map((name) => [name, process.env[name] ?? fromFile[name]]).filter(([, value]) => value),
  );
  const problems = settingProblems(settings);
  if (problems.length > 0) throw new Failure(problems.join("\n"));
  return settings;
}
