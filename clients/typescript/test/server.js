// A real server for one test file. NEMESIS_BIN names the binary.

import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import { Client } from "nemesis-client";

const built = fileURLToPath(new URL("../../../target/debug/nemesis", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "nemesis-"));
const adminToken = randomUUID();
const server = spawn(resolve(process.env.NEMESIS_BIN || built), ["serve", "--listen", "127.0.0.1:0"], {
  cwd: folder,
  // A batch limit below the client's own size makes it split its batches.
  env: { NEMESIS_ADMIN_TOKEN: adminToken, NEMESIS_MAX_BATCH: "300" },
  stdio: ["ignore", "pipe", "ignore"],
});
server.on("exit", () => rmSync(folder, { recursive: true }));
process.on("exit", () => server.kill());
after(() => server.kill("SIGKILL"));

export const url = await new Promise((resolve, reject) => {
  server.stdout.once("data", (line) => resolve(/http:\S+/.exec(line)[0]));
  server.on("error", reject).on("exit", () => reject(new Error("the server did not start")));
});

export const player = (options) => new Client(url, undefined, options).register(randomUUID());

export async function administer(path, body) {
  const headers = { Authorization: `Bearer ${adminToken}` };
  const response = await fetch(url + path, { method: "POST", headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
}

export async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}
