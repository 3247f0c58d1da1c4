import { extname, join } from "node:path";

/** Survex, Compass (data, closed data and project) and Walls (data and project). */
const KINDS = ["svx", "dat", "clp", "mak", "srv", "wpj"] as const;
export type Kind = (typeof KINDS)[number];

export function kindOf(file: string): Kind | undefined {
  return KINDS.find((kind) => extname(file).toLowerCase() === `.${kind}`);
}

/** Takes in the first of `names` that exists, and gives the name of its copy. */
export type Include = (names: readonly string[], fallback: Kind, row: () => number) => string;

function rowAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/** For each kind of file that names others, its text with those renamed. */
export const RENAMERS: Partial<Record<Kind, (text: string, include: Include) => string>> = {
  svx: (text, include) =>
    text.replace(
      /^[ \t,]*\*[ \t,]*include(?![a-z])[ \t,]*(?:"([^"\n]*)"?|([^ \t\n,;]*))/gim,
      (_, quoted, bare, at) => {
        const name = quoted ?? bare;
        return `*include ${include([name, `${name}.svx`], "svx", () => rowAt(text, at))} `;
      },
    ),

  // Commands end at ";" and comments lie between slashes. "[name;" opens a folder, which need not be one on disk.
  mak: (text, include) => {
    const folders: string[] = [];
    const bare = text.replace(/\/[^/\n]*\/?/g, "");
    return bare.replace(
      /\][ \t]*;?|\[([^;\n]*);?|#([^,;]*)([^;]*)|[^\s;][^;]*/g,
      (all, folder, named, links, at) => {
        const plain = (rest: string): string => rest.replaceAll("\\", "_");
        if (named !== undefined) {
          const name = named.replaceAll("\n", "").trim();
          return `#${include([name, join(...folders, name)].reverse(), "dat", () => rowAt(bare, at))}${plain(links)}`;
        }
        if (folder !== undefined) folders.push(folder.trim());
        else if (all.startsWith("]")) folders.pop();
        else return plain(all);
        return "";
      },
    );
  },

  // A survey's NAME is its file, in the PATH of each book around it and then its own, which may come later.
  wpj: (text, include) => {
    const lines = text.split("\n");
    const books: string[] = [];
    let survey: { path: string; name?: string; row?: number } | undefined;
    const finishSurvey = (): void => {
      if (survey?.name && survey.row !== undefined) {
        const { row } = survey;
        const path = [...books, survey.path].reduce(
          (outer, own) => (/^([/\\]|\w:)/.test(own) ? own : outer + own),
          "",
        );
        lines[row] =
          `.NAME\t${include([`${path}${survey.name}.srv`, path + survey.name], "srv", () => row + 1)}`;
      }
      survey = undefined;
    };
    lines.forEach((line, row) => {
      const [, word = "", rest = ""] = /^[\s,]*\.[\s,]*([a-z]+)(.*)/is.exec(line) ?? [];
      const [command, value] = [word.toUpperCase(), rest.trim()];
      if (/^(BOOK|ENDBOOK|SURVEY)$/.test(command)) finishSurvey();
      if (command === "BOOK") books.push("");
      else if (command === "ENDBOOK") books.pop();
      else if (command === "SURVEY") survey = { path: "" };
      else if (command === "NAME" && survey) Object.assign(survey, { name: value, row });
      else if (command === "PATH" && survey) survey.path = value && `${value}/`;
      else if (command === "PATH" && books.length > 0) books[books.length - 1] = value && `${value}/`;
      if (command === "NAME" || command === "PATH") lines[row] = "";
    });
    finishSurvey();
    return lines.join("\n");
  },
};
