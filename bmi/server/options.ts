import { readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { EstavelleError } from "../../src/base/errors.js";
import { show } from "../../src/base/wording.js";
import { confinePath } from "../../src/formats/files.js";
import { readKeyPair, readPublicKey } from "../protocol/certificates.js";
import { type Endpoint, parseEndpoint } from "./endpoint.js";
import { DEFAULTS, LIMITS } from "./limits.js";

export interface ServerOptions {
  /** `tcp://ADDRESS:PORT` or `ipc://PATH`. With the port `*` a free one is picked. */
  bind?: string;
  /** The folder that paths are relative to, and must stay in. By default the working folder. */
  root?: string;
  /** Lets models reach every file that this process can. For a server that only its owner can connect to. */
  anyFile?: boolean;
  /** The server's secret certificate. It turns on CURVE, and needs `allow`. */
  key?: string;
  /** The public certificates of the clients to admit, or folders of `.key` files. */
  allow?: readonly string[];
  /** Permits an address that other machines can reach, without CURVE. */
  insecure?: boolean;
  maxModels?: number;
  /** Seconds without a request after which a model is finalized. By default it never is. */
  idleTimeout?: number;
  /** The largest request or reply. */
  maxMessageMb?: number;
}

export interface CheckedOptions {
  readonly endpoint: Endpoint;
  readonly root: string | undefined;
  readonly curve: { readonly secretKey: string; readonly allowed: ReadonlySet<string> } | undefined;
  readonly maxModels: number;
  readonly idleTimeout: number | undefined;
  readonly maxMessageMb: number;
}

/** Throws `invalid_value` for options that are wrong or unsafe. It opens no socket. */
export function checkOptions(options: ServerOptions): CheckedOptions {
  const { bind = DEFAULTS.bind, anyFile, insecure, idleTimeout } = options;
  const { maxModels = DEFAULTS.maxModels, maxMessageMb = DEFAULTS.maxMessageMb } = options;
  checkCount("--max-models", maxModels, 10_000);
  if (idleTimeout !== undefined) checkCount("--idle-timeout", idleTimeout, 1_000_000);
  checkCount("--max-message-mb", maxMessageMb, LIMITS.messageMb);
  if (anyFile && options.root !== undefined) refuse("--root and --any-file contradict each other. Keep one.");
  const root = anyFile ? undefined : checkRoot(options.root ?? ".");
  const curve = readCurve(options, root);
  const endpoint = parseEndpoint(bind);
  if (!endpoint.isLocal && !curve) {
    const problem = `Other machines can reach ${bind}.`;
    const remedy = "Make keys with `estavelle keys`, and give --key and --allow";
    if (anyFile) refuse(`${problem} --any-file would open your files to them. ${remedy}.`);
    if (!insecure) refuse(`${problem} ${remedy}; or give --insecure to let anyone in.`);
  }
  return { endpoint, root, curve, maxModels, idleTimeout, maxMessageMb };
}

function checkCount(option: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  refuse(`${option} is ${show(value)}; it must be a whole number from 1 to ${most}.`);
}

function checkRoot(root: string): string {
  if (!isFolder(root)) refuse(`The root ${root} is not a folder. Check the path.`);
  return resolve(root);
}

function readCurve({ key, allow = [] }: ServerOptions, root: string | undefined): CheckedOptions["curve"] {
  if (key === undefined) {
    if (allow.length > 0) refuse("--allow needs --key, the server's own .key_secret file.");
    return undefined;
  }
  const { secretKey } = readKeyPair(key);
  if (root !== undefined && isWithin(root, key)) {
    refuse(`${key} is inside the root, where clients could read it. Move it out, or give another --root.`);
  }
  const files = allow.flatMap((path) => (isFolder(path) ? certificatesIn(path) : [path]));
  if (files.length === 0) refuse("No client would be admitted. Give --allow a client's .key file.");
  return { secretKey, allowed: new Set(files.map(readPublicKey)) };
}

function certificatesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".key"))
    .map((name) => join(folder, name));
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function isWithin(root: string, path: string): boolean {
  try {
    confinePath(realpathSync(path), root);
    return true;
  } catch {
    return false;
  }
}

function refuse(message: string): never {
  throw new EstavelleError("invalid_value", message);
}
