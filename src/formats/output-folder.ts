import {
  closeSync,
  constants,
  existsSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  type Stats,
  unlinkSync,
  writeSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { EstavelleError } from "../base/errors.js";

/** A file is written under its name with this ending, until it is whole. */
export const UNFINISHED = ".partial";

const NO_ROOM: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the disk or its limits allow",
};

export interface OutputFile {
  writeAt(position: number, bytes: Uint8Array): void;
  /** Cuts the file short, or lengthens it with zeros. */
  resize(length: number): void;
  close(): void;
}

/** All writing goes through here. No link inside the folder is followed, and a failure is `output_failed`. */
export class OutputFolder {
  readonly path: string;
  /** The folder as the user named it. */
  readonly shown: string;
  private readonly openFiles = new Set<number>();

  constructor(path: string, shown = path) {
    this.path = path;
    this.shown = shown;
  }

  stats(name: string): Stats | undefined {
    return this.attempt(name, (path) => lstatSync(path, { throwIfNoEntry: false }));
  }

  /** What a folder holds; nothing if `name` is absent, a file or a link. */
  list(name: string): string[] {
    return this.stats(name)?.isDirectory() ? this.attempt(name, (path) => readdirSync(path)) : [];
  }

  /** A new, empty file, in the place of any that had the name. */
  create(name: string): OutputFile {
    this.makeFolder(dirname(name));
    this.remove(name);
    return this.open(name, constants.O_CREAT | constants.O_EXCL);
  }

  reopen(name: string): OutputFile {
    this.makeFolder(dirname(name));
    return this.open(name, constants.O_NOFOLLOW ?? 0);
  }

  write(name: string, content: string | Uint8Array): void {
    const file = this.create(name);
    try {
      file.writeAt(0, typeof content === "string" ? Buffer.from(content) : content);
    } finally {
      file.close();
    }
  }

  /** Whatever stops this, the file is either as it was or whole. */
  replace(name: string, content: string | Uint8Array): void {
    try {
      this.write(name + UNFINISHED, content);
      this.attempt(name, (path) => renameSync(path + UNFINISHED, path));
    } finally {
      this.remove(name + UNFINISHED);
    }
  }

  /** Removes a file, a link or an empty folder. A folder that holds anything stays. */
  remove(name: string): void {
    const stats = this.stats(name);
    if (stats && this.list(name).length === 0)
      this.attempt(name, stats.isDirectory() ? rmdirSync : unlinkSync);
  }

  closeFiles(): void {
    for (const descriptor of this.openFiles) this.close(".", descriptor);
  }

  private makeFolder(name: string): void {
    if (name !== ".") this.makeFolder(dirname(name));
    this.attempt(name, (path) => {
      if (name === ".") makeWithParents(resolve(path));
      else if (!lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) mkdirSync(path);
    });
  }

  private open(name: string, flags: number): OutputFile {
    const descriptor = this.attempt(name, (path) => openSync(path, constants.O_WRONLY | flags));
    this.openFiles.add(descriptor);
    return {
      writeAt: (position, bytes) =>
        this.attempt(name, () => {
          for (let done = 0; done < bytes.length; ) {
            done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
          }
        }),
      resize: (length) => this.attempt(name, () => ftruncateSync(descriptor, length)),
      close: () => this.close(name, descriptor),
    };
  }

  private close(name: string, descriptor: number): void {
    if (this.openFiles.delete(descriptor)) this.attempt(name, () => closeSync(descriptor));
  }

  private attempt<Result>(name: string, action: (path: string) => Result): Result {
    try {
      return action(`${this.path}/${name}`);
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      const problem = NO_ROOM[code]
        ? `${NO_ROOM[code]}. Make room, or write fewer variables or times.`
        : `${message.split(",")[0]}. Choose a folder that can be written to.`;
      throw new EstavelleError("output_failed", `Cannot write ${join(this.shown, name)}: ${problem}`);
    }
  }
}

/** Node's own recursive mkdir never returns where a parent exists but takes no folders, as in /proc. */
function makeWithParents(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeWithParents(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another run may have just made it.
    if (!existsSync(path)) throw error;
  }
}
