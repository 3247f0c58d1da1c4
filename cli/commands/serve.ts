import type { Command } from "commander";
import { DEFAULTS } from "../../bmi/server/limits.js";
import type { ServerOptions } from "../../bmi/server/options.js";
import { serve } from "../../bmi/server/serve.js";

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("serve models to Python, Fortran and other programs over ZeroMQ")
    .option("--bind <endpoint>", "tcp://ADDRESS:PORT, with * for a free port, or ipc://PATH", DEFAULTS.bind)
    .option("--root <folder>", "the folder that models' files must lie in (default: the working folder)")
    .option("--any-file", "let models reach every file that you can; for a private endpoint")
    .option("--key <file>", "the server's .key_secret file; turns on CURVE")
    .option("--allow <paths...>", "the .key files of the clients to admit, or folders of them")
    .option("--insecure", "listen without CURVE on an address that other machines can reach")
    .option("--max-models <count>", "the most models at once", Number, DEFAULTS.maxModels)
    .option("--idle-timeout <seconds>", "finalize a model that has had no request for this long", Number)
    .option("--max-message-mb <size>", "the largest request or reply", Number, DEFAULTS.maxMessageMb)
    .option("--exit-with-stdin", "stop when standard input closes, as it does when the parent process ends")
    .action(async (options: ServerOptions & { exitWithStdin?: boolean }) => {
      const server = await serve(options);
      const stopped = untilStopped(options.exitWithStdin);
      console.log(`listening on ${server.endpoint}`);
      await stopped;
      await server.close();
    });
}

/** After the first signal, a second one ends the process at once. */
function untilStopped(exitWithStdin = false): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off("SIGINT", stop).off("SIGTERM", stop);
      if (exitWithStdin) process.stdin.destroy();
      resolve();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
    if (exitWithStdin) process.stdin.on("end", stop).on("error", stop).resume();
  });
}
