// Compiles the kernels to WebAssembly, as text that bundles with the rest. With --check, fails if one is stale.
import { existsSync, readFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { writeGenerated } from "./write-generated.mjs";

const FOLDERS = ["src/flow/implicit", "src/transport"];
const flags = [
  "-O3",
  "--enable",
  "simd",
  "--noAssert",
  "--runtime",
  "stub",
  "--use",
  "abort=",
  "--outFile",
  "kernel.wasm",
];

/** The kernel compiles parts of src/physics too, whose decorators TypeScript would refuse; see its portable.ts. */
function readAsAssemblyScript(name) {
  if (name.endsWith("physics/portable.ts")) return 'export * from "../flow/implicit/kernel/portable";';
  if (!existsSync(name)) return null;
  return readFileSync(name, "utf8")
    .replace(/\/\/ (@inline|@unmanaged)\n/g, "$1\n")
    .replace(/^import .*?;$/gms, (line) => line.replace(/\btype /g, "").replace('.js"', '"'));
}

for (const folder of FOLDERS) {
  const source = `${folder}/kernel/index.ts`;
  const target = `${folder}/kernel-binary.ts`;
  let binary;
  const { error } = await asc.main(
    [source, ...flags, ...(process.argv.includes("--names") ? ["--debug"] : [])],
    {
      stderr: process.stderr,
      readFile: readAsAssemblyScript,
      writeFile: (name, contents) => {
        if (name.endsWith(".wasm")) binary = Buffer.from(contents);
      },
    },
  );
  if (error) throw error;

  const text = `// Generated from ./kernel by \`npm run generate\`. Do not edit.
export const KERNEL_BASE64: string = \`
${binary.toString("base64").replace(/.{100}/g, "$&\n")}\`;
`;
  writeGenerated(target, text);
}
