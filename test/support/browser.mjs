import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export const CHROMIUM =
  process.env.ESTAVELLE_CHROMIUM ||
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
export const NO_CHROMIUM =
  "there is no Chromium on the PATH; install it, or set ESTAVELLE_CHROMIUM to its path";

/** Headless, with WebGL in software where there is no graphics card. */
export function launchChromium() {
  if (!CHROMIUM) throw new Error(NO_CHROMIUM);
  return chromium.launch({
    executablePath: CHROMIUM,
    args: ["--enable-unsafe-swiftshader", "--disable-quic"],
  });
}

/** Starts `estavelle view`, which ends when this process does, or at `stop`. */
export async function startViewer(path, ...options) {
  const args = [CLI, "view", path, "--no-open", "--end-with-stdin", ...options];
  const child = spawn(process.execPath, args);
  const ended = once(child, "close");
  let errors = "";
  child.stderr.on("data", (text) => {
    errors += text;
  });
  const failed = ended.then(() => Promise.reject(new Error(`estavelle view ended: ${errors}`)));
  const [url] = await Promise.race([once(createInterface(child.stdout), "line"), failed]);
  const stop = async () => {
    child.stdin.end();
    return (await ended)[0];
  };
  return { url, stop, errors: () => errors };
}

/** Waits until the figure is drawn, and its description holds this text. */
export function drawn(page, text = "view") {
  return page.locator(`.figure canvas[aria-busy=false][aria-label*="${text}"]`).waitFor();
}
