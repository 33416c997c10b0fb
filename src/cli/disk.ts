/** Files that are whole or absent, whenever the process is killed. */
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { PacketloopError } from "../model/errors.js";

/** What a kill in the middle of a write leaves behind. */
export const SCRAP = /^\.packetloop-\d+\.tmp$/;

/** Turns the system's failures into refusals that name the file. */
export function onDisk<T>(file: string, verb: "read" | "written", action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { errno, code } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    const why = getSystemErrorMap().get(errno)?.[1] ?? code;
    throw new PacketloopError([{ file, message: `cannot be ${verb}: ${why}` }]);
  }
}

export function readIfThere(file: string): string | undefined {
  return onDisk(file, "read", () =>
    existsSync(file) && statSync(file).isFile() ? readFileSync(file, "utf8") : undefined,
  );
}

/** `flush` makes it outlast a power cut too, at some milliseconds a file. */
export function writeWhole(file: string, text: string, { flush = true } = {}): void {
  const scrap = join(dirname(file), `.packetloop-${process.pid}.tmp`);
  onDisk(file, "written", () => {
    rmSync(scrap, { force: true });
    const descriptor = openSync(scrap, "wx");
    try {
      try {
        writeFileSync(descriptor, text);
        if (flush) fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(scrap, file);
    } finally {
      rmSync(scrap, { force: true });
    }
  });
}

/** Makes the folder and its parents. Returns those it made, innermost first. */
export function makeFolder(path: string): string[] {
  const missing: string[] = [];
  for (let at = resolve(path); !existsSync(at) && at !== dirname(at); at = dirname(at)) {
    missing.push(at);
  }
  onDisk(path, "written", () => {
    for (const folder of missing.toReversed()) if (!existsSync(folder)) mkdirSync(folder);
  });
  return missing;
}

/** None for a folder that is not there yet. */
export function namesIn(path: string): string[] {
  try {
    return readdirSync(path).sort();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return [];
    if (code === "ENOTDIR")
      throw new PacketloopError([
        { file: path, message: "is a file, or lies within one; name a folder" },
      ]);
    return onDisk(path, "read", () => {
      throw error;
    });
  }
}
