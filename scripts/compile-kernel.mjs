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

for (const folder of FOLDERS) {
  const source = `${folder}/kernel/index.ts`;
  const target = `${folder}/kernel-binary.ts`;
  let binary;
  const { error } = await asc.main(
    [source, ...flags, ...(process.argv.includes("--names") ? ["--debug"] : [])],
    {
      stderr: process.stderr,
      // A call spills every register, so hot functions are inlined. The linter cannot parse that decorator on them.
      readFile: (name) =>
        existsSync(name) ? readFileSync(name, "utf8").replaceAll("// @inline\n", "@inline\n") : null,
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
