// Prints each ratio from one run. Name benchmarks to run only those: npm run bench -- briefs
import { cpus } from "node:os";

const ALL = ["briefs", "checker", "brands", "sources", "outdated", "mcp", "gateway", "proxy", "partners", "serving"];
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : ALL)
  await (await import(`./${name}.js`)).default();
