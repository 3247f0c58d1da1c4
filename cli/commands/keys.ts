import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Command } from "commander";
import { formatCertificate } from "../../bmi/protocol/certificates.js";

export function addKeysCommand(program: Command): void {
  program
    .command("keys")
    .description("make a CURVE key pair for a server or a client")
    .argument("<name>", "writes NAME.key, to hand out, and NAME.key_secret, to keep")
    .action(async (name: string, _options: unknown, command: Command) => {
      const [publicFile, secretFile] = [`${name}.key`, `${name}.key_secret`];
      const taken = [publicFile, secretFile].find((file) => existsSync(file));
      if (taken) command.error(`${taken} is there already. Choose another name, or delete it first.`);
      const { publicKey, secretKey } = (await import("zeromq")).curveKeyPair();
      try {
        mkdirSync(dirname(secretFile), { recursive: true });
        writeFileSync(secretFile, formatCertificate(publicKey, secretKey), { flag: "wx", mode: 0o600 });
        writeFileSync(publicFile, formatCertificate(publicKey), { flag: "wx" });
      } catch (error) {
        command.error(`The keys cannot be written (${(error as Error).message}). Choose another folder.`);
      }
      console.log(`Wrote ${publicFile}, to hand out, and ${secretFile}, to keep.`);
    });
}
