import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { confinePath, decodeText, FormatError, readBytes } from "../../files.js";
import { quote } from "../survey.js";
import { type Include, type Kind, kindOf, RENAMERS } from "./includes.js";

/** Characters, counting a file each time that it is included. */
const LARGEST_PROJECT = 100 * 2 ** 20;
const DEEPEST = 100;

export interface ProjectFile {
  /** As messages name it. */
  readonly name: string;
  /** The name under which cavern gets it. */
  readonly copy: string;
  readonly kind: Kind;
  /** With the files that it includes renamed to their copies, and its lines in place. */
  text: string;
  /** With all that it includes. NaN while that is being read. */
  size: number;
}

/**
 * A survey with all the files that it includes. They are read here and not by cavern, so that a model reaches
 * nothing outside its root, a resumed run notices a changed file, and names match in any case, as on Windows.
 */
export class Project {
  /** The main file first. */
  readonly files: ProjectFile[] = [];
  /** The name of each Walls file that was not found, by that of its copy. Cavern knows whether it is needed. */
  readonly missing = new Map<string, string>();
  private readonly byPath = new Map<string, ProjectFile>();
  private readonly folder: string;
  private readonly root: string | undefined;
  private depth = 0;

  constructor(path: string, kind: Kind, root?: string) {
    this.folder = dirname(path);
    this.root = root;
    this.add(path, kind);
  }

  private add(path: string, kind: Kind): ProjectFile {
    const known = this.byPath.get(path);
    if (known) return known;
    const name = relative(this.folder, path).replaceAll(sep, "/");
    const file = { name, copy: `part${this.files.length}.${kind}`, kind, text: "", size: Number.NaN };
    this.files.push(file);
    this.byPath.set(path, file);
    // Cavern ends a line at the end-of-file mark of DOS, and takes a last blank line of Compass's for a shot.
    const text = decodeText(readBytes(path, this.root))
      .replaceAll("\x1a", "\n")
      .replaceAll("\u00a0", " ")
      .trimEnd();
    let size = text.length;
    const include: Include = (names, fallback, row) => {
      const found = names.reduce<string | undefined>(
        (first, each) => first ?? this.find(path, each),
        undefined,
      );
      if (found === undefined && kind === "wpj") {
        const copy = `missing${this.missing.size}.srv`;
        this.missing.set(copy, names[0]);
        return copy;
      }
      const refuse = (reason: string): FormatError =>
        new FormatError(`row ${row()} of ${name} includes ${quote(names[0])}, ${reason}`);
      if (found === undefined) throw refuse("which is not there. Check the name, or copy the whole project.");
      if (++this.depth > DEEPEST) throw refuse(`which is past the limit of ${DEEPEST} files within files.`);
      const inner = this.add(found, kindOf(found) ?? fallback);
      this.depth--;
      if (Number.isNaN(inner.size)) throw refuse("which in turn includes that file. Remove one of the two.");
      size += inner.size + 1000;
      if (size > LARGEST_PROJECT)
        throw refuse(`which takes the survey past the limit of ${LARGEST_PROJECT / 2 ** 20} MB.`);
      return inner.copy;
    };
    // Other marks for commands, blanks or comments could hide an include from the search below.
    const marks =
      this.root !== undefined &&
      kind === "svx" &&
      /^[ \t,]*\*[ \t,]*set[ \t,]*(keyword|blank|eol|comment)/im.exec(text);
    if (marks) {
      throw new FormatError(
        `${name} has "*set ${marks[1]}". Run cavern on it yourself, and name the .3d file.`,
      );
    }
    file.text = RENAMERS[kind]?.(text, include) ?? text;
    file.size = size;
    return file;
  }

  /** The file that `name` leads to from the file at `from`. */
  private find(from: string, name: string): string | undefined {
    let path = dirname(from);
    const target = resolve(path, name.replaceAll("\\", "/"));
    try {
      confinePath(target, this.root);
    } catch (error) {
      throw new FormatError(`${basename(from)} includes ${quote(name)}, but ${(error as Error).message}`);
    }
    try {
      for (const step of relative(path, target).split(sep)) {
        const isThere = statSync(confinePath(join(path, step), this.root), { throwIfNoEntry: false });
        const alike = isThere
          ? step
          : readdirSync(path).find((each) => each.toLowerCase() === step.toLowerCase());
        path = resolve(path, alike ?? step);
      }
      return statSync(confinePath(path, this.root)).isFile() ? path : undefined;
    } catch {
      return undefined;
    }
  }
}
