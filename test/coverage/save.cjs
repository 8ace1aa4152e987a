// Preloaded into every process that the tests start.
const { mkdirSync, writeFileSync } = process.getBuiltinModule("node:fs");

const folder = `${__dirname}/../../.reports/counts`;

function save() {
  const files = Object.values(globalThis.__coverage__ ?? {}).map(({ path, s, f, b }) => ({ path, s, f, b }));
  if (files.length === 0) return;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/${crypto.randomUUID()}.json`, JSON.stringify(files));
}

process.on("exit", save);
module.exports = { folder, save };
