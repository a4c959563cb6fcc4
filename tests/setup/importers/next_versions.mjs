// Usage: node next_versions.mjs NODE_MODULES TOOL REPOSITORY...
// Prints, as JSON, the version that the real tool would release next in each repository, or null.
import { readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";

const [modules, tool, ...repositories] = process.argv.slice(2);
const { default: release } = await import(pathToFileURL(`${modules}/${tool}/index.js`));
const read = (name) => JSON.parse(readFileSync(name, "utf8"));

async function semanticRelease(cwd) {
  const quiet = new PassThrough().resume();
  const env = { PATH: process.env.PATH, HOME: cwd }; // Without a CI's variables, which would name its own branch.
  const result = await release({ dryRun: true, ci: false }, { cwd, env, stdout: quiet, stderr: quiet });
  return result ? result.nextRelease.version : null;
}

async function commitAndTagVersion(cwd) {
  const before = read("package.json").version;
  await release({ ...read(".versionrc.json"), silent: true, skip: { changelog: true, commit: true, tag: true } });
  const after = read("package.json").version;
  return after === before ? null : after;
}

const versions = [];
for (const cwd of repositories) {
  process.chdir(cwd);
  versions.push(await (tool === "semantic-release" ? semanticRelease(cwd) : commitAndTagVersion(cwd)));
}
console.log(JSON.stringify(versions));
