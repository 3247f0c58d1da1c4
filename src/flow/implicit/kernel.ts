import { EstavelleError } from "../../base/errors.js";
import { KERNEL_BASE64 } from "./kernel-binary.js";
import type { KernelFunctions, KernelVariables, WebAssemblyApi } from "./kernel-exports.js";

declare const WebAssembly: WebAssemblyApi;

const PAGE_BYTES = 2 ** 16;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
/** Arrays start on cache lines, an odd number apart, so that they do not all compete for the same ones. */
const LINE_BYTES = 64;

const compiled = new Map<string, object>();

/** One model's instance of a WebAssembly kernel, and the memory that it shares with it. */
export class Kernel<Functions = KernelFunctions> {
  readonly run: Functions;
  readonly variables: KernelVariables;
  private readonly buffer: ArrayBuffer;
  private used: number;

  /** Views would not survive a growth of the memory, so it is sized at once. Pages cost nothing until used. */
  constructor(bytesNeeded: (variables: KernelVariables) => number, base64 = KERNEL_BASE64) {
    const module = compiled.get(base64) ?? new WebAssembly.Module(Buffer.from(base64, "base64"));
    compiled.set(base64, module);
    const { exports } = orRefuse(() => new WebAssembly.Instance(module));
    this.run = exports as unknown as Functions;
    this.variables = exports as unknown as KernelVariables;
    this.used = this.variables.firstFreeByte.value;
    const bytes = Math.min(MOST_BYTES, this.used + bytesNeeded(this.variables) + PAGE_BYTES);
    orRefuse(() => exports.memory.grow(Math.ceil((bytes - exports.memory.buffer.byteLength) / PAGE_BYTES)));
    this.buffer = exports.memory.buffer;
  }

  /** Zeros that the kernel can reach, once they are given to `share`. */
  doubles(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * length), length);
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.buffer, this.reserve(length), length);
  }

  /** Tells the kernel where these arrays are, by the names that it has for them. */
  share(arrays: Readonly<Record<string, ArrayBufferView>>): void {
    for (const [name, array] of Object.entries(arrays)) {
      if (array.buffer !== this.buffer) throw new Error(`${name} is not in the kernel's memory.`);
      this.variables[name].value = array.byteOffset;
    }
  }

  private reserve(bytes: number): number {
    const first = LINE_BYTES * Math.ceil(this.used / LINE_BYTES);
    this.used = first + LINE_BYTES * (Math.ceil(bytes / LINE_BYTES) | 1);
    if (this.used <= this.buffer.byteLength) return first;
    throw refusal(
      "network: it needs more than the solver's 4 GB. Use fewer conduits, or fewer different sections.",
    );
  }
}

function orRefuse<Result>(allocate: () => Result): Result {
  try {
    return allocate();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw refusal(
      "network: there is no memory for it. Under a limit on virtual memory (ulimit -v), raise that " +
        "or set NODE_OPTIONS=--disable-wasm-trap-handler.",
    );
  }
}

function refusal(problem: string): EstavelleError {
  return new EstavelleError("invalid_model", problem, [problem]);
}
