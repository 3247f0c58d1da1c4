import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

/** The build puts the page's script and style beside the command. */
function asset(name: string): string {
  // A browser hashes the text after making its line ends "\n".
  return readFileSync(new URL(name, import.meta.url), "utf8").replace(/\r\n?/g, "\n");
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/**
 * The page, with any parts that it is to carry. They go in as base64, so no name of the user's is ever
 * in its markup; and its policy lets it run its own script alone, and reach no other host.
 */
export function pageHtml(parts: ReadonlyMap<string, Buffer> = new Map()): string {
  const script = asset("viewer.js");
  const style = asset("viewer.css");
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "img-src data:",
    `connect-src ${parts.size > 0 ? "'none'" : "'self'"}`,
    "base-uri 'none'",
  ];
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>estavelle</title><link rel="icon" href="data:,"><style>${style}</style></head><body>`,
    "<noscript>This page needs JavaScript. Save it, and open it in a browser.</noscript>",
    ...[...parts].map(
      ([id, bytes]) => `<script type="text/plain" id="${id}">${bytes.toString("base64")}</script>`,
    ),
    `<script>${script}</script></body></html>\n`,
  ].join("\n");
}
