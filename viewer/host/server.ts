import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { EstavelleError } from "../../src/base/errors.js";
import { type Exhibit, frameBytes } from "./exhibit.js";

export const LOOPBACK = "127.0.0.1";
/** Any other name is a web site that has pointed itself at this machine. Any port will do, for a tunnel. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const VALUES = /^\/(frame|series)\/(\d{1,9})\/(\d{1,9})$/;
const HEADERS = {
  "Cache-Control": "no-store",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
};

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string | Uint8Array;
}

/**
 * Serves the page on loopback; port 0 picks a free one. A request names values by number, and never a file.
 * The exhibit is opened again for each loading of the page, which then shows a new or longer run.
 */
export async function servePage(open: () => Exhibit, html: string, port: number): Promise<Server> {
  let exhibit = open();
  const answer = (path: string): Reply => {
    if (path === "/") return { status: 200, type: "text/html; charset=utf-8", body: html };
    try {
      if (path !== "/dataset") return values(exhibit, path);
      exhibit = open();
      return { status: 200, type: "application/json", body: JSON.stringify(exhibit.dataset) };
    } catch (error) {
      console.error((error as Error).message);
      return text(500, "The files have changed or cannot be read. Reload the page; the terminal says more.");
    }
  };
  const server = createServer((request, response) => {
    const { status, type, body } = refusal(request) ?? answer((request.url ?? "").split("?")[0]);
    response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body);
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "it is in use" : message;
    const remedy = "Choose another --port, or leave it out to get a free one.";
    throw new EstavelleError("invalid_value", `Cannot serve on port ${port}: ${reason}. ${remedy}`);
  }
  return server;
}

function refusal({ headers, method }: IncomingMessage): Reply | undefined {
  if (!OWN_HOST.test(headers.host ?? "")) return text(403, `Open this page at ${LOOPBACK} or localhost.`);
  return method === "GET" || method === "HEAD" ? undefined : text(405, "This page can only be read.");
}

function values({ dataset, readers }: Exhibit, path: string): Reply {
  const [, kind, field, number] = VALUES.exec(path) ?? [];
  const reader = readers[Number(field)];
  const index = Number(number);
  const { x, from } = dataset.network;
  const type = "application/octet-stream";
  if (reader && kind === "frame" && index < dataset.times.length) {
    return { status: 200, type, body: frameBytes(reader, index) };
  }
  if (reader?.series && kind === "series" && index < (reader.field.location === "node" ? x : from).length) {
    return { status: 200, type, body: new Uint8Array(reader.series(index).slice().buffer) };
  }
  return text(404, "There is nothing here.");
}

function text(status: number, body: string): Reply {
  return { status, type: "text/plain; charset=utf-8", body };
}
