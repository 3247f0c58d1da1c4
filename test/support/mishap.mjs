// Loaded before a command, to make its nth write go wrong:  node --import "./mishap.mjs?SIGKILL=40" cli.js
// A signal comes in the middle of that write, and ENOSPC refuses it and all later ones.
// The clock is sped up, so that a short run looks for signals and takes checkpoints.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const [[mishap, nth]] = new URL(import.meta.url).searchParams;
const { writeSync } = fs;
let writes = 0;

performance.now = () => 20 * writes;
fs.writeSync = (file, bytes, offset, length, position) => {
  if (file <= 2 || ++writes < Number(nth)) return writeSync(file, bytes, offset, length, position);
  if (mishap === "ENOSPC") throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC" });
  if (writes > Number(nth)) return writeSync(file, bytes, offset, length, position);
  const written = writeSync(file, bytes, offset, Math.ceil(length / 2), position);
  process.kill(process.pid, mishap);
  return written;
};
syncBuiltinESMExports();
