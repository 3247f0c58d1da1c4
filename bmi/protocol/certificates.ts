import { EstavelleError } from "../../src/base/errors.js";
import { decodeText, FormatError, readBytes } from "../../src/formats/files.js";

/** A CURVE key pair. Each key is 40 characters of Z85. */
export interface KeyPair {
  publicKey: string;
  secretKey: string;
}

const Z85_KEY = /^[0-9a-zA-Z.\-:+=^!/*?&<>()[\]{}@%$#]{40}$/;

/** The text of a ZeroMQ certificate, as czmq and pyzmq read it. */
export function formatCertificate(publicKey: string, secretKey?: string): string {
  const lines = [
    `#   ZeroMQ CURVE ${secretKey ? "secret certificate. Keep it to yourself" : "public certificate"}.`,
    "metadata",
    "curve",
    `    public-key = "${publicKey}"`,
    ...(secretKey ? [`    secret-key = "${secretKey}"`] : []),
  ];
  return `${lines.join("\n")}\n`;
}

export function readPublicKey(path: string): string {
  return readKey(path, "public-key", "Name a .key file from `estavelle keys`.");
}

export function readKeyPair(path: string): KeyPair {
  const secretKey = readKey(path, "secret-key", "Name a .key_secret file from `estavelle keys`.");
  return { publicKey: readPublicKey(path), secretKey };
}

function readKey(path: string, field: string, remedy: string): string {
  try {
    const key = new RegExp(`^\\s*${field}\\s*=\\s*["']?([^"'\\s]+)`, "m").exec(
      decodeText(readBytes(path)),
    )?.[1];
    if (key && Z85_KEY.test(key)) return key;
    throw new FormatError(`it holds no ${field} of 40 characters. ${remedy}`);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new EstavelleError("invalid_value", `${path}: ${error.message}`);
  }
}
