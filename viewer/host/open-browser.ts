import { spawn } from "node:child_process";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

/** Asks the desktop to show a page. Where there is no desktop, the printed address has to do. */
export function openBrowser(url: string): void {
  const { DISPLAY, WAYLAND_DISPLAY, BROWSER } = process.env;
  const desktop = OPENERS[process.platform] ?? (DISPLAY || WAYLAND_DISPLAY ? "xdg-open" : undefined);
  const opener = BROWSER || desktop;
  if (!opener) return;
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => console.error(`Could not start ${opener}. Open the address in a browser.`))
    .unref();
}
