import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { FAMILIES, type Family } from "../checks/types.ts";
import { DRAFT_FORMATS } from "../formats/reading/format.ts";
import { SCOPES } from "../formats/scope.ts";
import type { ConnectionOptions } from "./api-client.ts";
import type { CheckOptions } from "./check.ts";
import { DEFAULT_DATA_FOLDER } from "./data-folder.ts";
import { deploy } from "./deploy.ts";
import { resolve, validate } from "./documents.ts";
import { EXIT_MISUSE, Failure } from "./failure.ts";
import { init } from "./init.ts";
import { VERSION } from "./package-files.ts";
import { push } from "./push.ts";
import type { ServeOptions } from "./serve.ts";
import { signInLink } from "./sign-in-link.ts";
import { exportWorkspace, importWorkspace } from "./transfer.ts";
import { verifyAudit } from "./verify-audit.ts";

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError("A port is a number from 0 to 65535.");
  return Number(text);
}

function familyList(text: string): Family[] {
  const families = text.split(",").map((name) => FAMILIES.find((family) => family === name.trim()));
  if (families.includes(undefined)) throw new InvalidArgumentError(`The families are ${FAMILIES.join(", ")}.`);
  return families as Family[];
}

const program = new Command("briefgate")
  .description("Serves your brief.md to every AI, and holds what the AI writes to it.")
  .version(VERSION)
  .exitOverride();

/** A command that talks to a running server. */
function remote(name: string): Command {
  return program
    .command(name)
    .addOption(
      new Option("--url <url>", "the server (default: the one that last ran on the data folder)").env("BRIEFGATE_URL"),
    )
    .addOption(new Option("--key <key>", "an API key (default: the data folder's owner key)").env("BRIEFGATE_KEY"))
    .option("--data <dir>", "the local server's data folder", DEFAULT_DATA_FOLDER)
    .option("--json", "print JSON");
}

program
  .command("serve")
  .description("run the server on this machine")
  .option("--port <port>", "the port, or 0 for any free one", portNumber, 8787)
  .option("--host <host>", "the address to listen on", "127.0.0.1")
  .option("--data <dir>", "where to keep data and secrets", DEFAULT_DATA_FOLDER)
  .option("--no-demo", "do not load the example brand on the first start")
  // Loaded on demand: the offline commands should not wait for Miniflare.
  .action(async (options: ServeOptions) => (await import("./serve.ts")).serve(options));

program
  .command("init")
  .description("write a brief.md or an AUDIENCE.md to fill in")
  .argument("[path]", "a file or a folder", ".")
  .option("--name <name>", "the person's or brand's name")
  .option("--parent <operator_id>", "make it a brand of this operator")
  .option("--audience", "write an AUDIENCE.md instead")
  .option("--json", "print JSON")
  .action(init);

program
  .command("validate")
  .description("check briefs and audiences, offline")
  .argument("<files...>")
  .addOption(new Option("--kind <kind>", "default: told from the name and content").choices(["brief", "audience"]))
  .option("--strict", "exit with 1 on warnings too")
  .option("--json", "print JSON")
  .action(validate);

program
  .command("resolve")
  .description("print a brand merged with its operator, offline")
  .argument("<operator>")
  .argument("<brand>")
  .addOption(new Option("--scope <scope>", "who will read it").choices(SCOPES).default("public"))
  .option("--json", "print JSON")
  .action(resolve);

program
  .command("check")
  .description("check drafts against a brief, offline")
  .argument("<files...>", "drafts as text, Word, PDF, PowerPoint, Excel or email, or - for standard input")
  .option("--brief <files...>", "a brief, or an operator brief and its brand")
  .option(
    "--source <files...>",
    "further facts: PDF, Word, Excel, PowerPoint, email, text, Markdown, HTML, CSV or JSON",
  )
  .option("--trust <sites...>", "sites, such as example.com, that drafts may link to without a source")
  .option("--type <content_type>", "such as blog_post; pitch and internal may use hidden facts")
  .option("--checks <families>", `a list with commas, from ${FAMILIES.join(", ")}`, familyList)
  .addOption(
    new Option("--draft-format <format>", "default: told from the extension, or else from the text").choices(
      DRAFT_FORMATS,
    ),
  )
  .option("--fix", "apply the fixes to the files, corrected figures and names too, and list them")
  .option("--strict", "exit with 1 on warnings too, and unless every claim matches a fact")
  .addOption(
    new Option("--format <format>", "default: github inside GitHub Actions, otherwise text").choices([
      "text",
      "json",
      "github",
    ]),
  )
  .option("--json", "the same as --format json")
  .option("--github", "the same as --format github")
  .action(async (files: string[], options: CheckOptions) => (await import("./check.ts")).check(files, options));

remote("push")
  .description("upload briefs, audiences or sources")
  .argument("<files...>")
  .option("--id <id>", "the id to store it under (default: the one in its front matter)")
  .addOption(
    new Option("--kind <kind>", "default: told from the name and content").choices(["brief", "audience", "source"]),
  )
  .addOption(new Option("--scope <scope>", "for an audience or a source").choices(SCOPES))
  .option("--brand <brand_voice_id>", "make it a source that counts for every draft of this brand")
  .action(push);

remote("doctor")
  .description("try each configured service: this machine's settings, or with --url a server's")
  .action(async (options: ConnectionOptions) => (await import("./doctor.ts")).doctor(options));

remote("export").description("write the key's workspace to a file").argument("<file>").action(exportWorkspace);

remote("import")
  .description("add an exported workspace, as the deployment's owner")
  .argument("<file>")
  .option("--slug <slug>", "its name in addresses (default: the one it had)")
  .action(importWorkspace);

remote("verify-audit").description("check that the audit log has not been altered").action(verifyAudit);

program
  .command("deploy")
  .description("create or update the service on Cloudflare")
  .option("--url <url>", "its public address, for links")
  .option("--settings <file>", "NAME=value lines to store as secrets")
  .option("--dry-run", "check the bundle and print the steps, with no account")
  .option("--json", "print JSON")
  .action(deploy);

remote("sign-in-link")
  .description("print a one-time link that sets a member's password")
  .argument("[email]", "default: the key's own member")
  .action(signInLink);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_MISUSE;
  else if (error instanceof Failure) {
    console.error(error.message);
    process.exitCode = error.exitCode;
  } else throw error;
}
