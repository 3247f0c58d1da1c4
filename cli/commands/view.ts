import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { dirname } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { EstavelleError } from "../../src/base/errors.js";
import type { Exhibit } from "../../viewer/host/exhibit.js";
import { modelExhibit } from "../../viewer/host/model-exhibit.js";
import { openBrowser } from "../../viewer/host/open-browser.js";
import { pageHtml } from "../../viewer/host/page-html.js";
import { resultsExhibit } from "../../viewer/host/results-exhibit.js";
import { LOOPBACK, servePage } from "../../viewer/host/server.js";
import { LARGEST_SIZE, singleFile, USUAL_SIZE } from "../../viewer/host/single-file.js";
import { count, formatNumber } from "../terminal/text.js";

interface ViewOptions {
  html?: string;
  size: number;
  port?: number;
  open: boolean;
  endWithStdin?: boolean;
}

export function addViewCommand(program: Command): void {
  program
    .command("view")
    .description("show results, or a network before any run, in the browser")
    .argument("[path]", "results folder, model file or survey file", "out")
    .option("--html <file>", "write one page that can be sent to someone, and exit")
    .option("--size <MB>", "the most that this page may take", wholeNumber(1, LARGEST_SIZE), USUAL_SIZE)
    .option("--port <number>", "serve on this port (default: a free one)", wholeNumber(0, 65535))
    .option("--no-open", "print the address without opening a browser")
    .option("--end-with-stdin", "stop when standard input closes, as it does when the parent program ends")
    .action(view);
}

async function view(path: string, options: ViewOptions): Promise<void> {
  if (options.html !== undefined && !/\.html?$/i.test(options.html)) {
    throw new EstavelleError("invalid_value", `--html is "${options.html}"; give a name that ends in .html.`);
  }
  if (options.html !== undefined) return writePage(openExhibit(path), options.html, options.size);
  const server = await servePage(() => openExhibit(path), pageHtml(), options.port ?? 0);
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  console.log(url);
  if (options.endWithStdin)
    process.stdin
      .on("close", () => process.exit())
      .on("end", () => process.exit())
      .resume();
  else if (process.stderr.isTTY) console.error(`Showing ${path}. Press Ctrl+C to stop.`);
  if (options.open) openBrowser(url);
}

function openExhibit(path: string): Exhibit {
  if (!existsSync(path)) {
    const remedy = "Name the folder of a run's results, a model file or a survey file.";
    throw new EstavelleError("invalid_value", `There is no ${path}. ${remedy}`);
  }
  if (statSync(path).isDirectory()) return resultsExhibit(path);
  return modelExhibit(path, warn);
}

let lastWarning = "";

/** A model is read again for each loading of the page, and mostly has the same problems. */
function warn(message: string): void {
  if (message !== lastWarning) console.error(message);
  lastWarning = message;
}

function writePage(exhibit: Exhibit, file: string, megabytes: number): void {
  const { html, frames } = singleFile(exhibit, megabytes);
  // Written beside its place first, so that a full disk does not cost an earlier page.
  const draft = `${file}.${process.pid}.part`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, html);
    renameSync(draft, file);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    const remedy = "Choose a place that can be written to and has room.";
    throw new EstavelleError(
      "output_failed",
      `Cannot write ${file} (${(error as Error).message}). ${remedy}`,
    );
  }
  const all = exhibit.dataset.times.length;
  console.log(`Wrote ${file} (${(html.length / 1e6).toFixed(1)} MB).`);
  if (frames < all) {
    console.log(`It holds ${formatNumber(frames)} of ${count(all, "frame")}; a greater --size keeps more.`);
  }
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}
