import { type ChildProcess, spawn } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";

/**
 * After `kill -9` of this process, workerd would live on and keep the port and the data folder.
 * A shell that waits on a pipe from this process ends it. Windows does that by itself.
 */
export function endRuntimeWithThisProcess(): void {
  if (process.platform === "win32") return;
  subscribe("child_process", (message) => {
    const child = (message as { process: ChildProcess }).process;
    child.once("spawn", () => {
      if (!/workerd[^/]*$/.test(child.spawnfile)) return;
      const watchdog = spawn("/bin/sh", ["-c", 'read done || kill -9 "$0"', String(child.pid)], {
        stdio: ["pipe", "ignore", "ignore"],
      });
      for (const source of [watchdog, watchdog.stdin]) source.on("error", () => undefined);
      child.once("exit", () => watchdog.stdin.end("done\n"));
    });
  });
}
