import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Caller, eventually } from "./caller.js";

const BRIEFGATE = [process.execPath, fileURLToPath(new URL("../../bin/briefgate.js", import.meta.url))];

/** Starts the command with none of this machine's own settings. */
function launch(args, { cwd, env = {}, command = BRIEFGATE, input, ownGroup = false }) {
  const { PATH, HOME, TMPDIR, SystemRoot } = process.env;
  const child = spawn(command[0], [...command.slice(1), ...args], {
    cwd,
    detached: ownGroup,
    env: { PATH, HOME, TMPDIR, SystemRoot, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  child.stdin.end(input);
  return { child, output };
}

export async function briefgate(args, options) {
  const { child, output } = launch(args, options);
  const [status] = await once(child, "close");
  return { status, ...output };
}

/** Runs `briefgate serve` and reads what it prints, as a person would. */
export async function serve(args, options) {
  const { child, output } = launch(["serve", "--port", "0", ...args], options);
  const closed = once(child, "close");
  await eventually(() => /Next,/.test(output.stdout) || child.exitCode !== null, 60_000);
  if (child.exitCode !== null) throw new Error(`The server stopped: ${output.stderr}`);
  const printed = (label) => new RegExp(`${label} +(\\S+)`).exec(output.stdout)[1];
  const url = new URL(printed("MCP")).origin;
  return {
    url,
    output,
    printed,
    owner: new Caller(url, printed("Owner key"), "main"),
    ai: new Caller(url, printed("AI key"), "main"),
    async stop(signal = "SIGTERM") {
      // npx passes no signal on, so it is started in a group of its own and the group is signalled.
      if (options.ownGroup) process.kill(-child.pid, signal);
      else child.kill(signal);
      return (await closed)[0];
    },
  };
}
