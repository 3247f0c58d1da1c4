import { createHash } from "node:crypto";
import { LARGEST_FILE, readBytes } from "./files.js";
import type { OutputFolder } from "./output-folder.js";

export interface Source {
  file: string;
  sha256: string;
}

export function holdsSource(folder: OutputFolder, { file, sha256 }: Source): boolean {
  const stats = folder.stats(file);
  return (
    stats?.isFile() === true && stats.size <= LARGEST_FILE && digest(readBytes(file, folder.path)) === sha256
  );
}

export function digest(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("hex");
}
